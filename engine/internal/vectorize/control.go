package vectorize

import (
	"go/ast"
	"go/token"
	"go/types"

	"github.com/alfven-go/alfven/engine/internal/vectorize/internal/rows"
)

// A target is a loop or a switch, with the points that have jumped within it.
type target struct {
	outer            *target
	label            string
	loop             bool
	broke, continued []*state
	fell             *state // through to the next case
}

// enter begins a loop or a switch. Until exit, refusals must be caught, or the
// points that wait in the target would be lost.
func (tr *tracer) enter(label string, loop bool) *target {
	tr.frame.target = &target{outer: tr.frame.target, label: label, loop: loop}
	return tr.frame.target
}

func (tr *tracer) exit(t *target) {
	tr.frame.target = t.outer
	tr.gather(t.broke...)
}

func (tr *tracer) jump(s *ast.BranchStmt) {
	if s.Tok == token.GOTO {
		panic(tr.refuse("goto cannot be translated"))
	}
	t := tr.frame.target
	for s.Label != nil && t.label != s.Label.Name || s.Tok == token.CONTINUE && !t.loop {
		t = t.outer
	}
	switch s.Tok {
	case token.BREAK:
		t.broke = append(t.broke, tr.leave())
	case token.CONTINUE:
		t.continued = append(t.continued, tr.leave())
	default:
		t.fell = tr.leave()
	}
}

func (tr *tracer) switchStatement(s *ast.SwitchStmt, label string) {
	tr.exec(s.Init)
	tr.checkReached()
	var tag value
	if s.Tag != nil {
		if types.IsInterface(tr.typeOf(s.Tag)) {
			panic(tr.refuse("this line compares interfaces"))
		}
		tag = tr.eval(s.Tag)
	}
	t := tr.enter(label, false)
	entering := make([][]*state, len(s.Body.List))
	otherwise := -1
	for i, clause := range s.Body.List {
		cases := clause.(*ast.CaseClause).List
		if cases == nil {
			otherwise = i
		}
		for _, e := range cases {
			tr.attempt(func() {
				v := tr.eval(e)
				tr.checkComparable(e, nil, nil)
				if tag != nil {
					v = tr.equal(tag, v)
				}
				entering[i] = append(entering[i], tr.split(tr.Not(tr.number(v))))
			})
		}
	}
	unmatched := tr.leave()
	if otherwise >= 0 {
		entering[otherwise], unmatched = []*state{unmatched}, nil
	}
	for i, clause := range s.Body.List {
		tr.now, t.fell = t.fell, nil
		tr.gather(entering[i]...)
		tr.statements(clause.(*ast.CaseClause).Body)
		t.broke = append(t.broke, tr.leave())
	}
	tr.now = unmatched
	tr.exit(t)
}

// loop unrolls a loop until no point is left in it.
func (tr *tracer) loop(label string, condition func() rows.Node, body, post func()) {
	t := tr.enter(label, true)
	narrowed := 0 // the turns that only some of the points finished
	for tr.now != nil {
		before := tr.now.path
		tr.attempt(func() {
			tr.spend(1)
			t.broke = append(t.broke, tr.split(condition()))
		})
		tr.attempt(func() {
			if narrowed >= tr.unroll {
				panic(tr.refuse(tooDeep))
			}
			body()
		})
		tr.gather(t.continued...)
		t.continued = nil
		tr.attempt(post)
		if tr.now != nil && tr.now.path != before {
			narrowed++
		}
	}
	tr.exit(t)
}

func (tr *tracer) forStatement(s *ast.ForStmt, label string) {
	tr.exec(s.Init)
	condition := func() rows.Node {
		if s.Cond == nil {
			return rows.One
		}
		return tr.number(tr.eval(s.Cond))
	}
	tr.loop(label, condition, func() { tr.exec(s.Body) }, func() {
		// Each turn has its own copy of the loop's variables.
		if init, ok := s.Init.(*ast.AssignStmt); ok && init.Tok == token.DEFINE {
			for _, name := range init.Lhs {
				if v, ok := tr.info().Defs[name.(*ast.Ident)].(*types.Var); ok && v.Name() != "_" {
					tr.declare(v, tr.read(tr.variable(v)))
				}
			}
		}
		tr.exec(s.Post)
	})
}

func (tr *tracer) rangeStatement(s *ast.RangeStmt, label string) {
	var count rows.Node
	var over *slice
	if is(tr.typeOf(s.X), types.IsInteger) {
		count = tr.number(tr.eval(s.X))
	} else {
		over = tr.elements(s.X, false)
		count = tr.Constant(float64(over.hi - over.lo))
	}
	i := 0
	next := func() []value {
		if s.Value == nil {
			return []value{tr.Constant(float64(i))}
		}
		return []value{tr.Constant(float64(i)), tr.read(over.array.part(over.lo + i))}
	}
	tr.loop(label, func() rows.Node { return tr.Apply(rows.Less, tr.Constant(float64(i)), count) }, func() {
		tr.assign([]ast.Expr{s.Key, s.Value}, next)
		tr.exec(s.Body)
	}, func() { i++ })
}
