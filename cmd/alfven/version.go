package main

import (
	"cmp"
	"fmt"
	"runtime"
	"runtime/debug"

	"github.com/alfven-go/alfven/internal/ranks"
	"github.com/alfven-go/alfven/stdlib/band"
	"github.com/alfven-go/alfven/stdlib/host"
	"github.com/spf13/cobra"
)

func newVersionCommand() *cobra.Command {
	return &cobra.Command{
		Use:   "version",
		Short: "Print the version, the band solver's back end, the vector instructions and the MPI in use",
		Args:  cobra.NoArgs,
		RunE: func(cmd *cobra.Command, _ []string) error {
			version := "(devel)"
			if info, ok := debug.ReadBuildInfo(); ok && info.Main.Version != "" {
				version = info.Main.Version
			}
			_, err := fmt.Fprintf(cmd.OutOrStdout(), "alfven %s, %s, %s/%s\nband LU: %s\nvector instructions: %s\nthreads: %d\nMPI: %s\n",
				version, runtime.Version(), runtime.GOOS, runtime.GOARCH, band.Backend(), host.Instructions(), runtime.GOMAXPROCS(0),
				cmp.Or(ranks.Library(), "not built in"))
			return err
		},
	}
}
