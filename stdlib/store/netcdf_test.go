package store

import "testing"

// testdata/netcdf_matlab.py wrote these files. Their grid is square, so only the names of the dimensions tell its order.
func TestNetCDF(t *testing.T) {
	heard := listen(t)
	for _, version := range []string{"1", "2", "5"} {
		wantFlow(t, "testdata/netcdf/cdf"+version+".nc", Options{}, 1.5, 14.5, 7)
	}
	wantFlow(t, "testdata/netcdf/scipy.nc", Options{}, 0, 13, 7)
	if len(heard.warnings) > 0 {
		t.Errorf("it said %q", heard.warnings)
	}

	_, err := Read("testdata/netcdf/gaps.nc")
	wantError(t, err, "Fill")
	wantFlow(t, "testdata/netcdf/gaps.nc", Options{Fill: true}, 0, 13, 7)
}
