package reflecting

import (
	"context"
	"reflect"

	"github.com/alfven-go/alfven/engine/internal/twin"
)

func contextTable() table { return table{"context.WithValue": withValue} }

func withValue(parent context.Context, key, value any) context.Context {
	if key != nil && !reflect.TypeOf(twin.Of(key)).Comparable() {
		key = twin.Of(key) // Package context rejects it, as it could not a box.
	}
	return context.WithValue(parent, key, value)
}
