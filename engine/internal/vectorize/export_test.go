package vectorize

// Every fallback is worth a warning in the tests.
func init() { noticeable, share = 0, 1<<20 }
