package machine

import (
	"sync"
	"sync/atomic"

	"github.com/alfven-go/alfven/internal/ambient"
)

// handoffs pass a panic to the next function of the script that a goroutine enters, which
// may recover it. Func values have fixed parameters, so there is no other way.
type handoffs struct {
	open        atomic.Int32
	byGoroutine sync.Map
}

func (hs *handoffs) isOpen() bool { return hs.open.Load() > 0 }

func (hs *handoffs) offer(p *Panic) (withdraw func()) {
	id := ambient.GoroutineID()
	hs.byGoroutine.Store(id, p)
	hs.open.Add(1)
	return func() {
		if hs.byGoroutine.CompareAndDelete(id, p) {
			hs.open.Add(-1)
		}
	}
}

// take returns the panic that is on offer to this goroutine, or nil.
func (hs *handoffs) take() *Panic {
	if !hs.isOpen() {
		return nil
	}
	p, ok := hs.byGoroutine.LoadAndDelete(ambient.GoroutineID())
	if !ok {
		return nil
	}
	hs.open.Add(-1)
	return p.(*Panic)
}
