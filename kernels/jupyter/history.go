package jupyter

import (
	"cmp"
	"fmt"
	"regexp"
	"slices"
	"strings"
)

// historySession is the only session: history is not kept across restarts.
const historySession = 1

type entry struct {
	count         int
	input, output string
}

func (k *kernel) recall(r *request) (object, error) {
	c, err := parse(r, struct {
		Access                  string `json:"hist_access_type"`
		Output, Unique          bool
		Session, Start, Stop, N int
		Pattern                 string
	}{N: -1})
	if err != nil {
		return nil, err
	}
	entries := slices.Clone(k.history)
	switch c.Access {
	case "tail":
	case "range":
		c.N = -1
		entries = slices.DeleteFunc(entries, func(e entry) bool {
			return c.Session != 0 && c.Session != historySession || e.count < c.Start || c.Stop > 0 && e.count >= c.Stop
		})
	case "search":
		glob := strings.NewReplacer(`\*`, ".*", `\?`, ".").Replace(regexp.QuoteMeta(cmp.Or(c.Pattern, "*")))
		pattern, err := regexp.Compile("(?s)^" + glob + "$")
		if err != nil {
			return nil, err
		}
		last := map[string]int{}
		for _, e := range entries {
			last[e.input] = e.count
		}
		entries = slices.DeleteFunc(entries, func(e entry) bool {
			return !pattern.MatchString(e.input) || c.Unique && last[e.input] != e.count
		})
	default:
		return nil, fmt.Errorf("hist_access_type is %q: use range, tail or search", c.Access)
	}
	if c.N >= 0 {
		entries = entries[max(len(entries)-c.N, 0):]
	}
	rows := make([][3]any, len(entries))
	for i, e := range entries {
		if rows[i] = [3]any{historySession, e.count, e.input}; c.Output {
			rows[i][2] = [2]string{e.input, e.output}
		}
	}
	return object{"status": "ok", "history": rows}, nil
}
