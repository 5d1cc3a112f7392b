package store_test

import (
	"fmt"
	"log"
	"os"
	"path/filepath"

	"github.com/alfven-go/alfven/stdlib/field"
	"github.com/alfven-go/alfven/stdlib/grid"
	"github.com/alfven-go/alfven/stdlib/store"
)

// The table holds u = (−y + xy/4, x − y/2) on 5 × 4 points.
func ExampleRead() {
	u, err := store.Read("testdata/tables/spreadsheet_de.csv")
	if err != nil {
		log.Fatal(err)
	}
	g := grid.New(grid.Interval(-1, 1, 21), grid.Interval(0, 0.7, 8))
	fmt.Printf("%.4f\n", field.Sample(g, u, 0).At(0, 14, 3))
	// Output: -0.2700
}

func ExampleSeries() {
	folder, err := os.MkdirTemp("", "series")
	if err != nil {
		log.Fatal(err)
	}
	defer os.RemoveAll(folder)
	path := filepath.Join(folder, "b.pvd")

	g := grid.New(grid.Interval(0, 1, 3), grid.Interval(0, 1, 5))
	growing := field.XYT(func(x, y, t float64) (float64, float64) { return x * t * t, y })
	series, err := store.NewSeries(path)
	if err != nil {
		log.Fatal(err)
	}
	for _, t := range []float64{0, 1, 2} {
		if err := series.Add(store.Snapshot{B: field.Sample(g, growing, t), Time: t}); err != nil {
			log.Fatal(err)
		}
	}

	b, err := store.Read(path)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(field.Sample(g, b, 1.5).At(0, 2, 0))
	// Output: 2.25
}
