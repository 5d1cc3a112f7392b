package table

import (
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/alfven-go/alfven/stdlib/internal/machine/memory"
	"github.com/alfven-go/alfven/stdlib/store/internal/roles"
)

// This file finds times that have no column: in a note, or in the names of the columns.

const decimalNumber = `([-+]?(?:\d+\.?\d*|\.\d+)(?:[eEdD][-+]?\d+)?)`

var (
	// As in "t = 0.5", and Athena's "data at time=1.0e-01  cycle=3"; but not "exposure time = 0.1" or "Time: 10:30".
	timeNote = regexp.MustCompile(`(?:^|[,;]|\s\s|\bat\s|(?i:simulation|solution|physical)\s)\s*(?:t|(?i:time))\s*[=:]\s*` +
		decimalNumber + `(?:$|[,;](?:\s|$)|\s+(?:s\b|\w+\s*[=:]|$))`)
	// BATS-R-US and VAC give the step, the time, and the numbers of dimensions, constants and variables.
	stepLine = regexp.MustCompile(`^\s*\d+\s+` + decimalNumber + `\s+-?[123]\s+\d+\s+\d+\s*$`)
	// COMSOL's "u (m/s) @ t=0.5", which other parameters may precede or follow.
	timeInName = regexp.MustCompile(`^(.*@.*?)\b(?:t|Time)=` + decimalNumber + `((?:[,;].*)?)$`)
)

// timeIn returns the time that a note gives.
func timeIn(text string, pattern *regexp.Regexp) (time float64, ok bool) {
	m := pattern.FindStringSubmatch(text)
	if m == nil {
		return 0, false
	}
	time, _, ok = parseNumber(m[1], 0)
	return time, ok
}

// noteTime takes the time, if a note gives one, for the rows that follow.
func (t *Table) noteTime(text string, pattern *regexp.Regexp) {
	if time, ok := timeIn(text, pattern); ok && (t.notes != nil || len(t.lines) == 0) {
		t.notes = append(t.notes, timedRows{len(t.lines), time})
	}
}

// timedRows are those from the first on, until the next note.
type timedRows struct {
	first int
	time  float64
}

// notedTimes returns the time of each row.
func (t *Table) notedTimes() []float64 {
	times := make([]float64, len(t.lines))
	end := len(times)
	for _, note := range slices.Backward(t.notes) {
		for row := note.first; row < end; row++ {
			times[row] = note.time
		}
		end = note.first
	}
	return times
}

// splitTime returns a name without the time in it.
func splitTime(name string) (rest string, time float64, ok bool) {
	m := timeInName.FindStringSubmatch(name)
	if m == nil {
		return name, 0, false
	}
	time, _, ok = parseNumber(m[2], 0)
	return m[1] + m[3], time, ok
}

// A history is the columns that hold one quantity, and their times.
type history struct {
	columns []int
	times   []float64
}

// findHistories returns that of each component, if their names hold the same times and the user has not picked one.
func findHistories(names []string, components []int, c roles.Choice) (histories []history, err error) {
	picksColumn := func(name string) bool {
		_, err := strconv.Atoi(name)
		return err == nil || strings.Contains(name, "@")
	}
	if names == nil || slices.ContainsFunc(c.Components, picksColumn) {
		return nil, nil
	}
	for _, component := range components {
		quantity, _, _ := splitTime(names[component])
		var h history
		for i, name := range names {
			if rest, time, ok := splitTime(name); ok && rest == quantity {
				h.columns, h.times = append(h.columns, i), append(h.times, time)
			}
		}
		if histories = append(histories, h); !slices.Equal(h.times, histories[0].times) {
			return nil, fmt.Errorf("%.40q and %.40q are not given at the same times", names[components[0]], names[component])
		}
	}
	if histories[0].times == nil {
		return nil, nil
	}
	return histories, nil
}

// stackHistories gives each time rows of its own, and returns the time of each row.
func (t *Table) stackHistories() (times []float64, err error) {
	histories, rows := t.layout.histories, len(t.lines)
	count := len(histories[0].times)
	if err := memory.Check("the table", 16*float64(rows)*float64(count)*float64(len(t.roles.All())+2)); err != nil {
		return nil, err
	}
	for _, i := range slices.Concat(t.roles.Indices, t.roles.Coordinates, t.roles.Masks) {
		t.column(i).values = slices.Repeat(t.column(i).values, count)
	}
	for _, h := range histories {
		first := t.column(h.columns[0])
		for _, i := range h.columns[1:] {
			first.values = append(first.values, t.column(i).values...)
			t.column(i).values = nil
		}
	}
	for _, time := range histories[0].times {
		times = append(times, slices.Repeat([]float64{time}, rows)...)
	}
	t.lines = slices.Repeat(t.lines, count)
	return times, nil
}
