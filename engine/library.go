package engine

import (
	"context"
	"io"
	"log"
	"os"
	"reflect"
	"slices"
	"sync"
	"sync/atomic"
	"time"

	"github.com/alfven-go/alfven/engine/internal/machine"
	"github.com/alfven-go/alfven/engine/internal/reflecting"
	"github.com/alfven-go/alfven/engine/internal/symbols"
	"github.com/alfven-go/alfven/engine/internal/vectorize"
	"github.com/alfven-go/alfven/internal/ranks"
	"github.com/alfven-go/alfven/stdlib/step"
)

// A library is the compiled code as one session's scripts see it. What would touch
// the whole process (its streams, its flags, its host, its life) is replaced.
type library struct {
	options  Options
	m        *machine.Machine
	replaced map[string]any
	logger   *log.Logger
	flags    *flags
	// generators stand in, under MPI, for the global ones of math/rand and math/rand/v2.
	generators map[string]reflect.Value
	// interrupted is the latest run that an interruption has ended.
	interrupted atomic.Pointer[step.Run]
}

func newLibrary(options Options, m *machine.Machine) *library {
	l := &library{options: options, m: m, replaced: map[string]any{}, logger: log.New(options.Stderr, "", log.LstdFlags)}
	args := slices.Clone(options.Args)
	l.replace("os.Args", &args)
	l.replace("os.Exit", l.exit)
	l.flags = newFlags(l, &args)
	l.replace("flag.TextVar", reflecting.TextVar(l.flags.function("TextVar").Interface().(reflecting.TextVarFunc)))
	l.replaceStreams()
	l.replaceLogging()
	l.replaceConcurrency()
	l.replaceHost()
	l.replace("github.com/alfven-go/alfven/stdlib/step.Interrupted", l.interruptedRun)
	l.replaceGonum()
	if ranks.Size() > 1 {
		l.replaceForRanks()
	}
	for name, constructor := range vectorize.Constructors(m) {
		l.replace("github.com/alfven-go/alfven/stdlib/field."+name, constructor.Interface())
	}
	return l
}

// replace gives scripts x in place of "import/path.Name" or "import/path.Type.Method".
// A variable is replaced by a pointer, and a method by a function that takes the receiver first.
func (l *library) replace(name string, x any) { l.replaced[name] = x }

func (l *library) lookup(path, name string) reflect.Value {
	if x, ok := l.replaced[path+"."+name]; ok {
		return reflect.ValueOf(x)
	}
	adapted := reflecting.Function(path + "." + name)
	if adapted.IsValid() {
		return adapted
	}
	original := symbols.Value(path, name)
	if original.Kind() != reflect.Func {
		return original
	}
	// The functions of these packages are the methods of a default value.
	var method reflect.Value
	switch path {
	case "log":
		method = reflect.ValueOf(l.logger).MethodByName(name)
	case "flag":
		method = l.flags.function(name)
	default:
		if generator, ok := l.generators[path]; ok {
			method = generator.MethodByName(name)
		}
	}
	if method.IsValid() && method.Type() == original.Type() {
		return reflect.ValueOf(method.Interface())
	}
	return original
}

func (l *library) exit(status int) { l.m.Exit(&ExitError{status}) }

// stream returns the session's stream for one of the process's, and any other file as it is.
func (l *library) stream(file any) any {
	switch file {
	case os.Stdin:
		return l.options.Stdin
	case os.Stdout:
		return l.options.Stdout
	case os.Stderr:
		return l.options.Stderr
	}
	return file
}

func (l *library) replaceStreams() {
	writer := func(f *os.File) io.Writer {
		if w, ok := l.stream(f).(io.Writer); ok {
			return w
		}
		return f
	}
	l.replace("os.File.Write", func(f *os.File, p []byte) (int, error) { return writer(f).Write(p) })
	l.replace("os.File.WriteString", func(f *os.File, s string) (int, error) { return io.WriteString(writer(f), s) })
	l.replace("os.File.Read", func(f *os.File, p []byte) (int, error) {
		if r, ok := l.stream(f).(io.Reader); ok {
			return r.Read(p)
		}
		return f.Read(p)
	})
	in := l.options.Stdin
	l.replace("fmt.Scan", func(a ...any) (int, error) { return reflecting.Fscan(in, a...) })
	l.replace("fmt.Scanln", func(a ...any) (int, error) { return reflecting.Fscanln(in, a...) })
	l.replace("fmt.Scanf", func(format string, a ...any) (int, error) { return reflecting.Fscanf(in, format, a...) })
	out := l.options.Stdout
	l.replace("fmt.Print", func(a ...any) (int, error) { return io.WriteString(out, reflecting.Sprint(a...)) })
	l.replace("fmt.Println", func(a ...any) (int, error) { return io.WriteString(out, reflecting.Sprintln(a...)) })
	l.replace("fmt.Printf", func(format string, a ...any) (int, error) {
		return io.WriteString(out, reflecting.Sprintf(format, a...))
	})
}

func (l *library) replaceLogging() {
	l.replace("log.Default", func() *log.Logger { return l.logger })
	for name, after := range map[string]func(string){
		"Print": func(string) {},
		"Fatal": func(string) { l.exit(1) },
		"Panic": func(text string) { panic(text) },
	} {
		write := func(logger *log.Logger, text string) {
			logger.Print(text)
			after(text)
		}
		plain := func(to *log.Logger, a ...any) { write(to, reflecting.Sprint(a...)) }
		line := func(to *log.Logger, a ...any) { write(to, reflecting.Sprintln(a...)) }
		formatted := func(to *log.Logger, format string, a ...any) { write(to, reflecting.Sprintf(format, a...)) }
		l.replace("log."+name, func(a ...any) { plain(l.logger, a...) })
		l.replace("log."+name+"ln", func(a ...any) { line(l.logger, a...) })
		l.replace("log."+name+"f", func(format string, a ...any) { formatted(l.logger, format, a...) })
		l.replace("log.Logger."+name, plain)
		l.replace("log.Logger."+name+"ln", line)
		l.replace("log.Logger."+name+"f", formatted)
	}
}

// replaceConcurrency makes sleep interruptible, and guards the goroutines that the library starts for a script.
func (l *library) replaceConcurrency() {
	guarded := func(f func()) func() { return func() { l.m.Guard(f) } }
	l.replace("sync.WaitGroup.Go", func(group *sync.WaitGroup, f func()) { group.Go(guarded(f)) })
	l.replace("sync.Mutex.Unlock", func(mu *sync.Mutex) { // Go would end the process.
		free := mu.TryLock()
		if mu.Unlock(); free {
			panic(&machine.Panic{Value: "sync: unlock of unlocked mutex", Fatal: true})
		}
	})
	l.replace("time.AfterFunc", func(d time.Duration, f func()) *time.Timer { return time.AfterFunc(d, guarded(f)) })
	l.replace("context.AfterFunc", func(ctx context.Context, f func()) func() bool { return context.AfterFunc(ctx, guarded(f)) })
	l.replace("time.Sleep", func(d time.Duration) {
		select {
		case <-time.After(d):
		case <-l.m.Stopped():
		}
	})
}
