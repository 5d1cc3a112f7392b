package engine

import (
	"context"
	"fmt"
	"slices"
	"strings"

	"github.com/alfven-go/alfven/engine/internal/check"
)

// evalInTurn runs the inputs of a saved script as the prompt did, and shows the values of all but the last.
func (s *Session) evalInTurn(ctx context.Context, name string, inputs []string) (Result, error) {
	last := len(inputs) - 1
	if last > 0 {
		if err := s.typeCheckInTurn(name, inputs); err != nil {
			return Result{}, err
		}
	}
	for _, input := range inputs[:last] {
		result, err := s.evalInput(ctx, name, input)
		if err == nil && result.Value != nil {
			err = s.show(name, result)
		}
		if err != nil {
			return Result{}, err
		}
	}
	return s.evalInput(ctx, name, inputs[last])
}

// typeCheckInTurn finds an error in a late input before the early ones have run.
func (s *Session) typeCheckInTurn(name string, inputs []string) error {
	var units []*check.Unit
	defer func() { s.forget(units) }()
	for _, input := range inputs {
		unit, faults := s.env.Check(name, input)
		if faults != nil {
			return refusal(faults...)
		}
		units = append(units, unit)
	}
	return nil
}

// forget undoes units that have not been run.
func (s *Session) forget(units []*check.Unit) {
	for _, unit := range slices.Backward(units) {
		unit.Abandon(0)
		s.noteMethods(unit)
	}
}

// show gives a picture to the host, and prints any other value.
func (s *Session) show(name string, result Result) (err error) {
	isPicture := false
	for media := range result.Value {
		isPicture = isPicture || strings.HasPrefix(media, "image/")
	}
	if isPicture {
		err = s.options.Host.Display("", result.Value)
	} else {
		_, err = fmt.Fprintln(s.options.Stdout, strings.TrimSuffix(string(result.Value["text/plain"]), "\n"))
	}
	if err == nil {
		return nil
	}
	fault := &Error{Message: err.Error(), Running: true, cause: err, returned: true}
	fault.Pos.Filename = name
	return fault
}
