//go:build peers

package store

import (
	"encoding/json"
	"math"
	"os/exec"
	"slices"
	"testing"

	"github.com/alfven-go/alfven/stdlib/store/internal/dataset"
)

// Every array must be as netCDF4 and SciPy read it, in their files and in those from MATLAB 5 to 7 that come with SciPy.
func TestPeersAgreeOnNetCDFAndMATLAB(t *testing.T) {
	folder := t.TempDir()
	run := func(task string) []byte {
		out, err := exec.Command("/usr/bin/python3", "testdata/netcdf_matlab.py", task, folder).Output()
		must(t, err)
		return out
	}
	run("write")
	var files map[string]map[string]struct {
		Shape []int
		Data  []*float64 // nil where a value is missing
	}
	must(t, json.Unmarshal(run("read"), &files))
	same := func(got float64, want *float64) bool {
		return want == nil && math.IsNaN(got) || want != nil && got == *want
	}
	compared := 0
	for path, arrays := range files {
		err := Options{}.withDataset(path, func(file *dataset.Dataset) error {
			for name, want := range arrays {
				i := slices.IndexFunc(file.Variables, func(v dataset.Variable) bool { return v.Name == name })
				if i < 0 {
					t.Errorf("%s: there is no %s", path, name)
					continue
				}
				got, err := file.Variables[i].Array()
				if err != nil || !slices.Equal(got.Shape, want.Shape) || !slices.EqualFunc(got.Data, want.Data, same) {
					t.Errorf("%s: %s is %v, %v", path, name, got, err)
				}
				compared++
			}
			return nil
		})
		if err != nil {
			t.Errorf("%s: %v", path, err)
		}
	}
	t.Logf("compared %d arrays in %d files", compared, len(files))
	if len(files) < 50 || compared < 50 {
		t.Error("SciPy's files are missing")
	}
}
