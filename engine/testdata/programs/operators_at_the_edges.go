package main

import (
	"fmt"
	"hash/fnv"
	"math"
)

type integer interface {
	int | int8 | int16 | int32 | int64 | uint | uint8 | uint16 | uint32 | uint64 | uintptr
}

func digest(name string, results []string) {
	h := fnv.New64a()
	fmt.Fprint(h, results)
	fmt.Println(name, len(results), h.Sum64())
}

func integers[T integer]() {
	var edges []T
	for _, n := range []int64{0, 1, -1, 7, 64, 127, -128, 1<<15 - 1, -1 << 31, 1<<32 + 1<<8 + 1, 1<<53 + 1<<29 + 1, -1 << 63} {
		edges = append(edges, T(n))
	}
	var results []string
	for _, a := range edges {
		results = append(results, fmt.Sprint(-a, ^a, int8(a), uint16(a), int32(a), uint64(a), float32(a), float64(a), a<<3, a>>uint8(70)))
		for _, b := range edges {
			results = append(results, fmt.Sprint(a+b, a-b, a*b, a&b, a|b, a^b, a&^b, a < b, a <= b, a == b, a != b, a >= b, a > b, min(a, b), max(a, b)))
			if b != 0 {
				results = append(results, fmt.Sprint(a/b, a%b))
			}
			if b >= 0 {
				results = append(results, fmt.Sprint(a<<b, a>>b))
			}
		}
	}
	digest(fmt.Sprintf("%T", T(0)), results)
}

func floats[T float32 | float64]() {
	var edges []T
	for _, x := range []float64{0, math.Copysign(0, -1), 1, -2.5, 0.1, 1e-40, 3e38, math.Inf(1), math.Inf(-1), math.NaN()} {
		edges = append(edges, T(x))
	}
	var results []string
	for _, a := range edges {
		results = append(results, fmt.Sprint(-a, float32(a), float64(a), math.Abs(float64(a)), math.Sqrt(float64(a))))
		if a >= 0 && a < 100 {
			results = append(results, fmt.Sprint(int(a), int8(a), int16(a), int32(a), uint(a), uint8(a), uint16(a), uint32(a), uint64(a)))
		}
		for _, b := range edges {
			results = append(results, fmt.Sprint(a+b, a-b, a*b, a/b, a < b, a <= b, a == b, a != b, a >= b, a > b, !(a < b), min(a, b), max(a, b)))
		}
	}
	digest(fmt.Sprintf("%T", T(0)), results)
}

// Every product of these parts is exact.
func complexes[T complex64 | complex128]() {
	edges := []T{0, 1, 2i, 1 + 1i, -4 + 2i, 0.5 - 2i}
	var results []string
	for _, a := range edges {
		results = append(results, fmt.Sprint(-a, complex64(a), complex128(a)))
		for _, b := range edges {
			results = append(results, fmt.Sprint(a+b, a-b, a*b, a/b, a == b, a != b))
		}
	}
	digest(fmt.Sprintf("%T", T(0)), results)
}

func main() {
	integers[int]()
	integers[int8]()
	integers[int16]()
	integers[int32]()
	integers[int64]()
	integers[uint]()
	integers[uint8]()
	integers[uint16]()
	integers[uint32]()
	integers[uint64]()
	integers[uintptr]()
	floats[float32]()
	floats[float64]()
	complexes[complex64]()
	complexes[complex128]()
}
