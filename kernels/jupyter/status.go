package jupyter

import "sync"

// A status tells clients whether the kernel is at work. A server believes the last
// status that it has heard, whatever request that was for, and culls idle kernels.
// So a request that is answered during another is not called idle until both are done.
type status struct {
	publish func(parent *request, kind string, content any)

	mu       sync.Mutex
	inHand   int
	answered []*request // but not yet called idle
}

func (s *status) begin(r *request) {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.inHand++
	s.publish(r, "status", object{"execution_state": "busy"})
}

func (s *status) end(r *request) {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.inHand--
	s.answered = append(s.answered, r)
	if s.inHand > 0 && r.kind != "shutdown_request" {
		return
	}
	for _, answered := range s.answered {
		s.publish(answered, "status", object{"execution_state": "idle"})
	}
	s.answered = nil
}
