package fast

// The collector may run between any two instructions. So a pointer must stay where
// the collector sees it until it has been put in another such place.

import (
	"reflect"
	"slices"

	"github.com/alfven-go/alfven/engine/internal/fast/internal/vm"
	"github.com/alfven-go/alfven/engine/internal/ir"
)

// maxPieces is the number of loads and stores beyond which a value is moved by a service.
const maxPieces = 16

// pieceOps holds, by size, the instructions that move part of a value.
var pieceOps = map[uintptr]struct{ load, store vm.Op }{
	1: {vm.LoadUint8, vm.Store8},
	2: {vm.LoadUint16, vm.Store16},
	4: {vm.LoadUint32, vm.Store32},
}

func (c *compiler) assign(to, from ir.Operand) {
	if zero, ok := from.(*ir.Zero); ok && zero.Needless {
		return
	}
	source := c.locate(from)
	c.move(c.locate(to), source, vm.ShapeOf(to.Type()))
}

// move copies a value.
func (c *compiler) move(to, from place, shape *vm.Shape) {
	piece := uintptr(shape.Type.Align())
	pieces := shape.Size / piece
	switch {
	case pieces > maxPieces:
		c.moveLarge(to, from, shape)
		return
	case pieces > 1 && !from.isDirect() && !to.isDirect() || len(shape.Pointers) > 1 && !from.isDirect():
		// The two may overlap, or what is overwritten may be all that keeps the source alive.
		spare := c.block(shape).place()
		c.movePieces(spare, from, shape, piece)
		from = spare
	}
	c.movePieces(to, from, shape, piece)
}

func (c *compiler) movePieces(to, from place, shape *vm.Shape, piece uintptr) {
	if shape.Size > piece && shape.Pointers != nil { // One of the pointers may be the base of either.
		to, from = c.settled(to), c.settled(from)
	}
	kind := classOf(shape.Type)
	mark := c.words[kind].busy
	for at := uintptr(0); at < shape.Size; at += piece {
		switch {
		case piece < vm.Word:
			part := c.scratch(integers)
			c.emit(access(pieceOps[piece].load, part, from.plus(at)))
			c.emit(access(pieceOps[piece].store, part, to.plus(at)))
		case !slices.Contains(shape.Pointers, at):
			c.moveWord(to.plus(at), from.plus(at), kind)
		}
		c.words[kind].busy = mark
	}
	for _, at := range shape.Pointers { // These come last, for the source's sake.
		c.putPointer(to.plus(at), c.word(from.plus(at), integers))
	}
}

// classOf returns floats for a type of which every word is one.
func classOf(t reflect.Type) class {
	switch t.Kind() {
	case reflect.Float64, reflect.Complex128:
		return floats
	case reflect.Array:
		return classOf(t.Elem())
	case reflect.Struct:
		for field := range t.Fields() {
			if classOf(field.Type) != floats {
				return integers
			}
		}
		return floats
	}
	return integers
}

// settled returns p with a base that no store changes.
func (c *compiler) settled(p place) place {
	if !p.isDirect() && !slices.Contains(c.words[integers].all, p.base) {
		base := c.scratch(integers)
		c.emit(vm.Instruction{Op: vm.Move, A: base, B: p.base})
		p.base = base
	}
	return p
}

// moveWord copies a word that is no pointer.
func (c *compiler) moveWord(to, from place, kind class) {
	if to.isDirect() && !from.isDirect() {
		c.emit(access(vm.Load, to.start, from))
	} else {
		c.putWord(to, c.word(from, kind))
	}
}

func (c *compiler) putWord(to place, word vm.Operand) {
	switch {
	case !to.isDirect():
		c.emit(access(vm.Store, word, to))
	case to.start != word:
		c.emit(vm.Instruction{Op: vm.Move, A: to.start, B: word})
	}
}

func (c *compiler) putPointer(to place, pointer vm.Operand) {
	if !to.inFrame {
		c.emit(access(vm.StorePointer, pointer, to))
		return
	}
	c.emit(access(vm.Keep, pointer, to))
	c.putWord(to, pointer)
}

func (c *compiler) storePointer(to ir.Operand, pointer vm.Operand) {
	c.putPointer(c.locate(to), pointer)
}

func (c *compiler) moveLarge(to, from place, shape *vm.Shape) {
	c.service(func(t *vm.Thread) {
		if to.inFrame {
			shape.CopyToFrame(t, to.address(t), from.address(t))
		} else {
			shape.CopyToHeap(to.address(t), from.address(t))
		}
		t.Machine.Poll(nil)
	})
}
