package table

import (
	"bytes"
	"errors"
	"path/filepath"
	"slices"
	"strings"
)

var errNotText = errors.New("it is not text, nor in another format that is read: those are text tables, NumPy, VTK, Tecplot (ASCII), NetCDF, MATLAB and HDF5")

// A foreign format is one that users have, and that is not read.
type foreign struct {
	// Such a file starts with one of the signatures, or is not text and has one of the extensions.
	signatures, extensions []string
	advice                 string
}

var foreigners = []foreign{
	{
		signatures: []string{"PK\x03\x04", "\xd0\xcf\x11\xe0"},
		advice:     "it is a workbook or an archive: save the sheet as .csv, unpack the archive, or end the name of NumPy's in .npz",
	},
	{
		signatures: []string{"\x1f\x8b", "BZh91AY", "\xfd7zXZ", "\x28\xb5\x2f\xfd"},
		advice:     "it is compressed: unpack it first, with gunzip, bunzip2, unxz or unzstd",
	},
	{
		signatures: []string{"\x93NUMPY"},
		advice:     "it is a NumPy array: end its name in .npy",
	},
	{
		signatures: []string{"SIMPLE  =                    T"},
		advice:     "it is a FITS file: read it with astropy.io.fits, and save its arrays with numpy.savez",
	},
	{
		extensions: []string{".vc7", ".im7", ".imx", ".ims"},
		advice:     "it is a binary file of DaVis: export the vectors from DaVis as .txt, .csv or .dat, or read them with lvpyio and save them with numpy.savez",
	},
	{
		extensions: []string{".plt", ".szplt"},
		advice:     "it is a binary file of Tecplot: write it from Tecplot as ASCII",
	},
	{
		signatures: []string{"II*\x00", "MM\x00*", "\x89PNG", "\xff\xd8\xff"},
		extensions: []string{".bmp"},
		advice:     "it is an image: find the vectors with a PIV program, and read what that exports",
	},
}

// checkText returns an error that says what to do with a file, unless it is text.
func checkText(path string, head []byte) error {
	_, err := encodingOf(head)
	extension := strings.ToLower(filepath.Ext(path))
	// The header of a DaVis file is mostly zeros, and may pass for UTF-32.
	hasZeros := bytes.IndexByte(head, 0) >= 0
	for _, f := range foreigners {
		isSigned := slices.ContainsFunc(f.signatures, func(s string) bool { return bytes.HasPrefix(head, []byte(s)) })
		if isSigned || hasZeros && slices.Contains(f.extensions, extension) && !hasByteOrderMark(head) {
			return errors.New(f.advice)
		}
	}
	return err
}

func hasByteOrderMark(head []byte) bool {
	return bytes.HasPrefix(head, []byte("\xff\xfe")) || bytes.HasPrefix(head, []byte("\xfe\xff"))
}
