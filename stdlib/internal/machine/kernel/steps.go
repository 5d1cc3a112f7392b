package kernel

import "math"

// An Op is what a [Step] does to each lane.
type Op int32

// The operations, on the slots d, a and b of a step.
const (
	SubtractProduct Op = iota // d −= a·b
	Multiply                  // d = a·b
	Invert                    // d = 1/a
)

// A Step is one operation on slots of Lanes values each. A list of them
// factors that many line systems at once.
type Step struct {
	op      Op
	d, a, b int32 // where the slots begin
}

// NewStep returns the step on the slots with the given numbers.
func NewStep(op Op, d, a, b int) Step {
	return Step{op, int32(d * Lanes), int32(a * Lanes), int32(b * Lanes)}
}

func runStepsGo(slots []float64, steps []Step) {
	for _, s := range steps {
		d, a, b := (*[Lanes]float64)(slots[s.d:]), (*[Lanes]float64)(slots[s.a:]), (*[Lanes]float64)(slots[s.b:])
		switch s.op {
		case SubtractProduct:
			for l := range d {
				d[l] -= a[l] * b[l]
			}
		case Multiply:
			for l := range d {
				d[l] = a[l] * b[l]
			}
		case Invert:
			for l := range d {
				d[l] = 1 / a[l]
			}
		}
	}
}

func narrowGo(dst []float32, slots []float64, order []int32) {
	for k, slot := range order {
		for l, v := range (*[Lanes]float64)(slots[int(slot)*Lanes:]) {
			if math.Abs(v) < 0x1p-126 {
				v = 0
			}
			dst[k*Lanes+l] = float32(v)
		}
	}
}
