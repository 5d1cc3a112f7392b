package main

import (
	"fmt"
	"go/importer"
	"go/token"
	"go/types"
	"io"
	"os"
	"os/exec"
	"slices"
	"strings"
)

const module = "github.com/alfven-go/alfven"

// A group is a folder of generated tables. Keeping the three apart spares
// compiling the large ones again when the library changes.
type group struct {
	name     string
	patterns []string // as for go list
}

var library = group{"alfven", []string{module + "/stdlib/..."}}

var groups = []group{
	library,
	{"gonum", strings.Fields(`
		gonum.org/v1/gonum/floats gonum.org/v1/gonum/mat gonum.org/v1/gonum/stat gonum.org/v1/gonum/stat/distuv
		gonum.org/v1/gonum/diff/fd gonum.org/v1/gonum/dsp/fourier gonum.org/v1/gonum/integrate
		gonum.org/v1/gonum/integrate/quad gonum.org/v1/gonum/interp gonum.org/v1/gonum/mathext
		gonum.org/v1/gonum/optimize gonum.org/v1/gonum/spatial/r3
		gonum.org/v1/plot gonum.org/v1/plot/font gonum.org/v1/plot/palette gonum.org/v1/plot/palette/moreland
		gonum.org/v1/plot/plotter gonum.org/v1/plot/plotutil gonum.org/v1/plot/text gonum.org/v1/plot/vg
		gonum.org/v1/plot/vg/draw gonum.org/v1/plot/vg/vgimg gonum.org/v1/plot/vg/vgsvg`)},
	{"std", strings.Fields(`
		archive/tar archive/zip bufio bytes compress/bzip2 compress/flate compress/gzip compress/zlib
		container/heap container/list container/ring context
		crypto/hmac crypto/md5 crypto/rand crypto/sha1 crypto/sha256 crypto/sha512
		encoding encoding/base32 encoding/base64 encoding/binary encoding/csv encoding/gob encoding/hex
		encoding/json encoding/xml errors flag fmt hash hash/adler32 hash/crc32 hash/crc64 hash/fnv hash/maphash
		html html/template image image/color image/color/palette image/draw image/gif image/jpeg image/png
		io io/fs io/ioutil iter log log/slog math math/big math/bits math/cmplx math/rand math/rand/v2
		mime net net/http net/url os os/exec os/signal os/user path path/filepath reflect regexp
		runtime runtime/debug runtime/pprof sort strconv strings sync sync/atomic
		text/scanner text/tabwriter text/template time unicode unicode/utf16 unicode/utf8`)},
}

// platformConstants names the packages whose constants differ between systems.
var platformConstants = []string{"os", "path/filepath", "runtime"}

// load returns the packages of g that a script could import, sorted by path.
func (g group) load() ([]*types.Package, error) {
	args := append([]string{"list", "-export", "-f", "{{.ImportPath}}\t{{.Export}}"}, g.patterns...)
	list := exec.Command("go", args...)
	list.Stderr = os.Stderr
	out, err := list.Output()
	if err != nil {
		return nil, fmt.Errorf("go list: %w", err)
	}
	exports := map[string]string{}
	var paths []string
	for line := range strings.Lines(string(out)) {
		path, export, _ := strings.Cut(strings.TrimRight(line, "\r\n"), "\t")
		if export != "" && !isInternal(path) && path != module+"/stdlib" {
			exports[path] = export
			paths = append(paths, path)
		}
	}
	slices.Sort(paths)
	var packages []*types.Package
	for _, path := range paths {
		open := func(path string) (io.ReadCloser, error) { return os.Open(exports[path]) }
		p, err := importer.ForCompiler(token.NewFileSet(), "gc", open).Import(path)
		if err != nil {
			return nil, err
		}
		if p.Name() != "main" {
			packages = append(packages, p)
		}
	}
	return packages, nil
}

func isInternal(path string) bool { return slices.Contains(strings.Split(path, "/"), "internal") }
