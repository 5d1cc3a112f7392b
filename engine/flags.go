package engine

import (
	"errors"
	"flag"
	"fmt"
	"reflect"
	"slices"
)

// flags is package flag's command line for one session.
type flags struct {
	set     *flag.FlagSet
	usage   func()
	earlier []string // the flags of earlier inputs, which may be defined again
}

func newFlags(l *library, args *[]string) *flags {
	f := &flags{set: flag.NewFlagSet((*args)[0], flag.ExitOnError)}
	f.set.SetOutput(l.options.Stderr)
	f.set.Usage = func() { f.usage() }
	f.usage = func() {
		fmt.Fprintf(f.set.Output(), "Usage of %s:\n", f.set.Name())
		f.set.PrintDefaults()
	}
	parse := func(set *flag.FlagSet, args []string) error {
		if set.ErrorHandling() != flag.ExitOnError {
			return set.Parse(args)
		}
		set.Init(set.Name(), flag.ContinueOnError)
		defer set.Init(set.Name(), flag.ExitOnError)
		if err := set.Parse(args); errors.Is(err, flag.ErrHelp) {
			l.exit(0)
		} else if err != nil {
			l.exit(2)
		}
		return nil
	}
	l.replace("flag.CommandLine", &f.set)
	l.replace("flag.Usage", &f.usage)
	l.replace("flag.NewFlagSet", func(name string, handling flag.ErrorHandling) *flag.FlagSet {
		set := flag.NewFlagSet(name, handling)
		set.SetOutput(l.options.Stderr)
		return set
	})
	l.replace("flag.FlagSet.Parse", parse)
	l.replace("flag.Parse", func() { _ = parse(f.set, (*args)[1:]) }) // It exits on an error.
	return f
}

func (f *flags) nextInput() {
	f.earlier = nil
	f.set.VisitAll(func(defined *flag.Flag) { f.earlier = append(f.earlier, defined.Name) })
}

// function returns the function of package flag that is a method of the command line, or the zero Value.
func (f *flags) function(name string) reflect.Value {
	method := reflect.ValueOf(f.set).MethodByName(name)
	if !method.IsValid() {
		return method
	}
	return reflect.MakeFunc(method.Type(), func(in []reflect.Value) []reflect.Value {
		isName := func(v reflect.Value) bool { return v.Kind() == reflect.String }
		if defines := len(in) > 2; defines {
			f.forget(in[slices.IndexFunc(in, isName)].String())
		}
		return reflect.ValueOf(f.set).MethodByName(name).Call(in)
	})
}

// forget removes a flag of an earlier input. A flag set cannot drop one, so it is built again.
func (f *flags) forget(name string) {
	i := slices.Index(f.earlier, name)
	if i < 0 {
		return
	}
	f.earlier = slices.Delete(f.earlier, i, i+1)
	old := f.set
	f.set = flag.NewFlagSet(old.Name(), old.ErrorHandling())
	f.set.SetOutput(old.Output())
	f.set.Usage = old.Usage
	old.VisitAll(func(kept *flag.Flag) {
		if kept.Name != name {
			f.set.Var(kept.Value, kept.Name, kept.Usage)
		}
	})
}
