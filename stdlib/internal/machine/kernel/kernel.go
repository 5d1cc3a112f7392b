// Package kernel holds the hot loops of the solvers. Each has a plain Go form,
// and on amd64 vector forms that asmgen generates. The vector
// forms check no bounds, and read the structs here by offset.
package kernel

//go:generate go run -C ../asmgen . kernel
