//go:build !noasm

package simd

const built = true
