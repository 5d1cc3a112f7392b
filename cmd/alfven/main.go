// Alfven runs Go scripts that solve the magnetic induction equation.
package main

import (
	"errors"
	"fmt"
	"os"

	"github.com/alfven-go/alfven/engine"
	"github.com/spf13/cobra"
)

func main() { os.Exit(execute()) }

// execute runs the command line and returns the exit status.
func execute() int {
	err := newRoot().Execute()
	report(err)
	return engine.ExitStatus(err)
}

// report writes an error to standard error, unless the script has spoken for itself.
func report(err error) {
	var exit *engine.ExitError
	var fault *engine.Error
	switch {
	case err == nil, errors.As(err, &exit):
	case errors.As(err, &fault):
		fmt.Fprintln(os.Stderr, fault.Report())
	default:
		fmt.Fprintln(os.Stderr, "alfven:", err)
	}
}

func newRoot() *cobra.Command {
	root := &cobra.Command{
		Use:           "alfven",
		Short:         "Run Go scripts that solve the magnetic induction equation",
		SilenceUsage:  true,
		SilenceErrors: true,
	}
	root.AddCommand(newRunCommand(), newCheckCommand(), newExampleCommand(), newVersionCommand())
	root.AddCommand(newKernelCommand(), newNotebookCommand())
	root.AddCommand(newSweepCommand(), newSweepTaskCommand())
	root.AddCommand(newReplCommand(), newDocCommand())
	root.RunE = runRepl
	return root
}
