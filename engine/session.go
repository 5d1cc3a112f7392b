// Package engine runs Go scripts that use Alfven's library, with no compiler.
//
// A [Session] takes whole programs, and the short form: Go without package,
// import or func main, in which declarations and statements mix and a call's last
// error result may be left off. An input is type-checked, rewritten into the
// Go that the yaegi interpreter runs correctly, and run.
//
// A script has all the rights of the process. This is no sandbox.
package engine

import (
	"context"
	"os"
	"strings"
	"sync"

	"github.com/alfven-go/alfven/engine/internal/check"
	"github.com/alfven-go/alfven/engine/internal/lower"
	"github.com/alfven-go/alfven/engine/internal/machine"
	"github.com/alfven-go/alfven/stdlib/host"
)

// A Session runs inputs one after another, each seeing what the earlier ones defined.
//
// Only [Session.Interrupt] may be called while another method is running. Several
// sessions may run at once: each has its own host, and is interrupted alone.
type Session struct {
	options Options
	env     *check.Env
	machine *machine.Machine
	library *library

	mu     sync.Mutex
	cancel context.CancelFunc // of the input that is running
}

// NewSession returns a session in which nothing is defined.
func NewSession(options Options) *Session {
	if options.Stdin == nil {
		options.Stdin = os.Stdin
	}
	turn := new(sync.Mutex)
	options.Stdout, options.Stderr = serialize(options.Stdout, os.Stdout, turn), serialize(options.Stderr, os.Stderr, turn)
	if len(options.Args) == 0 {
		options.Args = []string{"alfven"}
	}
	if options.Host == nil {
		options.Host = host.Terminal{}
	}
	s := &Session{options: options}
	s.Reset()
	return s
}

// Reset forgets every definition, and stops the goroutines that inputs have left running.
func (s *Session) Reset() {
	if s.machine != nil {
		s.machine.Interrupt()
	}
	s.env = check.NewEnv()
	m := machine.New(s.env.Fset)
	m.Background = func(p *machine.Panic) {
		s.options.Host.Warn("a goroutine has stopped: " + failure(m, "", p).Error())
	}
	s.machine, s.library = m, newLibrary(s.options, m)
	s.library.useHost(s.options.Host) // for the goroutines that outlive an input
}

// Eval runs one input under a name, which positions use as their file name.
// Cancelling ctx interrupts it. Warnings go to the host. The error is an [*Error] or an [*ExitError].
//
// An input that is refused changes nothing. If one fails while running, the names
// that it defined again get back their earlier meanings; new names, and assignments, stay.
//
// Lines that read //alfven:input, which the prompt's :save writes, part a source into several inputs.
// They run in turn, and the values of all but the last are shown on the session's output.
func (s *Session) Eval(ctx context.Context, name, source string) (result Result, err error) {
	ctx, cancel := context.WithCancel(ctx)
	defer cancel()
	s.mu.Lock()
	s.cancel = cancel
	s.mu.Unlock()
	earlier := s.library.interrupted.Load()
	result, err = s.evalInTurn(ctx, name, check.Inputs(source))
	if s.library.interrupted.Load() != earlier {
		addHint(err, "step.Interrupted() returns the run as far as it got")
	}
	return result, err
}

func (s *Session) evalInput(ctx context.Context, name, source string) (Result, error) {
	unit, program, err := s.compile(name, source)
	if err != nil {
		return Result{}, err
	}
	defer s.library.useHost(s.options.Host)() // A script's own host.Use ends with its input.
	s.library.flags.nextInput()
	program.Link()
	s.noteMethods(unit)
	var shown []lower.Shown
	if p := s.machine.Do(ctx, func() { shown = program.Run() }); p != nil {
		restored := unit.Abandon(program.Undo())
		s.noteMethods(unit)
		err := failure(s.machine, name, p)
		if len(restored) > 0 {
			addHint(err, "since the input did not finish, these keep their earlier meanings: "+strings.Join(restored, ", "))
		}
		return Result{}, err
	}
	if len(shown) == 0 {
		return Result{}, nil
	}
	m, values := s.machine, new(Result) // A script that is left behind must not write to the results.
	if p := m.Do(ctx, func() { *values = display(m, shown) }); p != nil {
		return Result{}, failure(m, name, p)
	}
	return *values, nil
}

func (s *Session) noteMethods(unit *check.Unit) {
	if unit.AddsMethods {
		s.machine.MethodsChanged()
	}
}

// Check reports what Eval would refuse, and gives the host the same warnings. It runs and defines nothing.
func (s *Session) Check(name, source string) error {
	var units []*check.Unit
	defer func() { s.forget(units) }()
	for _, input := range check.Inputs(source) {
		unit, _, err := s.compile(name, input)
		if err != nil {
			return err
		}
		units = append(units, unit)
		s.noteMethods(unit)
	}
	return nil
}

// Interrupt stops the input that is running, if there is one. Any goroutine may call it.
func (s *Session) Interrupt() {
	s.mu.Lock()
	defer s.mu.Unlock()
	if s.cancel != nil {
		s.cancel()
	}
}

// Wait returns when the solves that an interrupted input left behind have stopped, or
// ctx is done. Eval does not wait for a long step to end; a program that is about to
// exit should, so that the solve can write its checkpoint.
func (s *Session) Wait(ctx context.Context) { s.machine.Wait(ctx) }
