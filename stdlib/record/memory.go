package record

import (
	"encoding/binary"
	"errors"
	"math"

	"github.com/alfven-go/alfven/stdlib/host"
	"github.com/alfven-go/alfven/stdlib/internal/machine/float"
)

// A memory is a recorder as a checkpoint sees it. The format is in docs/formats.md.
type memory struct{ recorder *Recorder }

// Encode returns the record up to time t.
func (m memory) Encode(t float64) (data []byte) {
	for _, h := range m.recorder.histories() {
		part := h.between(math.Inf(-1), t)
		data = appendList(data, []byte(h.name))
		data = appendList(data, []byte(part.axis))
		data = appendList(data, part.places)
		data = appendList(data, part.times)
		data = appendList(data, part.values)
	}
	return data
}

// Decode replaces the record. A quantity that the recorder no longer has is kept as it was saved.
func (m memory) Decode(data []byte) error {
	saved, err := decodeHistories(data)
	if err != nil {
		return err
	}
	for _, name := range m.recorder.restore(saved) {
		host.Warnf("the checkpoint has no record of %q, which therefore starts where the run resumes", name)
	}
	return nil
}

// restore replaces all histories, and returns the names of the quantities that are left with none.
func (r *Recorder) restore(saved []named) (lacking []string) {
	r.mu.Lock()
	defer r.mu.Unlock()
	for _, q := range r.quantities {
		q.history = history{}
	}
	for _, h := range saved {
		if r.lookup(h.name) == nil {
			r.quantities = append(r.quantities, &quantity{name: h.name})
		}
		r.lookup(h.name).history = h.history
	}
	for _, q := range r.quantities {
		if len(q.times) == 0 {
			lacking = append(lacking, q.name)
		}
	}
	return lacking
}

func decodeHistories(data []byte) (all []named, err error) {
	d := &decoder{rest: data}
	seen := map[string]bool{}
	for len(d.rest) > 0 {
		var h named
		h.name = string(takeList[byte](d))
		h.axis = string(takeList[byte](d))
		h.places = takeList[float64](d)
		h.times = takeList[float64](d)
		h.values = takeList[float64](d)
		if d.failed || len(h.values) != len(h.times)*h.width() || seen[h.name] || !increasing(h.times) {
			return nil, errors.New("what it holds for an observer is not a recorder's: give the observers in their earlier order")
		}
		seen[h.name] = true
		all = append(all, h)
	}
	return all, nil
}

// increasing reports whether each time is finite, and later than the one before.
func increasing(times []float64) bool {
	for i, t := range times {
		if !float.Finite(t) || i > 0 && t <= times[i-1] {
			return false
		}
	}
	return true
}

// appendList appends the length of a list, and then its elements.
func appendList[T byte | float64](data []byte, list []T) []byte {
	data = binary.LittleEndian.AppendUint64(data, uint64(len(list)))
	data, _ = binary.Append(data, binary.LittleEndian, list) // It fails only for other types.
	return data
}

type decoder struct {
	rest   []byte
	failed bool
}

// takeList is the inverse of appendList.
func takeList[T byte | float64](d *decoder) []T {
	var length uint64
	header, err := binary.Decode(d.rest, binary.LittleEndian, &length)
	room := (len(d.rest) - header) / binary.Size(T(0))
	if err != nil || length > uint64(room) {
		d.failed = true
		return nil
	}
	list := make([]T, length)
	size, _ := binary.Decode(d.rest[header:], binary.LittleEndian, list) // There is room.
	d.rest = d.rest[header+size:]
	return list
}
