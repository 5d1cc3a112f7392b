package store

import (
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strconv"
)

var digits = regexp.MustCompile(`\d+`)

// timeFrames gives numbered files their times, from 0. The interval lies between the nearest
// two numbers, so a frame that is missing leaves a gap, which is the doubt.
func timeFrames(entries []entry, interval float64) (doubt string, err error) {
	numbers, err := frameNumbers(entries)
	if err != nil {
		return "", err
	}
	sorted := slices.Sorted(slices.Values(numbers))
	step := sorted[len(sorted)-1] - sorted[0]
	for i := range sorted[1:] {
		step = min(step, sorted[i+1]-sorted[i])
	}
	if step == 0 && len(sorted) > 1 {
		return "", errors.New("two of its files have the same number")
	}
	for i := range sorted[1:] {
		if sorted[i+1]-sorted[i] != step && doubt == "" {
			doubt = fmt.Sprintf("the frames are numbered in steps of %d, but %d follows %d: the times leave a gap there", step, sorted[i+1], sorted[i])
		}
	}
	for i, number := range numbers {
		entries[i].Time = interval * float64(number-sorted[0]) / float64(max(step, 1))
	}
	return doubt, nil
}

// frameNumbers returns the number in each name. It is the first that differs among
// them. Any other that differs must keep in step with it, as that of a pair's second image does.
func frameNumbers(entries []entry) (numbers []int64, err error) {
	first := entries[0].Name
	// columns[k][i] is the kth number in the ith name.
	columns := make([][]int64, len(digits.FindAllString(first, -1)))
	for _, e := range entries {
		if digits.ReplaceAllString(e.Name, "0") != digits.ReplaceAllString(first, "0") {
			return nil, fmt.Errorf("the names %s and %s differ in more than a number, so their order is not known: narrow the pattern", first, e.Name)
		}
		for k, text := range digits.FindAllString(e.Name, -1) {
			n, _ := strconv.ParseInt(text, 10, 64) // Numbers that are too long come out the same, which is refused.
			columns[k] = append(columns[k], n)
		}
	}
	columns = slices.DeleteFunc(columns, func(column []int64) bool { return slices.Min(column) == slices.Max(column) })
	if len(columns) == 0 {
		return make([]int64, len(entries)), nil
	}
	for _, other := range columns[1:] {
		for i, n := range columns[0] {
			if other[i]-other[0] != n-columns[0][0] {
				return nil, fmt.Errorf("two numbers vary in names such as %s, so it is not known which counts the frames: narrow the pattern", entries[i].Name)
			}
		}
	}
	return columns[0], nil
}
