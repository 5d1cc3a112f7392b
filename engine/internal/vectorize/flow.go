package vectorize

import "github.com/alfven-go/alfven/engine/internal/ir"

// A loop is one that is being unrolled.
type loop struct {
	top      int   // the index of its label
	path     *path // of the points at the start of this turn
	narrowed int   // the turns that only some of the points finished
}

// follow traces the body of the present call until no point is left in it. It does not panic.
//
// It goes through the instructions in order. Points that jump forward wait at their label
// until it gets there. A loop has one jump back, at its end, so all its points take that together.
func (tr *tracer) follow() {
	fr := tr.frame
	for i := 0; i < len(fr.code.Body); i++ {
		in := &fr.code.Body[i]
		if in.Op == ir.Label {
			tr.arrive(in.Label, i)
			continue
		}
		tr.attempt(func() {
			if in.Pos.IsValid() {
				tr.pos = in.Pos
			}
			tr.spend(1)
			switch in.Op {
			case ir.Jump:
				tr.wait(in.Label, tr.leave())
			case ir.Branch:
				stays := tr.compare(in)
				if in.When {
					stays = tr.Not(stays)
				}
				tr.wait(in.Label, tr.split(stays))
			case ir.Repeat:
				i = tr.repeatLoop(fr.loops[in.Label])
			case ir.Return:
				for k, v := range tr.evalAll(in.Args) {
					tr.now.cells[&fr.results[k]] = v
				}
				fr.returned = append(fr.returned, tr.leave())
			default:
				for k, v := range tr.results(in) {
					tr.write(tr.locate(in.To[k]), v)
				}
			}
		})
	}
}

func (tr *tracer) wait(label int, points *state) {
	if points != nil {
		tr.frame.waiting[label] = append(tr.frame.waiting[label], points)
	}
}

// arrive comes to a label from above.
func (tr *tracer) arrive(label, index int) {
	tr.gather(tr.frame.waiting[label]...)
	delete(tr.frame.waiting, label)
	l := &loop{top: index}
	if tr.now != nil {
		l.path = tr.now.path
	}
	tr.frame.loops[label] = l
}

// repeatLoop ends a turn, and returns the index of the loop's label.
func (tr *tracer) repeatLoop(l *loop) int {
	if tr.now.path != l.path {
		l.path = tr.now.path
		l.narrowed++
	}
	if l.narrowed > tr.unroll {
		panic(tr.refuse(tooDeep))
	}
	return l.top
}
