// Package allocation lends the library's check of free memory to the front ends, which cannot import it.
package allocation

// Check returns an error if what, needing so many bytes, cannot fit.
// The library's package memory sets it when the program starts.
var Check func(what string, bytes float64) error
