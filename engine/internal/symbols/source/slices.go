//go:build ignore

// Package slices stands in for Go's package of that name.
package slices

import (
	"cmp"
	"iter"
	"sort"
)

func Equal[S ~[]E, E comparable](s1, s2 S) bool {
	return EqualFunc(s1, s2, func(a, b E) bool { return a == b })
}

func EqualFunc[S1 ~[]E1, S2 ~[]E2, E1, E2 any](s1 S1, s2 S2, eq func(E1, E2) bool) bool {
	same := len(s1) == len(s2)
	for i := 0; same && i < len(s1); i++ {
		same = eq(s1[i], s2[i])
	}
	return same
}

func Compare[S ~[]E, E cmp.Ordered](s1, s2 S) int { return CompareFunc(s1, s2, cmp.Compare[E]) }

func CompareFunc[S1 ~[]E1, S2 ~[]E2, E1, E2 any](s1 S1, s2 S2, compare func(E1, E2) int) int {
	for i := range min(len(s1), len(s2)) {
		if order := compare(s1[i], s2[i]); order != 0 {
			return order
		}
	}
	return cmp.Compare(len(s1), len(s2))
}

func Index[S ~[]E, E comparable](s S, v E) int { return IndexFunc(s, func(e E) bool { return e == v }) }

func IndexFunc[S ~[]E, E any](s S, f func(E) bool) int {
	for i, e := range s {
		if f(e) {
			return i
		}
	}
	return -1
}

func Contains[S ~[]E, E comparable](s S, v E) bool { return Index(s, v) != -1 }

func ContainsFunc[S ~[]E, E any](s S, f func(E) bool) bool { return IndexFunc(s, f) != -1 }

func Insert[S ~[]E, E any](s S, i int, v ...E) S { return Replace(s, i, i, v...) }

func Delete[S ~[]E, E any](s S, i, j int) S { return Replace(s, i, j) }

func Replace[S ~[]E, E any](s S, i, j int, v ...E) S {
	_ = s[i:j:len(s)]
	result := append(s[:i], append(Clone(v), s[j:]...)...)
	if len(result) < len(s) {
		clear(s[len(result):])
	}
	return result
}

func DeleteFunc[S ~[]E, E any](s S, del func(E) bool) S {
	kept := s[:0]
	for _, e := range s {
		if !del(e) {
			kept = append(kept, e)
		}
	}
	clear(s[len(kept):])
	return kept
}

func Clone[S ~[]E, E any](s S) S { return append(Clip(s[:0]), s...) }

func Compact[S ~[]E, E comparable](s S) S { return CompactFunc(s, func(a, b E) bool { return a == b }) }

func CompactFunc[S ~[]E, E any](s S, eq func(E, E) bool) S {
	var previous E
	started := false
	return DeleteFunc(s, func(e E) bool {
		repeated := started && eq(e, previous)
		previous, started = e, true
		return repeated
	})
}

func Grow[S ~[]E, E any](s S, n int) S {
	if n < 0 {
		panic("cannot be negative")
	}
	if len(s)+n <= cap(s) {
		return s
	}
	return append(s[:cap(s)], make(S, len(s)+n-cap(s))...)[:len(s)]
}

func Clip[S ~[]E, E any](s S) S { return s[0:len(s):len(s)] }

func Reverse[S ~[]E, E any](s S) {
	last := len(s) - 1
	for i := range len(s) / 2 {
		s[i], s[last-i] = s[last-i], s[i]
	}
}

func Concat[S ~[]E, E any](slices ...S) (all S) {
	n := 0
	for _, part := range slices {
		n += len(part)
	}
	all = Grow(all, n)
	for _, part := range slices {
		all = append(all, part...)
	}
	return all
}

func Repeat[S ~[]E, E any](x S, count int) S {
	if count < 0 {
		panic("cannot be negative")
	}
	all := make(S, 0, count*len(x))
	for range count {
		all = append(all, x...)
	}
	return all
}

func Sort[S ~[]E, E cmp.Ordered](x S) {
	switch x := any([]E(x)).(type) {
	case []float64:
		sort.Float64s(x)
	case []int:
		sort.Ints(x)
	case []string:
		sort.Strings(x)
	case []E:
		SortFunc(x, cmp.Compare[E])
	}
}

// SortFunc leaves equal elements as Go does, since sort.Slice has the same algorithm.
func SortFunc[S ~[]E, E any](x S, compare func(a, b E) int) {
	sort.Slice(x, func(i, j int) bool { return compare(x[i], x[j]) < 0 })
}

func SortStableFunc[S ~[]E, E any](x S, compare func(a, b E) int) {
	sort.SliceStable(x, func(i, j int) bool { return compare(x[i], x[j]) < 0 })
}

func IsSorted[S ~[]E, E cmp.Ordered](x S) bool { return IsSortedFunc(x, cmp.Compare[E]) }

func IsSortedFunc[S ~[]E, E any](x S, compare func(a, b E) int) bool {
	return sort.SliceIsSorted(x, func(i, j int) bool { return compare(x[i], x[j]) < 0 })
}

func fold[S ~[]E, E any](name string, x S, choose func(best, e E) E) E {
	if len(x) == 0 {
		panic("slices." + name + ": empty list")
	}
	best := x[0]
	for _, e := range x[1:] {
		best = choose(best, e)
	}
	return best
}

func Min[S ~[]E, E cmp.Ordered](x S) E { return fold("Min", x, func(a, b E) E { return min(a, b) }) }

func Max[S ~[]E, E cmp.Ordered](x S) E { return fold("Max", x, func(a, b E) E { return max(a, b) }) }

func MinFunc[S ~[]E, E any](x S, compare func(a, b E) int) E {
	return fold("MinFunc", x, func(best, e E) E {
		if compare(e, best) < 0 {
			return e
		}
		return best
	})
}

func MaxFunc[S ~[]E, E any](x S, compare func(a, b E) int) E {
	return fold("MaxFunc", x, func(best, e E) E {
		if compare(e, best) > 0 {
			return e
		}
		return best
	})
}

func BinarySearch[S ~[]E, E cmp.Ordered](x S, target E) (int, bool) {
	return BinarySearchFunc(x, target, cmp.Compare[E])
}

func BinarySearchFunc[S ~[]E, E, T any](x S, target T, compare func(E, T) int) (int, bool) {
	at := sort.Search(len(x), func(i int) bool { return compare(x[i], target) >= 0 })
	return at, at < len(x) && compare(x[at], target) == 0
}

func All[S ~[]E, E any](s S) iter.Seq2[int, E] {
	return func(more func(int, E) bool) {
		for i := 0; i < len(s) && more(i, s[i]); i++ {
		}
	}
}

func Backward[S ~[]E, E any](s S) iter.Seq2[int, E] {
	return func(more func(int, E) bool) {
		for n := len(s); n > 0 && more(n-1, s[n-1]); n-- {
		}
	}
}

func Values[S ~[]E, E any](s S) iter.Seq[E] {
	return func(more func(E) bool) {
		for i := 0; i < len(s) && more(s[i]); i++ {
		}
	}
}

func AppendSeq[S ~[]E, E any](s S, seq iter.Seq[E]) S {
	seq(func(e E) bool {
		s = append(s, e)
		return true
	})
	return s
}

func Collect[E any](seq iter.Seq[E]) []E { return AppendSeq[[]E](nil, seq) }

func Sorted[E cmp.Ordered](seq iter.Seq[E]) []E {
	all := Collect(seq)
	Sort(all)
	return all
}

func SortedFunc[E any](seq iter.Seq[E], compare func(E, E) int) []E {
	all := Collect(seq)
	SortFunc(all, compare)
	return all
}

func SortedStableFunc[E any](seq iter.Seq[E], compare func(E, E) int) []E {
	all := Collect(seq)
	SortStableFunc(all, compare)
	return all
}

func Chunk[S ~[]E, E any](s S, n int) iter.Seq[S] {
	if n < 1 {
		panic("cannot be less than 1")
	}
	return func(more func(S) bool) {
		for rest := s; len(rest) > 0; {
			size := min(n, len(rest))
			if !more(Clip(rest[:size])) {
				break
			}
			rest = rest[size:]
		}
	}
}
