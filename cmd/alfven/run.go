package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"os/signal"
	"syscall"
	"time"

	"github.com/alfven-go/alfven/engine"
	"github.com/alfven-go/alfven/internal/ranks"
	"github.com/alfven-go/alfven/stdlib/host"
	"github.com/spf13/cobra"
)

func newRunCommand() *cobra.Command {
	var code string
	cmd := &cobra.Command{
		Use:   "run {FILE | - | -e CODE} [the script's flags]",
		Short: "Run a script",
		Long: "Run a Go program, or a script in the short form: no package, import or func main.\n" +
			"With - it is read from standard input. A script has all your rights: this is no sandbox.",
		Example:               "  alfven run hump.go -n 80\n  alfven run -e 'math.Sqrt(2)'",
		DisableFlagsInUseLine: true,
		RunE: func(cmd *cobra.Command, args []string) (err error) {
			switch {
			case cmd.Flags().Changed("eval"):
				args = append([]string{"-e"}, args...)
			case len(args) == 0:
				return errors.New("run needs a file, - for standard input, or -e CODE")
			default:
				if args[0], code, err = readScript(args[0]); err != nil {
					return err
				}
			}
			ctx, options := cmd.Context(), engine.Options{Args: args, Stdin: ranks.Reader(os.Stdin)}
			if ranks.Size() > 1 {
				options.Host, ctx = newRankHost(ctx)
			} else {
				var stop func()
				ctx, stop = untilSignalled(ctx)
				defer stop()
			}
			session := engine.NewSession(options)
			result, err := session.Eval(ctx, args[0], code)
			if errors.Is(err, host.ErrInterrupted) {
				lastStep, cancel := context.WithTimeout(cmd.Context(), time.Minute)
				defer cancel()
				session.Wait(lastStep)
			}
			if err != nil || result.Value == nil {
				return err
			}
			return host.Terminal{}.Display("", result.Value)
		},
	}
	cmd.Flags().StringVarP(&code, "eval", "e", "", "run this code; put -- before its own flags")
	cmd.Flags().SetInterspersed(false)
	return cmd
}

// untilSignalled returns a context that Ctrl-C or SIGTERM cancels. A second Ctrl-C
// ends the process at once. SIGTERM never does, so that a checkpoint can be finished.
func untilSignalled(parent context.Context) (ctx context.Context, stop func()) {
	ctx, cancel := context.WithCancel(parent)
	signals := make(chan os.Signal, 2)
	signal.Notify(signals, os.Interrupt, syscall.SIGTERM)
	go func() {
		// Programs such as timeout signal the process and then its group, which is one press.
		const onePress = 100 * time.Millisecond
		var pressed time.Time
		for s := range signals {
			cancel()
			switch {
			case s != os.Interrupt:
			case pressed.IsZero():
				pressed = time.Now()
			case time.Since(pressed) > onePress:
				os.Exit(engine.ExitStatus(host.ErrInterrupted))
			}
		}
	}()
	return ctx, func() {
		signal.Stop(signals)
		close(signals)
		cancel()
	}
}

// readScript returns the name and text of a file, or of standard input for "-".
func readScript(path string) (name, source string, err error) {
	in, name := ranks.Reader(os.Stdin), "stdin"
	if path != "-" {
		file, err := os.Open(path)
		if err != nil {
			return "", "", cannotRead(path, err)
		}
		defer file.Close()
		in, name = file, path
	}
	// UTF-32 takes four bytes for one. Whatever is longer is cut, and then refused as too long.
	data, err := io.ReadAll(io.LimitReader(in, 4*(engine.MaxSize+4)))
	if err != nil {
		return "", "", cannotRead(name, err)
	}
	if len(data) == 0 {
		return "", "", fmt.Errorf("%s is empty", name)
	}
	source, err = engine.Decode(name, data)
	return name, source, err
}

func cannotRead(name string, err error) error {
	if inner, ok := errors.AsType[*fs.PathError](err); ok {
		err = inner.Err
	}
	return fmt.Errorf("cannot read %s: %w", name, err)
}
