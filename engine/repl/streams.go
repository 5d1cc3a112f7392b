package repl

import (
	"fmt"
	"io"
	"os"
	"sync"

	"github.com/alfven-go/alfven/engine"
	"github.com/alfven-go/alfven/engine/repl/internal/screen"
	"github.com/alfven-go/alfven/stdlib/host"
)

// sessionOptions connects a session to the prompt's streams. Warnings go where errors do.
func sessionOptions(o Options) engine.Options {
	session := engine.Options{Stdin: o.Stdin, Stdout: o.Stdout, Stderr: o.Stderr, Args: []string{"alfven"}}
	if o.Stderr == nil || o.Stderr == os.Stderr {
		return session
	}
	turn := new(sync.Mutex) // Any of a script's goroutines may warn, and the two streams may be one.
	session.Stderr = lockedWriter{o.Stderr, turn}
	if o.Stdout != nil {
		session.Stdout = lockedWriter{o.Stdout, turn}
	}
	session.Host = warningsTo{host.Terminal{}, session.Stderr}
	return session
}

// withPictures connects a session to a terminal that shows pictures.
func withPictures(session engine.Options, s *screen.Screen) engine.Options {
	session.Stdout = s.Stdout
	if session.Host == nil {
		session.Stderr, session.Host = s.Stderr, s
	} else {
		session.Host = warningsTo{s, session.Stderr}
	}
	return session
}

// warningsTo is a host, but for its warnings.
type warningsTo struct {
	host.Host
	w io.Writer
}

func (h warningsTo) Warn(message string) { fmt.Fprintln(h.w, "warning:", message) }

type lockedWriter struct {
	w    io.Writer
	turn *sync.Mutex
}

func (l lockedWriter) Write(p []byte) (int, error) {
	l.turn.Lock()
	defer l.turn.Unlock()
	return l.w.Write(p)
}
