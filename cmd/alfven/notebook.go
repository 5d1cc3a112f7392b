package main

import (
	"errors"
	"fmt"
	"os"
	"os/signal"
	"strconv"
	"strings"
	"syscall"
	"time"

	"github.com/alfven-go/alfven/engine"
	"github.com/alfven-go/alfven/kernels/notebook"
	"github.com/spf13/cobra"
)

func newNotebookCommand() *cobra.Command {
	return newGroup("notebook", "Run and convert notebooks, without Jupyter", newNotebookRunCommand(), newNotebookConvertCommand())
}

func newNotebookRunCommand() *cobra.Command {
	var output, timeout string
	var settings []string
	cmd := &cobra.Command{
		Use:     "run IN [-o OUT] [-p name=value]...",
		Short:   "Run a notebook (.ipynb), or a script with // %% cells (.go)",
		Example: "  alfven notebook run tour.ipynb -o fine.ipynb -p n=160\n  alfven notebook run tour.ipynb -o report.html",
		Args:    cobra.ExactArgs(1),
		RunE: func(cmd *cobra.Command, args []string) (err error) {
			options := notebook.Options{Stdout: cmd.OutOrStdout(), Stderr: cmd.ErrOrStderr()}
			if options.Timeout, err = parseTimeout(timeout); err != nil {
				return err
			}
			for _, setting := range settings {
				name, value, ok := strings.Cut(setting, "=")
				if !ok {
					return fmt.Errorf("-p %s has no value: write -p %[1]s=VALUE", setting)
				}
				options.Parameters = append(options.Parameters, notebook.Parameter{Name: strings.TrimSpace(name), Value: value})
			}
			return runNotebook(cmd, args[0], output, options)
		},
	}
	cmd.Flags().StringVarP(&output, "output", "o", "", "save it with its outputs to `OUT`, an .ipynb or .html file")
	cmd.Flags().StringArrayVarP(&settings, "parameter", "p", nil, "replace a default in the cell tagged \"parameters\", as `name=value`")
	cmd.Flags().StringVar(&timeout, "timeout", "", "fail if a cell takes more than this `time`: seconds, or such as 10m")
	return cmd
}

func parseTimeout(text string) (time.Duration, error) {
	if text == "" {
		return 0, nil
	}
	withUnit := text
	if _, err := strconv.ParseFloat(text, 64); err == nil {
		withUnit += "s"
	}
	if d, err := time.ParseDuration(withUnit); err == nil && d >= 0 {
		return d, nil
	}
	return 0, fmt.Errorf("--timeout %s is not a time: write such as 30, 90s or 10m", text)
}

func runNotebook(cmd *cobra.Command, input, output string, options notebook.Options) error {
	n, err := notebook.Read(input)
	if err != nil {
		return err
	}
	if cmd.Flags().Changed("output") {
		if err := notebook.CheckOutput(output); err != nil {
			return err
		}
	}
	ctx, stop := signal.NotifyContext(cmd.Context(), os.Interrupt, syscall.SIGTERM)
	defer stop()
	signal.Ignore(syscall.SIGPIPE) // "| head" must not cost the saved notebook.
	err = n.Run(ctx, options)
	failure, failed := errors.AsType[*notebook.CellError](err)
	if output != "" && (err == nil || failed) {
		err = errors.Join(err, n.Write(output))
	}
	if failed && failure.Interrupted() {
		fmt.Fprintln(cmd.ErrOrStderr(), "alfven:", err)
		return &engine.ExitError{Status: 130}
	}
	return err
}

func newNotebookConvertCommand() *cobra.Command {
	var output string
	cmd := &cobra.Command{
		Use:   "convert IN -o OUT",
		Short: "Convert between .ipynb and .go with // %% cells, or to .html, running nothing",
		Args:  cobra.RangeArgs(1, 2),
		RunE: func(_ *cobra.Command, args []string) error {
			if output != "" {
				args = append(args, output)
			}
			if len(args) != 2 {
				return errors.New("name one file to write, as in: alfven notebook convert a.ipynb -o a.go")
			}
			n, err := notebook.Read(args[0])
			if err != nil {
				return err
			}
			return n.Write(args[1])
		},
	}
	cmd.Flags().StringVarP(&output, "output", "o", "", "write to `OUT`, an .ipynb, .go or .html file")
	return cmd
}
