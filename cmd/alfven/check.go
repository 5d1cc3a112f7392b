package main

import (
	"os"

	"github.com/alfven-go/alfven/engine"
	"github.com/spf13/cobra"
)

func newCheckCommand() *cobra.Command {
	return &cobra.Command{
		Use:   "check FILE...",
		Short: "Report the errors and likely slips in scripts, without running them",
		Args:  cobra.MinimumNArgs(1),
		RunE: func(_ *cobra.Command, paths []string) (failed error) {
			for _, path := range paths {
				name, source, err := readScript(path)
				if err == nil {
					err = engine.NewSession(engine.Options{}).Check(name, source)
				}
				if err != nil {
					report(os.Stderr, err)
					failed = &engine.ExitError{Status: 1}
				}
			}
			return failed
		},
	}
}
