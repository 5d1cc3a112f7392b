package study

import (
	"fmt"
	"strings"

	"github.com/alfven-go/alfven/internal/journal"
	"github.com/alfven-go/alfven/stdlib/host"
	"github.com/alfven-go/alfven/stdlib/internal/parallel/agree"
)

// Record shows a result as "name = value". Under alfven sweep the value also
// goes, with all its digits, into the column of that name in the sweep's table.
// Of several values with one name, the table keeps the last.
func Record(name string, value float64) {
	if strings.TrimSpace(name) == "" {
		panic(host.Misusef("a recorded value needs a name"))
	}
	err := agree.Once(func() error { return journal.Value(name, value) })
	if err == nil {
		err = host.Current().Display("", host.Content{"text/plain": fmt.Appendf(nil, "%s = %.8g", name, value)})
	}
	if err != nil {
		// An error that was returned and dropped would leave a finished case without its result.
		panic(host.Misusef("cannot record %s: %w", name, err))
	}
}
