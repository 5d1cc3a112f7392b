package store

import "testing"

// testdata/netcdf_matlab.py wrote these files.
func TestMATLAB(t *testing.T) {
	wantFlow(t, "testdata/matlab/mesh.mat", Options{}, 0, 13, 7)
	wantFlow(t, "testdata/matlab/struct.mat", Options{}, 0.5, 13.5, 7)
	wantFlow(t, "testdata/matlab/frames.mat", Options{}, 1.5, 14.5, 7)
	_, err := Read("testdata/matlab/version4.mat")
	wantError(t, err, "version 4", "-v7")
	// This is what save -ascii writes.
	wantFlow(t, save(t, "u.mat", linearTable("", "A B U V")), Options{}, 0, 13, 7)
}

func TestPIVlabFrames(t *testing.T) {
	const path = "testdata/matlab/pivlab.mat"
	listen(t)
	_, err := Read(path)
	wantError(t, err, `"u_original"`, `"u_filtered"`)
	o := Options{Components: []string{"u_original", "v_original"}}
	_, err = ReadWith(path, o)
	wantError(t, err, "Interval")
	o.Interval = 0.1
	_, err = ReadWith(path, o)
	wantError(t, err, "Fill")
	o.Fill = true
	wantFlow(t, path, o, 0.1, 14, 7)
}
