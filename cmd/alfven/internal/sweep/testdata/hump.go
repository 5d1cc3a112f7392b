//go:build ignore

// Hump turns a hump of field with a checkpoint, and records one value of the result.
package main

import (
	"flag"
	"log"
	"math"
	"os"
	"time"

	"github.com/alfven-go/alfven/stdlib/field"
	"github.com/alfven-go/alfven/stdlib/grid"
	"github.com/alfven-go/alfven/stdlib/induction"
	"github.com/alfven-go/alfven/stdlib/step"
	"github.com/alfven-go/alfven/stdlib/study"
)

func main() {
	n := flag.Int("n", 20, "points along each axis")
	until := flag.Float64("until", 1, "the final time")
	label := flag.String("label", "", "text to save in the file label")
	slow := flag.Bool("slow", false, "crawl from t = 0.5 on, unless an earlier attempt has done so")
	flag.Parse()
	if err := os.WriteFile("label", []byte(*label), 0o666); err != nil {
		log.Fatal(err)
	}
	_, err := os.Stat("crawling")
	crawl, first := *slow && err != nil, math.Inf(1)
	watch := step.Observer{Every: 0.01, Do: func(s step.State) error {
		if first = math.Min(first, s.Time); !crawl || s.Time < 0.5 {
			return nil
		}
		time.Sleep(50 * time.Millisecond)
		return os.WriteFile("crawling", nil, 0o666)
	}}
	run, err := induction.Problem{
		Grid:     grid.New(grid.Interval(-1, 1, *n), grid.Interval(-1, 1, *n)),
		Order:    4,
		Velocity: field.XY(func(x, y float64) (float64, float64) { return -y, x }),
		Initial:  field.XY(func(x, y float64) (float64, float64) { return math.Exp(-9 * (x*x + y*y)), 0 }),
	}.Solve(step.Options{Until: *until, Dt: 0.01, Checkpoint: "hump.checkpoint", Observers: []step.Observer{watch}})
	if err != nil {
		log.Fatal(err)
	}
	study.Record("centre", run.B.At(1, *n/2, *n/2))
	study.Record("first", first)
}
