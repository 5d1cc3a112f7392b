package main

import (
	"os"
	"path/filepath"

	"github.com/alfven-go/alfven/engine/repl"
	"github.com/spf13/cobra"
)

func newReplCommand() *cobra.Command {
	return &cobra.Command{
		Use:   "repl",
		Short: "Type Go at a prompt (plain alfven does the same)",
		Args:  cobra.NoArgs,
		RunE:  runRepl,
	}
}

func runRepl(cmd *cobra.Command, _ []string) error {
	history, chosen := os.LookupEnv("ALFVEN_HISTORY")
	if folder, err := os.UserConfigDir(); err == nil && !chosen {
		history = filepath.Join(folder, "alfven", "history")
	}
	return repl.Run(cmd.Context(), repl.Options{History: history})
}
