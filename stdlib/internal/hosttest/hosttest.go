// Package hosttest has what the library's tests share: a host that records,
// and checks of errors.
package hosttest

import (
	"flag"
	"strings"
	"testing"

	"github.com/alfven-go/alfven/stdlib/host"
	"github.com/alfven-go/alfven/stdlib/internal/machine/simd"
)

var thorough = flag.Bool("thorough", false, "also run the slow cases")

// Cases returns the quick cases of a test, and with the flag -thorough the slow ones too.
func Cases[T any](quick []T, slow ...T) []T {
	if *thorough {
		return append(quick, slow...)
	}
	return quick
}

// A Recorder is a host that keeps warnings, and interrupts on request.
type Recorder struct {
	host.Terminal
	Warnings []string
	Stop     bool
}

// Use makes a new Recorder the host for the rest of the test.
func Use(t testing.TB) *Recorder {
	r := &Recorder{}
	t.Cleanup(host.Use(r))
	return r
}

// Warn keeps the message.
func (r *Recorder) Warn(message string) { r.Warnings = append(r.Warnings, message) }

// BesidesResolution returns the warnings, except those of a grid that is too coarse. It
// serves tests of other matters, which keep their grids small to be quick.
func (r *Recorder) BesidesResolution() (others []string) {
	for _, w := range r.Warnings {
		if !strings.Contains(w, "the grid does not resolve") {
			others = append(others, w)
		}
	}
	return others
}

// Begin returns the recorder as the task.
func (r *Recorder) Begin(string) host.Task { return r }

// Progress does nothing.
func (r *Recorder) Progress(float64) {}

// Interrupted reports whether Stop is set.
func (r *Recorder) Interrupted() bool { return r.Stop }

// End does nothing.
func (r *Recorder) End() {}

// WantError fails the test unless err mentions all the words.
func WantError(t testing.TB, err error, words ...string) {
	t.Helper()
	for _, w := range words {
		if err == nil || !strings.Contains(err.Error(), w) {
			t.Errorf("got the error %v, want one with %q", err, w)
		}
	}
}

// WantMisuse fails the test unless f panics with a host.Misuse that mentions all the words.
func WantMisuse(t testing.TB, f func(), words ...string) {
	t.Helper()
	WantError(t, func() (err error) {
		defer host.Catch(&err)
		f()
		return nil
	}(), words...)
}

// Must returns a function's result, and panics with its error.
func Must[T any](v T, err error) T {
	if err != nil {
		panic(err)
	}
	return v
}

// EachKernel runs f with each set of vector instructions that this build and processor have.
func EachKernel(t *testing.T, f func(t *testing.T)) {
	avx2, avx512 := simd.AVX2, simd.AVX512
	defer func() { simd.AVX2, simd.AVX512 = avx2, avx512 }()
	if avx512 {
		t.Run("AVX-512", f)
	}
	if simd.AVX512 = false; avx2 {
		t.Run("AVX2", f)
	}
	simd.AVX2 = false
	t.Run("Go", f)
}
