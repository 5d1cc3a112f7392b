package reflecting

import (
	"log/slog"

	"github.com/alfven-go/alfven/engine/internal/box"
	"github.com/alfven-go/alfven/engine/internal/twin"
)

func slogTable() table {
	return table{
		"log/slog.Any":                 slog.Any,
		"log/slog.AnyValue":            slog.AnyValue,
		"log/slog.Group":               slog.Group,
		"log/slog.Log":                 slog.Log,
		"log/slog.With":                slog.With,
		"log/slog.Debug":               slog.Debug,
		"log/slog.Info":                slog.Info,
		"log/slog.Warn":                slog.Warn,
		"log/slog.Error":               slog.Error,
		"log/slog.DebugContext":        slog.DebugContext,
		"log/slog.InfoContext":         slog.InfoContext,
		"log/slog.WarnContext":         slog.WarnContext,
		"log/slog.ErrorContext":        slog.ErrorContext,
		"log/slog.Record.Add":          (*slog.Record).Add,
		"log/slog.Logger.Log":          (*slog.Logger).Log,
		"log/slog.Logger.With":         (*slog.Logger).With,
		"log/slog.Logger.Debug":        (*slog.Logger).Debug,
		"log/slog.Logger.Info":         (*slog.Logger).Info,
		"log/slog.Logger.Warn":         (*slog.Logger).Warn,
		"log/slog.Logger.Error":        (*slog.Logger).Error,
		"log/slog.Logger.DebugContext": (*slog.Logger).DebugContext,
		"log/slog.Logger.InfoContext":  (*slog.Logger).InfoContext,
		"log/slog.Logger.WarnContext":  (*slog.Logger).WarnContext,
		"log/slog.Logger.ErrorContext": (*slog.Logger).ErrorContext,
	}.adapted(logged)
}

// logged returns x in a proxy with the methods that a handler looks for.
func logged(x any) any {
	holder, ok := x.(box.Holder)
	if !ok {
		return x
	}
	b := holder.Unbox()
	t := b.Type.Twin()
	switch {
	case twin.Has[func() slog.Value](t, "LogValue"):
		return logValuer{b}
	case twin.Has[marshaler](t, "MarshalText"):
		return loggedText{b}
	case twin.Has[func() string](t, "Error") && !twin.Has[marshaler](t, "MarshalJSON"):
		return loggedError{box.Error{Box: b}}
	}
	return x
}

type logValuer struct{ box.Box }

func (l logValuer) LogValue() slog.Value { return box.Method[func() slog.Value](l.Box, "LogValue")() }

type loggedText struct{ box.Box }

func (l loggedText) MarshalText() ([]byte, error) {
	return box.Method[marshaler](l.Box, "MarshalText")()
}

// A loggedError is written to JSON as its message.
type loggedError struct{ errorProxy }

// errorProxy keeps the name Error free for the method.
type errorProxy = box.Error

func (l loggedError) MarshalJSON() ([]byte, error) { return innerJSON(l.Error()) }
