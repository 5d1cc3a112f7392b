//go:build ignore

// Problems judges default steps on one problem. It runs a method with them, searches for the
// fewest fixed steps that are as accurate, and reports both runs as a line of JSON.
// For step.Auto it searches with each of RK4, ARK4 and DIRK4, and keeps the fastest.
package main

import (
	"context"
	"flag"
	"fmt"
	"log"
	"math"
	"time"

	"github.com/alfven-go/alfven/stdlib/field"
	"github.com/alfven-go/alfven/stdlib/grid"
	"github.com/alfven-go/alfven/stdlib/induction"
	"github.com/alfven-go/alfven/stdlib/step"
)

var (
	name   = flag.String("problem", "hump", "one of the problems in this file")
	n      = flag.Int("n", 64, "points on the longest axis")
	order  = flag.Int("order", 4, "of the differences")
	method = flag.String("method", "Auto", "Auto, RK4, ARK4 or DIRK4")
	frames = flag.Int("frames", 1, "at how many even times the error is measured; the greatest counts")
	rounds = flag.Int("rounds", 3, "timed runs, of which the fastest counts")
)

// A problem runs until a time. If it is exact, its Initial is the solution at all times.
type problem struct {
	induction.Problem
	until float64
	exact bool
}

var problems = map[string]func() problem{
	// The constants of package step were chosen on these.
	"hump": hump, "layer": layer, "cells": cells, "stirred": stirred, "cube": cube,
	// These had no part in that.
	"wave": wave, "skin": skin, "expulsion": expulsion, "abc": abc, "wobble": wobble,
	"spin-up": spinUp, "cooling": cooling, "ball": ball, "couette": couette, "quenched": quenched,
}

func turn(points int) grid.Axis { return grid.Periodic(0, 2*math.Pi, points) }

func walls(g *grid.Grid, wall induction.Wall) map[grid.Face]induction.Wall {
	all := map[grid.Face]induction.Wall{}
	for _, face := range g.Faces() {
		all[face] = wall
	}
	return all
}

// hump is the paper's problem: one turn of a rigid rotation.
func hump() problem {
	solution := field.XYT(func(x, y, t float64) (float64, float64) {
		dx, dy := x-0.5*math.Cos(t), y-0.5*math.Sin(t)
		e := 4 * math.Exp(-20*(dx*dx+dy*dy))
		return -dy * e, dx * e
	})
	axis := grid.Interval(-1, 1, *n)
	p := induction.Problem{Grid: grid.New(axis, axis), Initial: solution, Boundary: solution}
	p.Velocity = field.XY(func(x, y float64) (float64, float64) { return -y, x })
	return problem{p, 2 * math.Pi, true}
}

// layer is a wave that a flow holds against a wall, as in workload.go.
func layer() problem {
	const eta = 0.02
	solution := field.XYT(func(x, y, t float64) (float64, float64) { return math.Exp(-y/eta-eta*t) * math.Cos(x-t), 0 })
	across := grid.Stretched(0, 1, *n, func(s float64) float64 { return math.Sinh(4*s) / math.Sinh(4) })
	p := induction.Problem{Grid: grid.New(turn(*n), across), Resistivity: eta, Initial: solution, Boundary: solution}
	p.Velocity = field.XY(func(x, y float64) (float64, float64) { return 1, -1 })
	return problem{p, 2 * math.Pi, true}
}

// cells is a resistive field in a cellular flow, as in cells.go.
func cells() problem {
	p := induction.Problem{Grid: grid.New(turn(*n), turn(*n)), Resistivity: 0.1}
	p.Velocity = field.XY(func(x, y float64) (float64, float64) {
		return math.Sin(x) * math.Cos(y), -math.Cos(x) * math.Sin(y)
	})
	p.Potential = field.ScalarXY(func(x, y float64) float64 { return math.Sin(x) * math.Sin(2*y) })
	return problem{p, 4, false}
}

// stirred is cells with more resistivity, and a flow that reverses.
func stirred() problem {
	p := cells()
	p.Resistivity = 0.5
	p.Velocity = field.XYT(func(x, y, t float64) (float64, float64) {
		return math.Sin(x) * math.Cos(y) * math.Cos(t), -math.Cos(x) * math.Sin(y) * math.Cos(t)
	})
	return p
}

// cube is a wave that crosses a resistive cube with Dirichlet walls.
func cube() problem {
	const eta = 0.1
	solution := field.XYZT(func(x, y, z, t float64) (float64, float64, float64) {
		b := math.Sin(2*(x+y+z)-3*t) * math.Exp(-12*eta*t)
		return b, b, -2 * b
	})
	axis := grid.Interval(0, 1, *n)
	p := induction.Problem{Grid: grid.New(axis, axis, axis), Resistivity: eta, Initial: solution, Boundary: solution}
	p.Velocity = field.XYZ(func(x, y, z float64) (float64, float64, float64) { return 0.5, 0.5, 0.5 })
	return problem{p, 1, true}
}

// wave is a train of crests that crosses a periodic square at a slant, with no resistivity.
func wave() problem {
	p := induction.Problem{Grid: grid.New(turn(*n), turn(*n))}
	p.Velocity = field.XY(func(x, y float64) (float64, float64) { return 1, 0.5 })
	p.Initial = field.XYT(func(x, y, t float64) (float64, float64) {
		b := math.Exp(2 * math.Sin(x+y-1.5*t))
		return b, -b
	})
	return problem{p, 20, true}
}

// skin is an alternating field that soaks into a conductor at rest.
func skin() problem {
	const depth = 0.1 // √(2η/ω), for ω = 1
	solution := field.XYT(func(x, y, t float64) (float64, float64) { return 0, math.Exp(-x/depth) * math.Cos(t-x/depth) })
	inward := grid.Stretched(0, 1, *n, func(s float64) float64 { return math.Expm1(3*s) / math.Expm1(3) })
	p := induction.Problem{Grid: grid.New(inward, turn(*n/2)), Initial: solution, Boundary: solution}
	p.Resistivity = depth * depth / 2
	return problem{p, 20, true}
}

// expulsion is Weiss's eddy between conductors, run until its field has long been steady.
func expulsion() problem {
	axis := grid.Interval(-0.5, 0.5, *n)
	p := induction.Problem{Grid: grid.New(axis, axis), Resistivity: 0.01, MeanField: []float64{0, 1}}
	p.Velocity = field.XY(func(x, y float64) (float64, float64) {
		return -math.Cos(math.Pi*x) * math.Sin(math.Pi*y), math.Sin(math.Pi*x) * math.Cos(math.Pi*y)
	})
	p.Walls = walls(p.Grid, induction.Conducting)
	p.Walls[grid.LowY], p.Walls[grid.HighY] = induction.NormalField, induction.NormalField
	return problem{p, 30, false}
}

// abc is the dynamo of the ABC flow.
func abc() problem {
	p := induction.Problem{Grid: grid.New(turn(*n), turn(*n), turn(*n)), Resistivity: 1.0 / 12}
	p.Velocity = field.XYZ(func(x, y, z float64) (float64, float64, float64) {
		return math.Sin(z) + math.Cos(y), math.Sin(x) + math.Cos(z), math.Sin(y) + math.Cos(x)
	})
	p.Initial = field.XYZ(func(x, y, z float64) (float64, float64, float64) {
		return math.Sin(z) - math.Cos(y), math.Sin(x) - math.Cos(z), math.Sin(y) - math.Cos(x)
	})
	return problem{p, 6, false}
}

// wobble is the flow of Galloway and Proctor, which depends on time, with one wave along z.
func wobble() problem {
	p := induction.Problem{Grid: grid.New(turn(*n), turn(*n), grid.Mode(0.57)), Resistivity: 0.05}
	p.Velocity = field.XYZT(func(x, y, _, t float64) (float64, float64, float64) {
		a, b := x+math.Cos(t), y+math.Sin(t)
		return math.Cos(b), math.Sin(a), math.Sin(b) + math.Cos(a)
	})
	p.Initial = field.XYZ(func(_, _, z float64) (float64, float64, float64) {
		return math.Cos(0.57 * z), math.Sin(0.57 * z), 0
	})
	return problem{p, 4, false}
}

// spinUp is a flow that starts from rest, and carries a wave ever faster.
func spinUp() problem {
	const eta = 0.01
	p := induction.Problem{Grid: grid.New(turn(*n), turn(*n)), Resistivity: eta}
	p.Velocity = field.XYT(func(_, _, t float64) (float64, float64) { return t * t, t })
	p.Initial = field.XYT(func(x, y, t float64) (float64, float64) {
		b := math.Sin(3*(x-t*t*t/3)+2*(y-t*t/2)) * math.Exp(-13*eta*t)
		return 2 * b, -3 * b
	})
	return problem{p, 3, true}
}

// cooling is a wave in a gas whose resistivity grows from nothing, as t⁴.
func cooling() problem {
	p := induction.Problem{Grid: grid.New(turn(*n), turn(*n))}
	p.Velocity = field.XY(func(x, y float64) (float64, float64) { return 1, 0 })
	p.ResistivityField = field.ScalarXYT(func(_, _, t float64) float64 { return math.Pow(t/4, 4) })
	p.Initial = field.XYT(func(x, y, t float64) (float64, float64) {
		b := math.Sin(x-t+y) * math.Exp(-2*0.8*math.Pow(t/4, 5))
		return b, -b
	})
	return problem{p, 4, true}
}

// ball is the slowest poloidal mode of a conducting ball in a vacuum, which a shear winds up.
func ball() problem {
	p := induction.Problem{Grid: grid.Spherical(grid.Radius(1, *n), grid.Colatitude(*n), grid.Mode(0)), Resistivity: 1}
	p.Velocity = field.XYZ(func(r, theta, _ float64) (float64, float64, float64) {
		return 0, 0, 50 * r * r * r * math.Sin(theta)
	})
	p.Potential = field.XYZ(func(r, theta, _ float64) (float64, float64, float64) {
		s := math.Pi * r
		return 0, 0, (math.Sin(s)/(s*s) - math.Cos(s)/s) * math.Sin(theta)
	})
	p.Walls = walls(p.Grid, induction.Insulating)
	return problem{p, 0.3, false}
}

// couette is a field between two cylinders, which a differential rotation winds up.
func couette() problem {
	g := grid.Cylindrical(grid.Interval(1, 2, *n/2), turn(*n), grid.Mode(0))
	p := induction.Problem{Grid: g, Resistivity: 0.002, Walls: walls(g, induction.Conducting)}
	p.Velocity = field.XYZ(func(r, _, _ float64) (float64, float64, float64) { return 0, 1 / r, 0 })
	p.Potential = field.XYZ(func(r, phi, _ float64) (float64, float64, float64) {
		return 0, 0, math.Pow(math.Sin(math.Pi*r), 4) * math.Cos(2*phi)
	})
	return problem{p, 8, false}
}

// quenched is an α² dynamo that grows until its own field holds it.
func quenched() problem {
	p := induction.Problem{Grid: grid.New(turn(*n), turn(*n)), Resistivity: 1, Quenching: 1}
	p.Alpha = field.ScalarXY(func(x, y float64) float64 { return 2 + math.Cos(x)*math.Sin(y) })
	p.Initial = field.Stack(
		field.XY(func(x, y float64) (float64, float64) { return 0.1 * math.Cos(y), 0.1 * math.Sin(x) }),
		field.ScalarXY(func(x, _ float64) float64 { return 0.1 * math.Cos(x) }))
	return problem{p, 5, false}
}

const (
	// A run is as accurate as another if its error is at most sameError times as great.
	sameError = 1.1
	// The search for the fewest steps ends when it has them within this factor.
	resolution = 1.06
	// In the search for the best method, a run that takes patience times as long as the best so far is given up.
	patience = 2
	// Near its limit of stability a run checks that with care, so one with clearOfLimit times the steps may be faster.
	clearOfLimit = 1.2
)

// An outcome is what a run took. Its error is +Inf if it failed.
type outcome struct {
	options        step.Options
	ran            step.Method
	steps          int
	seconds, error float64
	late           bool
}

// solve returns a run, and its field at each of the frames.
func (p problem) solve(o step.Options) (run *step.Run, fields []*field.Field, err error) {
	keep := step.Observer{Do: func(s step.State) error {
		fields = append(fields, s.B)
		return nil
	}}
	for k := range *frames {
		keep.Times = append(keep.Times, p.timeOf(k))
	}
	o.Until, o.Observers = p.until, []step.Observer{keep}
	run, err = p.Solve(o)
	return run, fields, err
}

func (p problem) timeOf(frame int) float64 { return p.until * float64(frame+1) / float64(*frames) }

// solution returns the field at each frame: exact, or from a grid that is twice as fine.
func (p problem) solution() (fields []*field.Field) {
	if p.exact {
		for k := range *frames {
			fields = append(fields, field.Sample(p.Grid, p.Initial, p.timeOf(k)))
		}
		return fields
	}
	fine := p
	fine.Grid = p.Grid.Refined(2)
	_, fields, err := fine.solve(step.Options{Method: step.Auto})
	if err != nil {
		log.Fatal(err)
	}
	for k, b := range fields {
		fields[k] = field.Sample(p.Grid, b, p.timeOf(k))
	}
	return fields
}

// A judge runs a problem, and measures its errors.
type judge struct {
	problem  problem
	solution []*field.Field
}

func (j judge) run(o step.Options, mostSeconds float64) outcome {
	ctx, cancel := context.WithTimeout(context.Background(), time.Duration(mostSeconds*float64(time.Second)))
	defer cancel()
	o.Context = ctx
	o.Steps = (o.Steps + *frames - 1) / *frames * *frames // A frame between two steps would cost one more.
	start := time.Now()
	run, fields, err := j.problem.solve(o)
	result := outcome{options: o, seconds: time.Since(start).Seconds(), error: math.Inf(1), late: ctx.Err() != nil}
	if err != nil {
		return result
	}
	result.ran, result.steps, result.error = run.Method, run.Steps, 0
	for k, b := range fields {
		result.error = math.Max(result.error, field.RelativeError(b, j.solution[k]))
	}
	return result
}

// fewestSteps returns the run with the fewest fixed steps whose error is within the goal. It starts from a guess.
// If all such runs take longer than mostSeconds, the error of the one that it returns is +Inf.
func (j judge) fewestSteps(m step.Method, guess int, goal, mostSeconds float64) outcome {
	best := outcome{error: math.Inf(1)}
	// tooFew steps miss the goal, and enough steps meet it or take too long. Either is 0 until it is known.
	tooFew, enough := 0, 0
	for steps := guess; steps != tooFew && steps != enough; {
		trial := j.run(step.Options{Method: m, Steps: steps}, mostSeconds)
		switch {
		case trial.error <= goal:
			best, enough = trial, steps
		case trial.late:
			enough = steps
		default:
			tooFew = steps
		}
		switch {
		case enough == 0:
			steps *= 2
		case tooFew == 0:
			steps /= 2
		case float64(enough) > resolution*float64(tooFew):
			steps = int(math.Sqrt(float64(tooFew) * float64(enough)))
		}
	}
	return best
}

func main() {
	flag.Parse()
	const anHour = 3600
	methods := map[string]step.Method{"Auto": step.Auto, "RK4": step.RK4, "ARK4": step.ARK4, "DIRK4": step.DIRK4}
	asked, known := methods[*method]
	if !known || problems[*name] == nil {
		log.Fatalf("there is no problem %q, or no method %q", *name, *method)
	}
	p := problems[*name]()
	p.Order = *order
	j := judge{problem: p, solution: p.solution()}

	adaptive := j.run(step.Options{Method: asked}, anHour)
	if math.IsInf(adaptive.error, 1) {
		log.Fatal("the run with default steps has failed")
	}
	goal := sameError * adaptive.error
	fixed := j.fewestSteps(adaptive.ran, adaptive.steps, goal, anHour)
	// This one tells what a fixed step costs.
	plain := j.run(step.Options{Method: fixed.ran, Steps: int(clearOfLimit * float64(fixed.steps))}, anHour)
	for _, rival := range []step.Method{step.RK4, step.ARK4, step.DIRK4} {
		if asked != step.Auto || rival == adaptive.ran {
			continue
		}
		other := j.fewestSteps(rival, fixed.steps, goal, patience*math.Min(fixed.seconds, plain.seconds))
		if other.error <= goal && other.seconds < fixed.seconds {
			fixed = other
		}
	}
	for round := 1; round < *rounds; round++ {
		for _, o := range []*outcome{&adaptive, &fixed, &plain} {
			o.seconds = math.Min(o.seconds, j.run(o.options, anHour).seconds)
		}
	}
	if asked == step.Auto && plain.error <= goal && plain.seconds < fixed.seconds {
		fixed = plain
	}
	stepCost := adaptive.seconds / float64(adaptive.steps) / (plain.seconds / float64(plain.options.Steps))
	const format = `{"method": "%v", "steps": %d, "seconds": %.4g, "error": %.4g}`
	fmt.Printf(`{"adaptive": `+format+`, "fixed": `+format+`, "stepCost": %.4g}`+"\n",
		adaptive.ran, adaptive.steps, adaptive.seconds, adaptive.error,
		fixed.ran, fixed.steps, fixed.seconds, fixed.error, stepCost)
}
