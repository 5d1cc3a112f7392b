// Package simd tells which vector instructions the kernels may use.
package simd

import "golang.org/x/sys/cpu"

// AVX2 reports whether the AVX2 and FMA kernels are built in and can run here.
var AVX2 = built && cpu.X86.HasAVX2 && cpu.X86.HasFMA

// AVX512 reports the same of the AVX-512 kernels. GODEBUG=cpu.avx512f=off turns them off.
var AVX512 = AVX2 && cpu.X86.HasAVX512F && cpu.X86.HasAVX512DQ
