package engine

import (
	"fmt"
	"io"

	"github.com/alfven-go/alfven/engine/internal/check"
	"github.com/alfven-go/alfven/engine/internal/lower"
	"github.com/traefik/yaegi/interp"
)

// load has yaegi compile the functions of a program.
//
// Each input gets an interpreter of its own, since all state is the machine's: so
// an input costs the same however many came before. Each function is a file of its
// own, since yaegi walks the whole file for every call that a panic passes.
func load(program *lower.Program) (fault *check.Diagnostic) {
	var current lower.Function
	defer func() {
		if r := recover(); r != nil {
			fault = &check.Diagnostic{Message: fmt.Sprintf("Alfven cannot run %s, which is a fault of its own: %v", current.Code.Name, r)}
			if current.Code.Syntax != nil {
				fault.Pos = current.Code.Fset.Position(current.Code.Syntax.Pos())
			}
		}
	}()
	in := interp.New(interp.Options{Stdout: io.Discard, Stderr: io.Discard})
	err := in.Use(interp.Exports{"host/host": program.Symbols})
	imports := "import . \"host\"\n"
	for _, current = range program.Functions {
		if err == nil {
			_, err = in.Eval("package main\n" + imports + current.Source)
		}
		if imports = ""; err != nil {
			panic(err)
		}
	}
	compiled := in.Symbols("main")["main"]
	for _, f := range program.Functions {
		f.Code.Body = compiled[f.Name]
	}
	return nil
}
