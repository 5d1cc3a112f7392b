package engine

import (
	"context"
	"errors"
	"testing"

	"github.com/alfven-go/alfven/stdlib/host"
)

type deafHost struct {
	host.Terminal
	t *testing.T
}

func (h deafHost) Warn(message string) { h.t.Errorf("warned of %s", message) }

func (h deafHost) Display(_ string, content host.Content) error {
	h.t.Errorf("shown %s", content["text/plain"])
	return nil
}

// Compiled code, such as that which renders a figure, cannot be stopped.
func TestAStaleRedrawInCompiledCodeShowsNothing(t *testing.T) {
	h := sessionHost{deafHost{t: t}, NewSession(Options{}).library}
	wanted, cancel := context.WithCancel(t.Context())
	resume, ended := make(chan struct{}), make(chan struct{})
	err := h.redraw(t.Context(), wanted, func() error {
		defer close(ended)
		cancel()
		<-resume
		host.Warnf("a stale doubt")
		return host.Show(host.Markdown("a stale figure"))
	})
	if !errors.Is(err, host.ErrInterrupted) {
		t.Errorf("got %v", err)
	}
	err = h.redraw(t.Context(), t.Context(), func() error {
		close(resume)
		<-ended
		return nil
	})
	if err != nil {
		t.Errorf("the next call got %v", err)
	}
}
