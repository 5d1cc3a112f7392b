// Package cost predicts what each linear solver takes, so that the library can choose among them.
// It lies outside the library because bench/choice, which fits its constants, must reach it too.
package cost

import "time"

// A Solver is a way to solve (I − γA) x = b.
type Solver int

// The solvers. All but Band are preconditioners of GMRES.
const (
	Lines Solver = iota
	Diagonalisation
	DissectionOfParts
	Dissection
	Band
)

// A System holds what the costs depend on.
type System struct {
	Sizes
	// Transport and Damping are γ times the rates along each axis, about γ|u|/h and 4γη/h², in rising order.
	Transport, Damping [3]float64
	// Omitted is γ times the rates that join one component to another.
	Omitted float64
	// Levels counts the constant diffusivities that are diagonalised, and Contrast is the greatest over the least.
	Levels, Contrast float64
	// Relaxed tells that a step of Jacobi's iteration follows the diagonalisation.
	Relaxed bool
	// Single tells that a dissection is kept in single precision.
	Single bool
	Steady bool
}

// Sizes do not change in a run.
type Sizes struct {
	Unknowns, Points float64
	// Groups counts the sets of components that share their factors.
	Groups float64
	// Taps is the width of the line factors, summed over the axes, times the lines that the kernel solves for each that exists.
	Taps float64
	// Lengths is the sum of the axes' numbers of points, and Cubes that of their cubes.
	Lengths, Cubes float64
	// Restart is the length of a cycle of GMRES.
	Restart float64
	// Chained tells that A has several stages, as the conservative form has.
	Chained bool
	// Plain tells that the kernels have no vector instructions.
	Plain bool

	BandWidth    float64
	Parts, Whole Tree
}

// A Tree is the size of a nested dissection.
type Tree struct {
	Entries float64 // numbers in the factors
	Flops   float64 // to compute them
	Fronts  float64 // numbers in all fronts, which must be assembled
}

// A Sample is what one solve took.
type Sample struct {
	System       System
	Solver       Solver
	SetUp, Solve time.Duration
	Iterations   int
}

// A Trial lets a program measure the solvers.
type Trial struct {
	// Diagonalise overrules the choice between Lines and Diagonalisation, wherever both can serve.
	Diagonalise bool
	// Note, unless it is nil, learns of each solve.
	Note func(Sample)
}

// Running is the trial in progress. Only bench/choice sets it.
var Running *Trial
