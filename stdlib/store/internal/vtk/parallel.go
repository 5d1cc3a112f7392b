package vtk

import (
	"errors"
	"fmt"
	"path"
	"strings"

	"github.com/alfven-go/alfven/stdlib/internal/machine/memory"
	"github.com/alfven-go/alfven/stdlib/store/internal/dataset"
)

// A source is a file that holds a piece, as a parallel file lists it.
type source struct{ name, extent string }

// loadPieces reads the files that a parallel file lists. As in VTK, its own origin and spacing hold for all.
func (f *file) loadPieces(in dataset.Input) error {
	seen := map[string]bool{}
	loaded := 0.0
	for _, s := range f.sources {
		if s.name == "" {
			continue // That rank had no part of the grid.
		}
		s.name = path.Clean(strings.ReplaceAll(s.name, `\`, "/"))
		if seen[s.name] {
			return fmt.Errorf("it lists the piece %.100q twice", s.name)
		}
		seen[s.name] = true
		content, err := loadBeside(in, s.name)
		if err == nil {
			// Each piece may be too small to be held against the free memory.
			loaded += float64(len(content))
			err = memory.Check("joining its pieces", loaded)
		}
		if err == nil {
			err = f.addSource(s, content)
		}
		if err != nil {
			return fmt.Errorf("piece %.100q: %w", s.name, err)
		}
	}
	return nil
}

func loadBeside(in dataset.Input, name string) ([]byte, error) {
	other, closeIt, err := in.Beside(name)
	if err != nil {
		return nil, err
	}
	defer closeIt()
	return load(other)
}

func (f *file) addSource(s source, content []byte) error {
	part, err := parseXML(content)
	if err != nil {
		return err
	}
	if part.kind != f.kind || part.sources != nil {
		return fmt.Errorf("it is no plain %s", f.kind)
	}
	// The list may leave out the layers of ghosts that a piece has.
	if f.kind.isGrid() && s.extent != "" && len(part.pieces) == 1 {
		p := &part.pieces[0]
		if p.used, err = parseExtent(s.extent); err != nil || p.used.count() == 0 {
			return err
		}
		if p.extent.union(p.used) != p.extent {
			return errors.New("it does not have the extent that the list gives it")
		}
	}
	if len(f.pieces) == 0 {
		f.notes = append(f.notes, part.notes...)
	}
	f.pieces = append(f.pieces, part.pieces...)
	return nil
}
