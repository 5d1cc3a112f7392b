package main

import (
	"context"
	"errors"
	"runtime"
	"time"

	"github.com/alfven-go/alfven/internal/cost"
	"github.com/alfven-go/alfven/stdlib/host"
	"github.com/alfven-go/alfven/stdlib/solve"
)

// A candidate is a solver that the default may choose.
type candidate struct {
	solver      solve.Solver
	diagonalise bool
}

func (c candidate) String() string {
	if c.diagonalise {
		return "Krylov, diagonalised"
	}
	return c.solver.String()
}

// candidates leaves out factors that would take minutes.
func (p problem) candidates() []candidate {
	all := []candidate{{solver: solve.Krylov}}
	if p.reynolds < 1e9 {
		all = append(all, candidate{solve.Krylov, true})
	}
	if p.dims == 2 || p.n <= 20 {
		all = append(all, candidate{solver: solve.Dissection})
	}
	if p.dims == 2 && p.n <= 64 {
		all = append(all, candidate{solver: solve.Band})
	}
	return all
}

// quiet is a host that shows nothing: the long steps here draw warnings.
type quiet struct{ host.Host }

func (quiet) Warn(string) {}

// run takes about so many solves, or as many as there is time for. A trial, if it is given one, learns of each.
func (p problem) run(solver solve.Solver, solves int, limit time.Duration, trial *cost.Trial) (elapsed time.Duration, err error) {
	built, o := p.build(solves)
	runtime.GC()
	ctx, cancel := context.WithTimeout(host.NewContext(context.Background(), quiet{host.Current()}), limit)
	defer cancel()
	o.Solver, o.Context = solver, ctx
	cost.Running = trial
	start := time.Now()
	_, err = built.Solve(o)
	if errors.Is(err, host.ErrInterrupted) {
		err = errOutOfTime
	}
	return time.Since(start), err
}

var errOutOfTime = errors.New("out of time")
