package main

import (
	"os"

	"github.com/alfven-go/alfven/engine"
	"github.com/spf13/cobra"
)

func newRunCommand() *cobra.Command {
	return &cobra.Command{
		Use:   "run FILE",
		Short: "Run a script",
		Args:  cobra.MinimumNArgs(1),
		RunE: func(cmd *cobra.Command, args []string) error {
			data, err := os.ReadFile(args[0])
			if err != nil {
				return err
			}
			_, err = engine.NewSession(engine.Options{Args: args}).Eval(cmd.Context(), args[0], string(data))
			return err
		},
	}
}
