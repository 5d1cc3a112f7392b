package ranks

import (
	"fmt"
	"io"
	"math"
	"slices"
)

// IsApart reports whether the caller is inside [Apart].
func IsApart() bool { return apart.Load() > 0 }

// Text gives every rank the text of one.
func Text(text string, from int) string {
	length := []float64{float64(len(text))}
	Broadcast(length, from)
	data := make([]byte, int(length[0]))
	copy(data, text)
	Broadcast(data, from)
	return string(data)
}

// Same returns an error, which calls the values by name, unless all ranks have
// the same ones to within rounding. Their number must be the same.
func Same(name string, values ...float64) error {
	if !together() {
		return nil
	}
	first, largest, distance := slices.Clone(values), 0.0, 0.0
	Broadcast(first, 0)
	for i, v := range values {
		if d := math.Abs(v - first[i]); d-d == 0 {
			largest, distance = max(largest, math.Abs(v)), max(distance, d)
		}
	}
	if Any(distance > 1e-12*largest) {
		return fmt.Errorf("%s differs from rank to rank: under MPI a script must not depend on the clock, the process, "+
			"crypto/rand or the order of a map; give random numbers a fixed seed", name)
	}
	return nil
}

// Reader returns a reader that gives every rank what rank 0 reads from r.
func Reader(r io.Reader) io.Reader {
	if size == 1 {
		return r
	}
	return reader{r}
}

type reader struct{ first io.Reader }

func (r reader) Read(p []byte) (n int, err error) {
	atEnd := false
	err = OnFirst(func() (err error) {
		if n, err = r.first.Read(p); err == io.EOF {
			atEnd, err = true, nil
		}
		return err
	})
	if n = copy(p, Text(string(p[:n]), 0)); Any(atEnd) {
		err = io.EOF
	}
	return n, err
}
