package netcdf

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/alfven-go/alfven/stdlib/store/internal/array"
	"github.com/alfven-go/alfven/stdlib/store/internal/dataset"
)

// sample returns a file that the NetCDF library wrote.
func sample(t testing.TB, name string) []byte {
	content, err := os.ReadFile(filepath.Join("../../testdata/netcdf", name))
	if err != nil {
		t.Fatal(err)
	}
	return content
}

// readAll returns each variable as text.
func readAll(content []byte) (map[string]string, error) {
	file, err := Reader{}.Open(dataset.Input{Data: io.NewSectionReader(bytes.NewReader(content), 0, int64(len(content)))})
	if err != nil {
		return nil, err
	}
	all := map[string]string{}
	for _, v := range file.Variables {
		if v.Read == nil {
			continue
		}
		a, err := v.Array()
		if err != nil {
			return nil, err
		}
		all[v.Name] = fmt.Sprint(v.Dimensions, a.Shape, a.Data[:min(8, len(a.Data))])
	}
	return all, nil
}

func TestVariables(t *testing.T) {
	// A writer that cannot seek leaves the number of records open.
	streamed := sample(t, "cdf2.nc")
	copy(streamed[4:], "\xff\xff\xff\xff")
	for _, c := range []struct {
		content    []byte
		name, want string
	}{
		{sample(t, "cdf1.nc"), "uo", "[when north east] [3 4 4] [31 32 33 34 21 22 23 24]"},
		{sample(t, "cdf5.nc"), "some_u8", "[odd] [3] [1 200 NaN]"},
		{sample(t, "gaps.nc"), "lone", "[step] [3] [1 2 3]"},
		{streamed, "when", "[when] [3] [0 1 2]"},
	} {
		if all, err := readAll(c.content); all[c.name] != c.want {
			t.Errorf("%s is %s, %v; want %s", c.name, all[c.name], err, c.want)
		}
	}
}

func TestEveryCutIsNoticed(t *testing.T) {
	content := sample(t, "cdf5.nc")
	for n := range content {
		if _, err := readAll(content[:n]); !errors.Is(err, array.ErrShort) {
			t.Fatalf("with %d of %d bytes: %v", n, len(content), err)
		}
	}
}

func TestLyingHeaders(t *testing.T) {
	for _, c := range []struct{ after, lie, want string }{
		{"CDF\x01", "\x7f\xff\xff\xff", "cut short"},
		{"\x00\x00\x00\x0a", "\x7f\xff\xff\xff", "2147483647 dimensions, beyond the limit"},
		{"north\x00\x00\x00", "\x7f\xff\xff\xff", "cut short"},
		{"north\x00\x00\x00", "\x00\x00\x00\x00", "unlimited dimension"},
		{"title\x00\x00\x00", "\x00\x00\x00\x0c", "no type 12"},
		{"title\x00\x00\x00\x00\x00\x00\x02", "\xff\xff\xff\xff", "cut short"},
		{"\x00\x00\x00\x04code\x00\x00\x00\x02", "\x00\x00\x00\x09", "not declared"},
	} {
		content := sample(t, "cdf1.nc")
		copy(content[bytes.Index(content, []byte(c.after))+len(c.after):], c.lie)
		if _, err := readAll(content); err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("after %q: got %v, want %q", c.after, err, c.want)
		}
	}
}

func FuzzNetCDF(f *testing.F) {
	for _, name := range []string{"cdf1.nc", "cdf2.nc", "cdf5.nc", "gaps.nc", "scipy.nc"} {
		f.Add(sample(f, name))
	}
	f.Fuzz(func(_ *testing.T, content []byte) { _, _ = readAll(content) })
}
