//go:build ignore

// The Ponomarenko dynamo: a rod of radius 1 screws through a conductor at rest. Its
// onset is at Rm = 17.72212, with the frequency 0.41019. It takes a few seconds.
package main

import (
	"flag"
	"fmt"
	"log"
	"math"

	"github.com/alfven-go/alfven/stdlib/field"
	"github.com/alfven-go/alfven/stdlib/grid"
	"github.com/alfven-go/alfven/stdlib/induction"
	"github.com/alfven-go/alfven/stdlib/plot"
	"github.com/alfven-go/alfven/stdlib/study"
)

func main() {
	cells := flag.Int("n", 40, "cells across the rod's radius")
	out := flag.String("o", "", "also draw the mode in this .png or .svg file")
	flag.Parse()

	const pitch = 1.3141
	// The rod's edge falls midway between two points, and the wall at r = 16 is far enough not to matter.
	r := grid.Radius(16-0.5/float64(*cells), 16**cells)
	screw := func(rm float64) induction.Problem {
		spin := rm / math.Hypot(1, pitch)
		return induction.Problem{
			Grid: grid.Cylindrical(r, grid.Mode(1), grid.Mode(-0.3875)),
			Velocity: field.XYZ(func(r, _, _ float64) (float64, float64, float64) {
				if r > 1 {
					return 0, 0, 0
				}
				return 0, spin * r, spin * pitch
			}),
			Resistivity: 1,
			Walls:       map[grid.Face]induction.Wall{grid.HighX: induction.Insulating},
		}
	}
	rm, mode, err := study.Onset(screw, 15, 20)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("onset at Rm = %.4f, frequency %.5f, moving along z at %.4f\n", rm, mode.Frequency, mode.Speed[2])

	if *out != "" {
		b := mode.Real
		figure := plot.Heat(b.Component(2)).FieldLines(b).XRange(-3, 3).YRange(-3, 3).ColorLabel("B_{z}")
		if err := figure.Save(*out); err != nil {
			log.Fatal(err)
		}
	}
}
