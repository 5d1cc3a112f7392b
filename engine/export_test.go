package engine

import "github.com/alfven-go/alfven/engine/internal/machine"

// Force makes the session run every function in one way, until it is reset.
func (s *Session) Force(tier machine.Tier) { s.machine.Tier = tier }
