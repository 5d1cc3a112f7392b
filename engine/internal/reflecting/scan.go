package reflecting

import (
	"fmt"
	"io"
	"reflect"

	"github.com/alfven-go/alfven/engine/internal/twin"
)

func scanTable() table {
	return table{
		"fmt.Fscan":   fmt.Fscan,
		"fmt.Fscanln": fmt.Fscanln,
		"fmt.Fscanf":  fmt.Fscanf,
		"fmt.Sscan":   fmt.Sscan,
		"fmt.Sscanln": fmt.Sscanln,
		"fmt.Sscanf":  fmt.Sscanf,
	}.adapted(scanTarget)
}

// Fscan is [fmt.Fscan] for a script's variables.
func Fscan(r io.Reader, a ...any) (int, error) { return fmt.Fscan(r, each(a, scanTarget)...) }

// Fscanln is [fmt.Fscanln] for a script's variables.
func Fscanln(r io.Reader, a ...any) (int, error) { return fmt.Fscanln(r, each(a, scanTarget)...) }

// Fscanf is [fmt.Fscanf] for a script's variables.
func Fscanf(r io.Reader, format string, a ...any) (int, error) {
	return fmt.Fscanf(r, format, each(a, scanTarget)...)
}

// A scanner is a script's Scan method.
type scanner func(fmt.ScanState, rune) error

func (s scanner) Scan(state fmt.ScanState, verb rune) error { return s(state, verb) }

func scanTarget(x any) any {
	x = twin.Of(x)
	if x == nil {
		return nil
	}
	scan := twin.Method[func(fmt.ScanState, rune) error](reflect.ValueOf(x), "Scan")
	if scan != nil {
		return scanner(scan)
	}
	return x
}
