// Package npy reads NumPy's .npy and .npz files, and writes .npz. The format
// is that of numpy.lib.format. Nothing is allocated on a header's word alone:
// each claim is first held against the size of the file.
package npy

import (
	"archive/zip"
	"errors"
	"fmt"
	"io"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/alfven-go/alfven/stdlib/store/internal/array"
)

const (
	magic     = "\x93NUMPY"
	maxHeader = 1 << 16
	maxRank   = 32
	// maxDeflation is the most that zip's compression can shrink anything.
	maxDeflation = 1032
)

// An Entry is an array whose header has been read.
type Entry struct {
	Name   string
	Shape  []int
	Fields []string // the names in a structured array, or nil

	types   []array.Type // of each field, or the one type of a plain array
	descr   string
	fortran bool
	start   int64 // of the data
	size    int64 // of header and data
	open    func() (io.ReadCloser, error)
}

// Open reads the header of an .npy file.
func Open(r io.ReaderAt, size int64) (*Entry, error) {
	e := &Entry{size: size, open: func() (io.ReadCloser, error) { return io.NopCloser(io.NewSectionReader(r, 0, size)), nil }}
	return e, e.readHeader()
}

// OpenArchive reads the headers of the arrays in an .npz file.
func OpenArchive(r io.ReaderAt, size int64) ([]*Entry, error) {
	archive, err := zip.NewReader(r, size)
	if err != nil {
		return nil, fmt.Errorf("it is cut short or is no .npz file (%w)", err)
	}
	var entries []*Entry
	for _, f := range archive.File {
		name, ok := strings.CutSuffix(f.Name, ".npy")
		if !ok {
			continue
		}
		most := min(f.CompressedSize64, uint64(size))
		if f.Method != zip.Store {
			most *= maxDeflation
		}
		e := &Entry{Name: name, size: int64(min(f.UncompressedSize64, most)), open: f.Open}
		if err := e.readHeader(); err != nil {
			return nil, e.wrap(err)
		}
		entries = append(entries, e)
	}
	return entries, nil
}

var (
	descrPattern = regexp.MustCompile(`['"]descr['"]\s*:\s*(\[.*\]|['"][^'"]*['"])`)
	orderPattern = regexp.MustCompile(`['"]fortran_order['"]\s*:\s*(True|False)`)
	shapePattern = regexp.MustCompile(`['"]shape['"]\s*:\s*\(([^)]*)\)`)
	fieldPattern = regexp.MustCompile(`\(['"]([^'"]*)['"],\s*['"]([^'"]*)['"]\)`)
	typePattern  = regexp.MustCompile(`^([<>|=]?)([a-zA-Z])(\d{1,4})(\[\w+\])?$`)
)

func (e *Entry) readHeader() error {
	r, err := e.open()
	if err != nil {
		return err
	}
	defer r.Close()
	var lead [12]byte
	if array.Fill(r, lead[:8]) != nil || string(lead[:6]) != magic {
		return errors.New("it does not start as a NumPy array does")
	}
	length := array.Type{Kind: 'u', Size: 4}
	switch version := lead[6]; {
	case version == 1:
		length.Size = 2
	case version != 2 && version != 3:
		return fmt.Errorf("it has version %d of NumPy's format, and versions 1 to 3 can be read", version)
	}
	if err := array.Fill(r, lead[8:8+length.Size]); err != nil {
		return err
	}
	n := length.Decode(lead[8:])
	if n > maxHeader {
		return fmt.Errorf("its header claims %.0f bytes, beyond the limit of %d", n, maxHeader)
	}
	dict := make([]byte, int(n))
	if err := array.Fill(r, dict); err != nil {
		return err
	}
	e.start = int64(8 + length.Size + len(dict))
	return e.parseHeader(string(dict))
}

func (e *Entry) parseHeader(dict string) error {
	descr, order, shape := descrPattern.FindStringSubmatch(dict), orderPattern.FindStringSubmatch(dict), shapePattern.FindStringSubmatch(dict)
	if descr == nil || order == nil || shape == nil {
		return errors.New("its header is damaged")
	}
	e.descr, e.fortran = descr[1], order[1] == "True"
	for _, word := range strings.Fields(strings.ReplaceAll(shape[1], ",", " ")) {
		n, err := strconv.Atoi(strings.TrimSuffix(word, "L")) // Python 2 wrote 3L.
		if err != nil || n < 0 || len(e.Shape) == maxRank {
			return fmt.Errorf("its header claims the impossible shape (%.60s)", shape[1])
		}
		e.Shape = append(e.Shape, n)
	}
	if e.descr[0] != '[' {
		e.types = []array.Type{parseType(e.descr[1 : len(e.descr)-1])}
		return nil
	}
	for _, field := range fieldPattern.FindAllStringSubmatch(e.descr, -1) {
		e.Fields, e.types = append(e.Fields, field[1]), append(e.types, parseType(field[2]))
	}
	if rest := fieldPattern.ReplaceAllString(e.descr, ""); strings.Trim(rest, "[], ") != "" || e.Fields == nil {
		e.Fields, e.types = nil, []array.Type{{}} // Nested fields.
	}
	return nil
}

// parseType returns the zero Type for one whose size is unknown.
func parseType(code string) array.Type {
	m := typePattern.FindStringSubmatch(code)
	if m == nil {
		return array.Type{}
	}
	t := array.Type{Kind: m[2][0], BigEndian: m[1] == ">"}
	t.Size, _ = strconv.Atoi(m[3]) // The pattern allows only digits.
	switch t.Kind {
	case 'b':
		t.Kind = 'u'
	case 'U':
		t.Size *= 4
	}
	return t
}

// Read returns a plain array, in C order whatever the file's.
func (e *Entry) Read() (array.Array, error) {
	if e.Fields != nil || !e.types[0].Valid() {
		return array.Array{}, e.badType()
	}
	a := array.Array{Shape: slices.Clone(e.Shape)}
	err := e.body(e.types[0].Size, func(r io.Reader, n int) (err error) {
		a.Data, err = array.Read(r, e.types[0], n)
		return err
	})
	if err != nil || !e.fortran {
		return a, err
	}
	slices.Reverse(a.Shape)
	order := make([]int, len(a.Shape))
	for k := range order {
		order[k] = len(order) - 1 - k
	}
	return a.Transpose(order...), nil
}

// ReadFields returns the chosen fields of a structured array, as columns.
func (e *Entry) ReadFields(chosen []int) ([][]float64, error) {
	offsets, size := make([]int, len(e.types)), 0
	for i, t := range e.types {
		if t.Size == 0 || slices.Contains(chosen, i) && !t.Valid() {
			return nil, e.badType()
		}
		offsets[i], size = size, size+t.Size
	}
	columns := make([][]float64, len(chosen))
	return columns, e.body(size, func(r io.Reader, n int) (err error) {
		for c := range columns {
			if columns[c], err = array.Make(n); err != nil {
				return err
			}
		}
		batch := max(1, 1<<15/size)
		buffer := make([]byte, min(n, batch)*size)
		for first := 0; first < n; first += batch {
			count := min(batch, n-first)
			if err := array.Fill(r, buffer[:count*size]); err != nil {
				return err
			}
			for c, i := range chosen {
				for p := range count {
					columns[c][first+p] = e.types[i].Decode(buffer[p*size+offsets[i]:])
				}
			}
		}
		return nil
	})
}

// body gives read the n items that follow the header.
func (e *Entry) body(itemSize int, read func(r io.Reader, n int) error) (err error) {
	defer func() { err = e.wrap(err) }()
	n, err := array.Count(e.Shape...)
	if err != nil {
		return err
	}
	if int64(n)*int64(itemSize) > e.size-e.start {
		return fmt.Errorf("%w, the shape %v", array.ErrShort, e.Shape)
	}
	r, err := e.open()
	if err != nil {
		return err
	}
	defer r.Close()
	if _, err := io.CopyN(io.Discard, r, e.start); err != nil {
		return err
	}
	if err := read(r, n); err != nil {
		return err
	}
	// Reading on to the end makes zip compare its checksum.
	switch extra, err := io.CopyN(io.Discard, r, 1); {
	case extra > 0:
		return fmt.Errorf("more data follows the array of shape %v: save one array in an .npy file, or several with numpy.savez", e.Shape)
	case err != io.EOF:
		return fmt.Errorf("it is damaged (%w)", err)
	}
	return nil
}

func (e *Entry) badType() error {
	return e.wrap(fmt.Errorf("the type %.80s cannot be read: save real numbers, such as float64 or float32", e.descr))
}

func (e *Entry) wrap(err error) error {
	if err == nil || e.Name == "" {
		return err
	}
	return fmt.Errorf("array %q: %w", e.Name, err)
}
