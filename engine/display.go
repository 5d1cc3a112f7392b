package engine

import (
	"context"
	"fmt"
	"go/types"
	"reflect"
	"strconv"
	"strings"
	"time"

	"github.com/alfven-go/alfven/engine/internal/box"
	"github.com/alfven-go/alfven/engine/internal/lower"
	"github.com/alfven-go/alfven/engine/internal/machine"
	"github.com/alfven-go/alfven/stdlib/host"
	"gonum.org/v1/gonum/mat"
)

const maxShownText = 64 << 10 // bytes

// display returns the values of a last expression as a result. It may call methods of the script.
func display(m *machine.Machine, shown []lower.Shown) Result {
	texts := make([]string, len(shown))
	for i, s := range shown {
		if len(shown) == 1 {
			if content := richForm(m.TypeOf(s.Type).Wrap(s.Value)); content != nil {
				return Result{Value: content, Go: bare(s.Value)}
			}
		}
		texts[i] = text(m, s.Type, s.Value)
	}
	result := Result{Value: host.Content{"text/plain": []byte(shorten(strings.Join(texts, ", "), maxShownText))}}
	if len(shown) == 1 {
		result.Go = bare(shown[0].Value)
	}
	return result
}

func bare(v reflect.Value) any {
	if b, ok := machine.Dynamic(v).(box.Box); ok {
		return b.Value
	}
	return v.Interface()
}

func isNilPointer(x any) bool {
	v := reflect.ValueOf(x)
	return v.Kind() == reflect.Pointer && v.IsNil()
}

func richForm(x any) host.Content {
	var show func() (host.Content, error)
	if b, ok := x.(box.Box); ok {
		show, x = box.Method[func() (host.Content, error)](b, "Display"), b.Value
	} else if d, ok := x.(host.Displayer); ok {
		show = d.Display
	}
	if show == nil || isNilPointer(x) {
		return nil
	}
	content, err := show()
	if err != nil {
		panic(&machine.Panic{Value: err, Fatal: true, Returned: true})
	}
	return content
}

// text returns the plain form of a value.
func text(m *machine.Machine, t types.Type, v reflect.Value) string {
	x := m.TypeOf(t).Wrap(v)
	if matrix, ok := x.(mat.Matrix); ok && !isNilPointer(x) {
		return fmt.Sprint(mat.Formatted(matrix, mat.Excerpt(shownAtEachEnd), mat.Squeeze()))
	}
	if s, ok := x.(string); ok && !strings.Contains(s, "\n") {
		return strconv.Quote(s)
	}
	return describe(m, t, v)
}

func shorten(s string, limit int) string {
	if len(s) <= limit {
		return s
	}
	return strings.ToValidUTF8(s[:limit], "") + "…"
}

// guardedText returns what describe does, which may call a script's String method that fails or never ends.
func guardedText(m *machine.Machine, describe func() string) string {
	ctx, cancel := context.WithTimeout(context.Background(), 2*time.Second)
	defer cancel()
	result := make(chan string, 1)
	if m.Do(ctx, func() { result <- describe() }) != nil {
		return "(a value that cannot be printed)"
	}
	return <-result
}
