// Package ir is the lowered form of a script: each function is a flat list of
// instructions that do one thing each.
//
// Go's semantics (the order of evaluation, loops, closures, complex arithmetic)
// is written once, in package lower, which makes this form. The interpreter's
// input, the fast path and the row programs are all made from it. Its types are
// those of package reflect, so it knows nothing of a script's names or generics.
package ir

import (
	"go/token"
	"reflect"
)

// A Function is a function, a method, a function literal or the top level of an input.
type Function struct {
	Name string
	Pos  token.Pos
	// Type is its type as a value. A method's receiver is its first parameter.
	Type reflect.Type

	// Frame holds the state of defer and recover. It is nil if nothing needs that.
	Frame *Variable
	// Free holds a pointer to each variable that the function captures.
	Free   []*Variable
	Params []*Variable
	// Variables lists those above and all the others, which are set before they are read.
	Variables []*Variable

	Body []Instruction
}

// An Instruction is one step of a function. Its operands are read, and checked, from left to right.
type Instruction struct {
	Op       Op
	To, Args []Operand
	// Pos is the position to report if it fails. It is zero in the library's source.
	Pos token.Pos

	// Token is the operator of Unary, Binary, Compare and Branch.
	Token token.Token
	// Label numbers a place in the function.
	Label int
	// When is the outcome on which a Branch is taken. Negating the comparison instead would be wrong for NaN.
	When bool

	// Name is that of a compiled function or a method that is called. For a host operation it says what that does.
	Name string
	// Quick marks a Call that cannot take long. Any other is followed by a look for an interruption.
	Quick bool
	// Resolve finds the variable that holds a method of an interface, and the receiver to call that with.
	Resolve func(iface reflect.Value) (method, receiver reflect.Value)

	// Do does a host operation.
	Do HostFunc
	// Borrows tells that Do keeps none of its arguments, so that they need not be copied.
	Borrows bool
	// Function is the one that Close closes.
	Function *Function
}

// A HostFunc is the body of an operation that is done with package reflect.
type HostFunc func(in []reflect.Value) []reflect.Value

// An Op is the kind of an instruction. Below, x, y and z are the Args.
type Op int

// The operations that every back end does by itself.
const (
	Move    Op = iota // To = x
	Unary             // To = Token x, for a bool, an integer or a float
	Binary            // To = x Token y, for integers, floats or strings; no divisor is the integer 0, and no shift is negative
	Compare           // To = x Token y, for those, bools and pointers, or with y a *Zero for nil
	Convert           // To = x, between integers, between floats, to float64 from what fits an int64, or back to int or int64
	Complex           // To = complex(x, y)
	Address           // To = &x, where x is not within a Variable
	New               // To = a pointer to a new zero value
	Len               // To = len(x)
	Cap               // To = cap(x)

	Label  // the place of Label
	Jump   // goes forward to Label
	Branch // goes forward to Label if (x Token y) == When, with operands as for Compare
	Repeat // goes back to Label, and now and then looks for an interruption
	Call   // To = x(y, z, …), with variadic arguments already in a slice
	Return // returns the Args
)

// The host operations. A back end may always call Do, or may know a faster way.
const (
	Host    Op = iota + Return + 1 // known by Do alone
	Panic                          // does not return
	Retype                         // To = x, of another type with the same layout
	Box                            // To = x in an interface
	Invoke                         // To = x.Name(y, z, …), for an interface x
	Close                          // To = Function, with the Args as its Free
	Bind                           // To = the method x bound to the receiver y, or with Resolve, that of the interface x
	Min                            // To = min(x, y), for floats
	Max                            // To = max(x, y), for floats
	Lookup                         // To = x[y] and whether it is there, for a map x
	Insert                         // x[y] = z, for a map x
	Make                           // To = a slice of length x and capacity y
	Literal                        // To = a copy of the constant slice x
	Pack                           // To = a slice of the Args; if Borrows, it is dead after the next Call
	Slice                          // To = x[y:z] or x[y:z:max], for a slice, a string or a pointer to an array
	Append                         // To = append(x, y)
	Copy                           // To = copy(x, y), for two slices
)

// The names of two kinds of compiled function that stand for operators.
const (
	Conversion      = "a conversion"
	ComplexDivision = "a complex division"
)

// Loops reports whether f has a loop.
func (f *Function) Loops() bool { return f.has(Repeat) }

// Numerical reports whether f keeps to numbers and the memory that holds them, and calls nothing slow of the library.
func (f *Function) Numerical() bool {
	for _, in := range f.Body {
		if in.Op == Call && in.Name != "" && !in.Quick {
			return false
		}
	}
	return !f.has(Host) && !f.has(Box) && !f.has(Lookup) && !f.has(Insert)
}

func (f *Function) has(op Op) bool {
	for _, in := range f.Body {
		if in.Op == op {
			return true
		}
	}
	return false
}
