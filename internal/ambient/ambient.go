// Package ambient gives a context to calls that take none. A script calls such
// things as fig.Show(), which must reach the host of the script's own session.
// So the engine runs a script's goroutines in a [Scope], which package host consults.
package ambient

import (
	"bytes"
	"context"
	"runtime"
	"sync"
	"sync/atomic"
)

// A Scope is a context that some goroutines share. The zero value holds [context.Background].
type Scope struct {
	ctx atomic.Pointer[context.Context]
}

var (
	scopes  sync.Map     // from a goroutine's ID to its *Scope
	running atomic.Int64 // calls of Run in progress
)

// Use makes ctx the scope's context, until restore is called.
func (s *Scope) Use(ctx context.Context) (restore func()) {
	previous := s.ctx.Swap(&ctx)
	return func() { s.ctx.Store(previous) }
}

// Run calls f with this goroutine in the scope. Goroutines that f starts are in none.
func (s *Scope) Run(f func()) {
	running.Add(1)
	defer running.Add(-1)
	id := GoroutineID()
	outer, nested := scopes.Swap(id, s)
	if nested {
		defer scopes.Store(id, outer)
	} else {
		defer scopes.Delete(id)
	}
	f()
}

// Context returns the context of this goroutine's scope, or else [context.Background].
// While any scope is in use it walks the stack, so keep it out of loops.
func Context() context.Context {
	if running.Load() == 0 {
		return context.Background()
	}
	scope, found := scopes.Load(GoroutineID())
	if !found {
		return context.Background()
	}
	ctx := scope.(*Scope).ctx.Load()
	if ctx == nil {
		return context.Background()
	}
	return *ctx
}

// GoroutineID returns the 7 of the "goroutine 7" with which a stack dump starts.
// No two goroutines ever have the same.
func GoroutineID() string {
	dump := make([]byte, 32)
	dump = dump[:runtime.Stack(dump, false)]
	id, _, _ := bytes.Cut(bytes.TrimPrefix(dump, []byte("goroutine ")), []byte(" "))
	return string(id)
}
