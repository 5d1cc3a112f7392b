package host

import "github.com/alfven-go/alfven/stdlib/internal/machine/simd"

// Instructions names the vector instructions that the solvers use on this processor.
func Instructions() string {
	switch {
	case simd.AVX512:
		return "AVX-512"
	case simd.AVX2:
		return "AVX2 and FMA"
	}
	return "none (plain Go)"
}
