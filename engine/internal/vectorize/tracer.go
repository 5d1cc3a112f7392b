package vectorize

import (
	"go/token"
	"maps"
	"slices"

	"github.com/alfven-go/alfven/engine/internal/vectorize/internal/rows"
)

// The instructions followed and the nodes made bound the time and memory of a trace.
const maxSteps, maxNodes = 1 << 21, 1 << 19

// A tracer follows a function and builds its formula.
type tracer struct {
	*rows.Graph
	library library
	unroll  int

	now   *state // nil where no point can be
	frame *frame
	pos   token.Pos // of what is being traced
	steps int

	loaded  map[address]value
	watches []watch
	traps   []*refusal
}

// A state is the local variables of the points that have come one way.
type state struct {
	path  *path
	cells map[*cell]value
}

// A cell is a variable, or the array behind a slice, that the traced code made.
type cell struct{ _ byte } // With no size, two could have one address.

// A path is the conditions that tell a state's points from all others. Paths
// form a tree whose leaves are the states.
type path struct {
	outer     *path
	last, all rows.Node
	length    int
	children  int
	shared    bool // some of its points have joined a state that is not beneath it
}

func newTracer(t float64, unroll int) *tracer {
	return &tracer{
		Graph: rows.NewGraph(t), library: mathLibrary(), unroll: unroll,
		now: &state{&path{all: rows.One}, map[*cell]value{}}, loaded: map[address]value{},
	}
}

func (tr *tracer) narrow(p *path, condition rows.Node) *path {
	p.children++
	return &path{outer: p, last: condition, all: tr.And(p.all, condition), length: p.length + 1}
}

// remove takes a leaf from the tree.
func (p *path) remove() {
	for ; p.outer != nil && p.children == 0; p = p.outer {
		p.outer.children--
	}
}

// widen drops the conditions of a leaf that no longer tell it from another.
func (p *path) widen() *path {
	for p.outer != nil && p.outer.children == 1 && !p.outer.shared {
		p = p.outer
		p.children = 0
	}
	return p
}

func (tr *tracer) spend(steps int) {
	if tr.steps += min(steps, maxSteps); tr.steps >= maxSteps || tr.Len() >= maxNodes {
		panic(tr.refuse(tooLong))
	}
}

// attempt calls f unless no point is here. If f refuses, the points that are
// here are trapped, and tracing goes on with the others.
func (tr *tracer) attempt(f func()) {
	if tr.now == nil {
		return
	}
	frame, pos := tr.frame, tr.pos
	defer func() {
		if r := recover(); r != nil {
			why, ok := r.(*refusal)
			if !ok { // A plain call is right even where the tracer is not.
				why = tr.refuse("translating it failed: %v", r)
			}
			if tr.now != nil {
				tr.trap(rows.One, why)
				tr.leave().path.remove()
			}
		}
		tr.frame, tr.pos = frame, pos
	}()
	f()
}

// checkReached abandons an expression if all its points have been trapped.
func (tr *tracer) checkReached() {
	if tr.now == nil {
		panic(new(refusal))
	}
}

func (tr *tracer) trap(condition rows.Node, why *refusal) {
	tr.Trap(tr.And(tr.now.path.all, condition))
	tr.traps = append(tr.traps, why)
}

// require leaves the function to be called point by point unless the condition holds at every point that is here.
func (tr *tracer) require(condition rows.Node, otherwise string) {
	if tr.Varies(condition) {
		tr.trap(tr.Not(condition), &refusal{tr.pos, otherwise})
	} else if tr.Pin(condition) == 0 {
		panic(&refusal{tr.pos, otherwise})
	}
}

// split keeps the points where the condition holds, and returns the others.
func (tr *tracer) split(condition rows.Node) (others *state) {
	here := tr.now
	if !tr.Varies(condition) {
		if tr.Pin(condition) != 0 {
			return nil
		}
		tr.now = nil
		return here
	}
	tr.spend(len(here.cells) / 4)
	others = &state{tr.narrow(here.path, tr.Not(condition)), maps.Clone(here.cells)}
	here.path = tr.narrow(here.path, condition)
	return others
}

// leave takes the present points away, to be gathered elsewhere.
func (tr *tracer) leave() (left *state) {
	left, tr.now = tr.now, nil
	return left
}

// gather adds the points that left to the present ones. The last to leave come
// first, since theirs are the paths that are most alike.
func (tr *tracer) gather(left ...*state) {
	for _, s := range slices.Backward(left) {
		if tr.now == nil {
			tr.now = s
		} else if s != nil {
			tr.join(s, tr.now)
		}
	}
	if tr.now != nil {
		tr.now.path = tr.now.path.widen()
	}
}

// join makes b the state of the points of both a and b.
func (tr *tracer) join(a, b *state) {
	inA, inB := rows.One, rows.One
	p, q := a.path, b.path
	for p != q {
		if p.length > q.length {
			p.shared = true
			inA, p = tr.And(p.last, inA), p.outer
		} else {
			q.shared = true
			inB, q = tr.And(q.last, inB), q.outer
		}
	}
	both := tr.narrow(p, tr.Or(inA, inB))
	a.path.remove()
	b.path.remove()
	b.path = both.widen()
	for c, v := range a.cells {
		if w, ok := b.cells[c]; ok {
			v = tr.merge(inA, v, w)
		}
		b.cells[c] = v
	}
}
