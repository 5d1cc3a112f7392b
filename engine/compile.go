package engine

import (
	"cmp"

	"github.com/alfven-go/alfven/engine/internal/check"
	"github.com/alfven-go/alfven/engine/internal/lower"
)

// compile takes an input through the steps that come before running it.
func (s *Session) compile(name, source string) (*check.Unit, *lower.Program, error) {
	unit, faults := s.env.Check(name, source)
	if faults != nil {
		return nil, nil, refusal(faults...)
	}
	for _, warning := range unit.Warnings {
		s.options.Host.Warn(warning.Pos.String() + ": " + warning.Message)
	}
	config := lower.Config{Env: s.env, Machine: s.machine, Library: s.library.lookup, Stream: s.library.stream, Stderr: s.options.Stderr}
	program, fault := lower.Lower(config, unit)
	if fault == nil {
		fault = load(program)
	}
	if fault != nil {
		unit.Abandon(0)
		fault.Pos.Filename = cmp.Or(fault.Pos.Filename, name)
		return nil, nil, refusal(*fault)
	}
	return unit, program, nil
}
