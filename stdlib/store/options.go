package store

import (
	"math"

	"github.com/alfven-go/alfven/stdlib/grid"
	"github.com/alfven-go/alfven/stdlib/host"
	"github.com/alfven-go/alfven/stdlib/store/internal/assemble"
	"github.com/alfven-go/alfven/stdlib/store/internal/interp"
	"github.com/alfven-go/alfven/stdlib/store/internal/roles"
)

// An Extension says what a source gives beyond its data.
type Extension int

// The extensions.
const (
	Refuse  = Extension(interp.Refuse)  // an error
	Nearest = Extension(interp.Nearest) // the value at the edge of the data
	Zero    = Extension(interp.Zero)    // 0
)

// Options tell [ReadWith] what a file leaves open. The zero value is that of [Read].
type Options struct {
	// Coordinates, Components and Time name columns or arrays.
	// A column may also go by its number from 1, as in "3".
	Coordinates, Components []string
	Time                    string
	// Decimal is '.' or ',', for a table in which 1,125 could mean either thing.
	Decimal rune
	// Indices spells the order of a bare array's indices where its shape does
	// not show it, with c for the component and t for time: "xy", "yx", "tzyxc".
	Indices string
	// Grid places arrays that come without coordinates, and is what Resample resamples on.
	Grid *grid.Grid
	// Interval, unless it is 0, is the time from one frame to the next: for the
	// numbered files of a pattern, or along an index that has no times. The first is at 0.
	Interval float64

	// Fill replaces gaps, fill values and points that a mask marks by values from their neighbours, and warns how many.
	Fill bool
	// Mask names the column or array that is not 0 at bad points or, after "!", that is 0 there. By default
	// those with usual names, such as flags and CHC, are taken. With "none" every finite value is data.
	Mask string
	// Resample takes the points as scattered, and puts them on the Grid, or on an even one that spans them.
	Resample bool

	// Linear interpolates linearly in space and time, and not by cubics.
	Linear bool
	// Outside and OutsideTime extend the data in space and in time.
	Outside, OutsideTime Extension
	// Period makes x, y and z wrap round, where it is not 0, and TimePeriod t.
	// The data may include the end of the period or leave it out.
	Period     [3]float64
	TimePeriod float64
}

func (o Options) check() {
	for _, period := range append(o.Period[:], o.TimePeriod) {
		if !(period >= 0) || math.IsInf(period, 1) {
			panic(host.Misusef("a period must be positive and finite, or 0 for none, got %g", period))
		}
	}
	switch {
	case !(o.Interval >= 0) || math.IsInf(o.Interval, 1):
		panic(host.Misusef("the Interval between frames must be positive and finite, or 0 for none, got %g", o.Interval))
	case len(o.Coordinates) > 3:
		panic(host.Misusef("there are at most 3 coordinates, got %d: the time goes in Options.Time", len(o.Coordinates)))
	case o.Decimal != 0 && o.Decimal != '.' && o.Decimal != ',':
		panic(host.Misusef("the decimal mark is '.' or ',', got %q", o.Decimal))
	case min(o.Outside, o.OutsideTime) < Refuse || max(o.Outside, o.OutsideTime) > Zero:
		panic(host.Misusef("an extension is store.Refuse, store.Nearest or store.Zero"))
	}
}

func (o Options) settings() assemble.Settings {
	orNil := func(names []string) []string { return append([]string(nil), names...) }
	return assemble.Settings{
		Choice:  roles.Choice{Coordinates: orNil(o.Coordinates), Components: orNil(o.Components), Time: o.Time, Mask: o.Mask},
		Indices: o.Indices, Grid: o.Grid, Interval: o.Interval, Fill: o.Fill, Resample: o.Resample,
	}
}
