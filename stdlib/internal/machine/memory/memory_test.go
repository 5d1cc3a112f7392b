package memory_test

import (
	"testing"

	"github.com/alfven-go/alfven/stdlib/internal/hosttest"
	"github.com/alfven-go/alfven/stdlib/internal/machine/memory"
)

func TestCheck(t *testing.T) {
	if err := memory.Check("a little", 1e6); err != nil {
		t.Error(err)
	}
	hosttest.WantError(t, memory.Check("the run", 3.5e15), "the run needs about 3.5 PB", "is free")
}
