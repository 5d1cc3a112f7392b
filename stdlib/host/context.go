package host

import "context"

type contextKey struct{}

// NewContext returns a context that carries h. Work that is given the context
// reports to h, whatever the host of the process is.
func NewContext(parent context.Context, h Host) context.Context {
	return context.WithValue(parent, contextKey{}, h)
}

// From returns the host that ctx carries. If it carries none, or is nil, that is [Current].
func From(ctx context.Context) Host {
	if ctx != nil {
		if h, ok := carriedBy(ctx); ok {
			return h
		}
	}
	return Current()
}

func carriedBy(ctx context.Context) (Host, bool) {
	h, ok := ctx.Value(contextKey{}).(Host)
	return h, ok
}
