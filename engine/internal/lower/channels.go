package lower

// A script that waits on a channel must still stop when it is interrupted, so
// the host does every channel operation, as a select that also waits for that.

import (
	"go/ast"
	"go/token"
	"go/types"
	"reflect"

	"github.com/alfven-go/alfven/engine/internal/ir"
	"github.com/alfven-go/alfven/engine/internal/machine"
)

func wait(frame *machine.Frame, cases ...reflect.SelectCase) (chosen int, received reflect.Value, ok bool) {
	chosen, received, ok = reflect.Select(append(cases, reflect.SelectCase{Dir: reflect.SelectRecv, Chan: reflect.ValueOf(frame.Stopped())}))
	if chosen == len(cases) {
		frame.Halt()
	}
	return chosen, received, ok
}

// onChannel has the host do an operation on channels.
func (f *function) onChannel(body ir.HostFunc, results []types.Type, args ...value) []value {
	return f.perform(ir.Instruction{Op: ir.Host, Name: "uses a channel", Do: body}, results, args...)
}

func elementOf(channel value) types.Type { return channel.typ.Underlying().(*types.Chan).Elem() }

// receive returns the value and whether the channel was open.
func (f *function) receive(channel value, pos token.Pos) []value {
	f.at(pos)
	return f.onChannel(func(in []reflect.Value) []reflect.Value {
		_, v, ok := wait(frameOf(in[0]), reflect.SelectCase{Dir: reflect.SelectRecv, Chan: in[1]})
		return []reflect.Value{v, reflect.ValueOf(ok)}
	}, []types.Type{elementOf(channel), boolType}, f.frame(), channel)
}

func (f *function) sendOperands(s *ast.SendStmt) []value {
	f.hoist(s.Chan, s.Value)
	channel := f.freeze(f.expr(s.Chan))
	return []value{channel, f.freeze(f.exprAs(s.Value, elementOf(channel)))}
}

func (f *function) send(s *ast.SendStmt) {
	operands := f.sendOperands(s)
	f.at(s.Arrow)
	f.onChannel(func(in []reflect.Value) []reflect.Value {
		wait(frameOf(in[0]), reflect.SelectCase{Dir: reflect.SelectSend, Chan: in[1], Send: in[2]})
		return nil
	}, nil, f.frame(), operands[0], operands[1])
}

func (f *function) selectStmt(s *ast.SelectStmt, done *label) {
	args := []value{f.frame()}
	directions := make([]reflect.SelectDir, len(s.Body.List))
	elements := make([]types.Type, len(s.Body.List))
	for i, clause := range s.Body.List {
		var receive ast.Expr
		switch comm := clause.(*ast.CommClause).Comm.(type) {
		case nil:
			directions[i] = reflect.SelectDefault
		case *ast.SendStmt:
			directions[i], args = reflect.SelectSend, append(args, f.sendOperands(comm)...)
		case *ast.ExprStmt:
			receive = comm.X
		case *ast.AssignStmt:
			receive = comm.Rhs[0]
		}
		if receive != nil {
			channel := f.freeze(f.eval(ast.Unparen(receive).(*ast.UnaryExpr).X))
			directions[i], elements[i], args = reflect.SelectRecv, elementOf(channel), append(args, channel)
		}
	}
	f.at(s.Pos())
	outcome := f.onChannel(func(in []reflect.Value) []reflect.Value {
		frame, in := frameOf(in[0]), in[1:]
		cases := make([]reflect.SelectCase, len(directions))
		for i, direction := range directions {
			if cases[i].Dir = direction; direction != reflect.SelectDefault {
				cases[i].Chan, in = in[0], in[1:]
			}
			if direction == reflect.SelectSend {
				cases[i].Send, in = in[0], in[1:]
			}
		}
		chosen, received, ok := wait(frame, cases...)
		return []reflect.Value{reflect.ValueOf(chosen), reflect.ValueOf(&received), reflect.ValueOf(ok)}
	}, []types.Type{intType, anyType, boolType}, args...)
	for i, clause := range s.Body.List {
		clause, other := clause.(*ast.CommClause), f.newLabel()
		f.branchOn(f.compare(outcome[0], token.NEQ, f.integer(i), token.NoPos), true, other)
		if assign, ok := clause.Comm.(*ast.AssignStmt); ok {
			received := f.host1(func(in []reflect.Value) reflect.Value { return *in[0].Interface().(*reflect.Value) }, elements[i], outcome[1])
			f.hoist(assign.Lhs...)
			f.storeAll(f.targets(assign.Lhs), []value{received, outcome[2]})
		}
		f.block(clause.Body)
		f.jump(done)
		f.place(other)
	}
}
