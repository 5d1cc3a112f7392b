// Alfven runs Go scripts that solve the magnetic induction equation.
package main

import (
	"errors"
	"fmt"
	"io"
	"os"

	"github.com/alfven-go/alfven/engine"
	"github.com/alfven-go/alfven/internal/ranks"
	"github.com/spf13/cobra"
)

func main() {
	if launch := ranks.Launched(); launch.Size > 1 || launch.AtLeast {
		os.Exit(executeAsRank(launch))
	}
	os.Exit(execute())
}

// execute runs the command line and returns the exit status.
func execute() int {
	err := newRoot().Execute()
	report(os.Stderr, err)
	return engine.ExitStatus(err)
}

// report writes an error to w, unless the script has spoken for itself.
func report(w io.Writer, err error) {
	var exit *engine.ExitError
	var fault *engine.Error
	switch {
	case err == nil, errors.As(err, &exit):
	case errors.As(err, &fault):
		fmt.Fprintln(w, fault.Report())
	default:
		fmt.Fprintln(w, "alfven:", err)
	}
}

func newRoot() *cobra.Command {
	root := &cobra.Command{
		Use:           "alfven",
		Short:         "Run Go scripts that solve the magnetic induction equation",
		SilenceUsage:  true,
		SilenceErrors: true,
	}
	root.AddCommand(newRunCommand(), newCheckCommand(), newInspectCommand(), newExampleCommand(), newVersionCommand())
	root.AddCommand(newKernelCommand(), newNotebookCommand())
	root.AddCommand(newSweepCommand(), newSweepTaskCommand())
	root.AddCommand(newReplCommand(), newDocCommand())
	root.RunE = runRepl
	return root
}
