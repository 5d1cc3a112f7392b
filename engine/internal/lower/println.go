package lower

import (
	"fmt"
	"reflect"
	"strconv"
	"strings"
	"unsafe"

	"github.com/alfven-go/alfven/engine/internal/machine"
)

// printed returns what the built-in function print writes, or println if line is set.
func printed(values []reflect.Value, line bool) string {
	texts := make([]string, len(values))
	for i, v := range values {
		texts[i] = runtimeText(v)
	}
	if line {
		return strings.Join(texts, " ") + "\n"
	}
	return strings.Join(texts, "")
}

// runtimeText returns v as Go's run time prints it, which calls no methods and follows no pointers.
func runtimeText(v reflect.Value) string {
	switch {
	case v.CanInt():
		return strconv.FormatInt(v.Int(), 10)
	case v.CanUint():
		return strconv.FormatUint(v.Uint(), 10)
	case v.CanFloat():
		return strconv.FormatFloat(v.Float(), 'g', -1, v.Type().Bits())
	case v.CanComplex():
		return strconv.FormatComplex(v.Complex(), 'g', -1, v.Type().Bits())
	}
	switch v.Kind() {
	case reflect.Bool:
		return strconv.FormatBool(v.Bool())
	case reflect.String:
		return v.String()
	case reflect.Slice:
		return fmt.Sprintf("[%d/%d]%#x", v.Len(), v.Cap(), v.Pointer())
	case reflect.Interface:
		words := (*[2]unsafe.Pointer)(machine.Copy(v).Addr().UnsafePointer())
		return fmt.Sprintf("(%p,%p)", words[0], words[1])
	case reflect.Struct, reflect.Array: // The compiler refuses these.
		return fmt.Sprint(v)
	}
	return fmt.Sprintf("%#x", v.Pointer())
}
