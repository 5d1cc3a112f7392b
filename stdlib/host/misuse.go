package host

import "fmt"

// Misuse is the error that the library panics with when it is called wrongly:
// too few points, shapes that differ. What can fail in a correct program, such
// as a solve or a file, is returned as an error instead.
type Misuse struct{ cause error }

// Misusef returns a Misuse with a message formatted as by [fmt.Errorf].
func Misusef(format string, args ...any) Misuse {
	return Misuse{fmt.Errorf(format, args...)}
}

func (m Misuse) Error() string { return fmt.Sprint(m.cause) }

// Unwrap returns the cause.
func (m Misuse) Unwrap() error { return m.cause }

// Catch, when deferred, turns a panic with a Misuse into the error *err.
// Other panics go on.
func Catch(err *error) {
	switch r := recover().(type) {
	case nil:
	case Misuse:
		*err = r
	default:
		panic(r)
	}
}
