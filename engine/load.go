package engine

import (
	"slices"

	"github.com/alfven-go/alfven/engine/internal/check"
	"github.com/alfven-go/alfven/engine/internal/interpret"
	"github.com/alfven-go/alfven/engine/internal/lower"
	"github.com/alfven-go/alfven/engine/internal/machine"
)

// load gives yaegi those functions of a program that start there. The others are compiled when they are first called.
func load(program *lower.Program) *check.Diagnostic {
	isFast := func(code *machine.Code) bool { return !code.StartsInterpreted() }
	if fault := interpret.Load(slices.DeleteFunc(slices.Clone(program.Functions), isFast)); fault != nil {
		return &check.Diagnostic{Pos: fault.Code.Position(), Message: fault.Error()}
	}
	return nil
}
