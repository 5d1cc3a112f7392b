package sweep

import (
	"crypto/sha256"
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"
)

const maxCases = 100_000

// A setting is the value of one parameter in one case.
type setting struct{ name, value string }

func (s setting) String() string { return s.name + "=" + s.value }

// A combination has a setting for each parameter, in the user's order.
type combination []setting

var validName = regexp.MustCompile(`^[\pL_][\pL\pN_.-]*$`)

// combinations returns all cases of parameters such as "eta=0.1,0.05", the last
// parameter changing fastest.
func combinations(parameters []string) ([]combination, error) {
	if len(parameters) == 0 {
		return nil, errors.New("a sweep needs a parameter: give one as -p name=value1,value2")
	}
	all := []combination{nil}
	for _, parameter := range parameters {
		name, values, err := parseParameter(parameter)
		if err != nil {
			return nil, fmt.Errorf("-p %q: %w", parameter, err)
		}
		if slices.ContainsFunc(all[0], func(s setting) bool { return s.name == name }) {
			return nil, fmt.Errorf("the parameter %s is given twice: list all its values in one -p", name)
		}
		if len(all)*len(values) > maxCases {
			return nil, fmt.Errorf("the parameters make more than the limit of %d cases", maxCases)
		}
		var longer []combination
		for _, c := range all {
			for _, value := range values {
				longer = append(longer, append(slices.Clip(c), setting{name, value}))
			}
		}
		all = longer
	}
	return all, nil
}

func parseParameter(text string) (name string, values []string, err error) {
	name, list, found := strings.Cut(text, "=")
	if name = strings.TrimSpace(name); !found || !validName.MatchString(name) {
		return "", nil, errors.New("write it as name=value1,value2")
	}
	seen := map[string]bool{}
	// No argument of a command can hold a NUL.
	for value := range strings.SplitSeq(strings.ReplaceAll(list, `\,`, "\x00"), ",") {
		value = strings.ReplaceAll(value, "\x00", ",")
		if _, isNumber := number(strings.TrimSpace(value)); isNumber {
			value = strings.TrimSpace(value)
		}
		switch {
		case value == "":
			return "", nil, errors.New("a value is empty")
		case seen[value]:
			return "", nil, fmt.Errorf("the value %q comes twice", value)
		}
		seen[value], values = true, append(values, value)
	}
	return name, values, nil
}

var decimal = regexp.MustCompile(`^[-+]?(0|[1-9]\d{0,14}|(\d+\.\d*|\.\d+)([eE][-+]?\d+)?|\d+[eE][-+]?\d+)$`)

// number returns the value of a parameter that a float64 holds without loss, as
// it would not hold a label 007 or a seed of twenty digits.
func number(text string) (float64, bool) {
	v, err := strconv.ParseFloat(text, 64)
	return v, err == nil && decimal.MatchString(text)
}

var unsafeInName = regexp.MustCompile(`[^A-Za-z0-9_.+-]+`)

// folder returns the name of the case's folder, such as "eta=0.1,n=32". It does
// not depend on the order of the parameters. A hash tells apart the names that
// had to be changed, or that a file system blind to case would confuse.
func (c combination) folder() string {
	sorted := slices.SortedFunc(slices.Values(c), func(a, b setting) int { return strings.Compare(a.name, b.name) })
	var exact, safe []string
	plain := true
	for _, s := range sorted {
		part := unsafeInName.ReplaceAllString(s.name, "_") + "=" + unsafeInName.ReplaceAllString(s.value, "_")
		plain = plain && part == s.String() && s.value == strings.ToLower(s.value) && !strings.HasSuffix(part, ".")
		exact, safe = append(exact, s.String()), append(safe, part)
	}
	const longest = 100
	name := strings.Join(safe, ",")
	if plain && len(name) <= longest {
		return name
	}
	sum := sha256.Sum256([]byte(strings.Join(exact, "\x00")))
	return fmt.Sprintf("%s~%x", name[:min(len(name), longest)], sum[:6])
}
