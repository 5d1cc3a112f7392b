//go:build amd64 && unix && !noasm && !race

package vm

// The words of a frame that are used most stay in the processor's registers. They are
// written back whenever the machine stops or makes a call, and read again afterwards.

import (
	"maps"
	"slices"
)

// A pin holds the word at an offset of the frame in a register.
type pin struct {
	offset   uintptr
	register register
	isFloat  bool
	written  bool
}

// A usage is what a routine does with one word.
type usage struct {
	pin
	weight float64
	isInt  bool
}

// passesPerLoop is a guess at how often the body of a loop runs.
const passesPerLoop = 8

// weights estimates how often each instruction runs.
func weights(r *Routine) []float64 {
	w := slices.Repeat([]float64{1}, len(r.Code))
	for end := range r.Code {
		for i := end; r.Code[end].Op == Repeat && i >= r.index(r.Code[end].Target); i-- {
			w[i] *= passesPerLoop
		}
	}
	return w
}

// kinds tells how an instruction uses A, B and D: as an integer (i), a float (f), either (e) or not at all (-).
// A capital letter means that it is written.
func kinds(op Op) string {
	switch {
	case op == Move:
		return "Ee-"
	case op == Load:
		return "Ei-"
	case op == Store:
		return "ei-"
	case op == LoadFloat32, op == IntToFloat:
		return "Fi-"
	case op == StoreFloat32:
		return "fi-"
	case op == FloatToInt:
		return "If-"
	case op == Keep, StorePointer <= op && op <= Store32:
		return "ii-"
	case op == CheckNil, op == Call:
		return "-i-"
	case op < FloatAdd:
		return "Iii"
	case op < IfEqual:
		return "Fff"
	case op < IfFloatEqual:
		return "-ii"
	case op < Jump:
		return "-ff"
	}
	return "---"
}

// reach returns the bytes of the frame that an instruction uses as memory, and not as operands.
func reach(in *Instruction) (start, end uintptr) {
	switch {
	case !in.C.IsInFrame() || in.Op == Keep:
		return 0, 0
	case in.Op == IndexArray:
		return in.C.Offset, in.C.Offset + in.Size*in.Length
	case in.Op == IndexSlice:
		return in.C.Offset, in.C.Offset + 2*Word
	}
	return in.C.Offset &^ (Word - 1), in.C.Offset + 1
}

// usages returns what a routine does with each of the words that could be pinned, and how often it stops.
func usages(r *Routine) (words map[uintptr]*usage, stops float64) {
	words, stops = map[uintptr]*usage{}, 1
	for i, weight := range weights(r) {
		in := &r.Code[i]
		if in.Op == Call || in.Op == Service && !in.Rare {
			stops += weight
		}
		for k, o := range []Operand{in.A, in.B, in.D} {
			kind := kinds(in.Op)[k]
			if kind == '-' || !o.IsInFrame() || o.Offset < r.Locals || o.Offset >= r.Size {
				continue
			}
			if words[o.Offset] == nil {
				words[o.Offset] = &usage{pin: pin{offset: o.Offset}}
			}
			u := words[o.Offset]
			u.weight += weight
			u.written = u.written || kind < 'a'
			u.isInt = u.isInt || kind == 'i' || kind == 'I'
			u.isFloat = u.isFloat || kind == 'f' || kind == 'F'
		}
	}
	for i := range r.Code {
		if start, end := reach(&r.Code[i]); start < end {
			maps.DeleteFunc(words, func(offset uintptr, _ *usage) bool { return start <= offset && offset < end })
		}
	}
	return words, stops
}

// choosePins gives registers to the words that gain most from one.
func choosePins(r *Routine) (pins []pin) {
	words, stops := usages(r)
	ranked := slices.SortedFunc(maps.Values(words), func(a, b *usage) int {
		if a.weight == b.weight {
			return int(a.offset) - int(b.offset)
		} else if a.weight > b.weight {
			return -1
		}
		return 1
	})
	const registers = 16
	nextInt, nextFloat := r8, xmm2
	for _, u := range ranked {
		next := &nextInt
		if u.isFloat || !u.isInt { // What is only moved may as well be in an XMM register, of which there are more.
			u.isFloat, next = true, &nextFloat
		}
		usedAsBoth := u.isInt && u.isFloat
		if u.weight > 2*stops && !usedAsBoth && *next < registers {
			u.register = *next
			pins = append(pins, u.pin)
			*next++
		}
	}
	return pins
}
