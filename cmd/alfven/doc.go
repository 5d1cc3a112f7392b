package main

import (
	"fmt"
	"strings"

	"github.com/alfven-go/alfven/engine"
	"github.com/alfven-go/alfven/engine/repl"
	"github.com/spf13/cobra"
)

func newDocCommand() *cobra.Command {
	return &cobra.Command{
		Use:     "doc [NAME]",
		Short:   "Show the library's documentation",
		Example: "  alfven doc\n  alfven doc field\n  alfven doc step.Options.Dt",
		Args:    cobra.MaximumNArgs(2),
		RunE: func(cmd *cobra.Command, args []string) error {
			page, err := repl.Doc(engine.NewSession(engine.Options{}), strings.Join(args, "."))
			if err == nil {
				_, err = fmt.Fprint(cmd.OutOrStdout(), page)
			}
			return err
		},
	}
}
