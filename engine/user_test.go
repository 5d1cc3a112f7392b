package engine_test

import (
	"context"
	"errors"
	"fmt"
	"strings"
	"sync"
	"testing"

	"github.com/alfven-go/alfven/engine"
	"github.com/alfven-go/alfven/stdlib/host"
)

// A user types cells into a session, and is its host.
type user struct {
	*engine.Session
	t           *testing.T
	out, errOut strings.Builder
	cells       int
	working     func() // called when long work makes progress

	mu       sync.Mutex
	warnings []string
}

func newUser(t *testing.T, args ...string) *user {
	u := &user{t: t, working: func() {}}
	u.Session = engine.NewSession(engine.Options{
		Stdin: strings.NewReader("12 apples\nsecond line\n"), Stdout: &u.out, Stderr: &u.errOut, Args: args, Host: u,
	})
	t.Cleanup(u.Reset)
	return u
}

func (u *user) Begin(string) host.Task             { return u }
func (u *user) Progress(float64)                   { u.working() }
func (u *user) Interrupted() bool                  { return false }
func (u *user) End()                               {}
func (u *user) Display(string, host.Content) error { return nil }

func (u *user) Warn(message string) {
	u.mu.Lock()
	defer u.mu.Unlock()
	u.warnings = append(u.warnings, message)
}

func (u *user) eval(source string) (engine.Result, error) {
	u.cells++
	return u.Eval(context.Background(), fmt.Sprint("c", u.cells), source)
}

// run evaluates cells that must succeed, and returns the text of the last one's value.
func (u *user) run(cells ...string) (shown string) {
	u.t.Helper()
	for _, cell := range cells {
		result, err := u.eval(cell)
		if err != nil {
			u.t.Fatalf("%.200s\nfailed: %v", cell, err)
		}
		shown = string(result.Value["text/plain"])
	}
	return shown
}

func (u *user) expect(cell, want string) {
	u.t.Helper()
	if got := u.run(cell); got != want {
		u.t.Errorf("%s\nshows %q, want %q", cell, got, want)
	}
}

// fail evaluates a cell whose error must contain want.
func (u *user) fail(cell, want string) {
	u.t.Helper()
	_ = u.failure(cell, want)
}

// failure is fail, and returns the error.
func (u *user) failure(cell, want string) *engine.Error {
	u.t.Helper()
	_, err := u.eval(cell)
	fault, ok := errors.AsType[*engine.Error](err)
	if !ok {
		u.t.Fatalf("%.200s\ngave %v, want an error with %q", cell, err, want)
	}
	if !strings.Contains(fault.Error(), want) {
		u.t.Errorf("%.200s\n got %v\nwant %s", cell, fault, want)
	}
	return fault
}
