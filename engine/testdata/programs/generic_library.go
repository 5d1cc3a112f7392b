package main

import (
	"cmp"
	"fmt"
	"iter"
	"maps"
	"math"
	"slices"
	"strings"
)

type Pair[K comparable, V any] struct {
	Key   K
	Value V
}

func (p Pair[K, V]) String() string { return fmt.Sprint(p.Key, "=", p.Value) }

type Number interface{ ~int | ~float32 | ~float64 }

func Mean[T Number](xs ...T) T {
	type acc struct{ sum T }
	var a acc
	for _, x := range xs {
		a.sum += x
	}
	return a.sum / T(len(xs)) * T(3) / 2
}

func Map[A, B any](seq iter.Seq[A], f func(A) B) iter.Seq[B] {
	return func(yield func(B) bool) {
		for a := range seq {
			if !yield(f(a)) {
				return
			}
		}
	}
}

func Join[T fmt.Stringer](xs []T) (s string) {
	for _, x := range xs {
		s += x.String()
	}
	return s
}

func find(rows [][]int, want int) (int, int) {
rows:
	for i, row := range slices.All(rows) {
		for j, v := range slices.Backward(row) {
			if v < 0 {
				continue rows
			}
			if v == want {
				return i, j
			}
		}
	}
	return -1, -1
}

func main() {
	fmt.Println(Mean(1, 2), Mean(1, 2.0), Mean[float32](0.1, 0.3), Join([]Pair[string, int]{{"a", 1}}), Pair[int, []Pair[int, bool]]{1, []Pair[int, bool]{{}}})
	fmt.Printf("%T\n", Pair[string, float64]{})
	fmt.Println(slices.Collect(Map(strings.SplitSeq("a,bb", ","), func(s string) int { return len(s) })))
	fmt.Println(find([][]int{{5, -1}, {1, 5, 2}}, 5))

	var pairs []Pair[int, int]
	for i := range 60 {
		pairs = append(pairs, Pair[int, int]{i * 7 % 5, i})
	}
	stable := slices.Clone(pairs)
	byKey := func(a, b Pair[int, int]) int { return cmp.Compare(a.Key, b.Key) }
	slices.SortFunc(pairs, byKey)
	slices.SortStableFunc(stable, byKey)
	fmt.Println(pairs, stable[:4], slices.MaxFunc(pairs, byKey), slices.IsSortedFunc(pairs, byKey))

	x := []float64{3, math.NaN(), 1, 1, 2}
	fmt.Println(slices.Max(x), slices.Index(x, 1), slices.Contains(x, x[1]), slices.Equal(x, x), slices.Compare(x, x[:2]))
	slices.Sort(x)
	fmt.Println(slices.BinarySearch(x, 2))
	y := slices.Compact(x)
	fmt.Println(x, y, len(y))
	y = slices.Insert(y, 1, 8)
	fmt.Println(x, slices.Concat(y, y[:1]), slices.Repeat(y[:2], 2), slices.Collect(slices.Chunk(y, 2)))
	y = slices.Delete(y, 0, 2)
	slices.Reverse(y)
	fmt.Println(x, y, slices.Clone([]int(nil)) == nil, cap(slices.Grow(y, 10)) >= 13)

	m := map[string]int{"b": 2, "a": 1, "c": 3}
	n := maps.Clone(m)
	maps.DeleteFunc(n, func(_ string, v int) bool { return v > 2 })
	fmt.Println(slices.Sorted(maps.Keys(m)), slices.Sorted(maps.Values(n)), maps.Equal(m, n), cmp.Or(0, 4, 5))
}
