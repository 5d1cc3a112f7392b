package main

import (
	"errors"
	"fmt"

	"github.com/alfven-go/alfven/stdlib/host"
	"github.com/alfven-go/alfven/stdlib/store"
	"github.com/spf13/cobra"
)

func newInspectCommand() *cobra.Command {
	var o store.Options
	var decimal string
	cmd := &cobra.Command{
		Use:   "inspect FILE",
		Short: "Show what a data file holds, and what store.Read would take from it",
		Long: "Show what a data file holds, and what store.Read would take from it. The flags are the fields of store.Options.\n" +
			"Quote the pattern of a series, as in 'frame_*.txt'.",
		Args: func(_ *cobra.Command, args []string) error {
			if len(args) != 1 {
				return errors.New("inspect takes one file, or a pattern in quotes such as 'frame_*.txt'")
			}
			return nil
		},
		RunE: func(cmd *cobra.Command, args []string) (err error) {
			defer host.Catch(&err)
			for _, mark := range decimal {
				o.Decimal = mark
			}
			report, err := store.Inspect(args[0], o)
			fmt.Fprint(cmd.OutOrStdout(), report)
			return err
		},
	}
	flags := cmd.Flags()
	flags.StringSliceVar(&o.Coordinates, "coordinates", nil, "names or numbers, as in x,z")
	flags.StringSliceVar(&o.Components, "components", nil, "names or numbers, as in east,north")
	flags.StringVar(&o.Time, "time", "", "the name or number of the time")
	flags.StringVar(&o.Indices, "indices", "", "the order of a bare array's indices, as in yx")
	flags.StringVar(&decimal, "decimal", "", "the decimal mark: . or ,")
	flags.Float64Var(&o.Interval, "interval", 0, "the time between frames")
	flags.BoolVar(&o.Fill, "fill", false, "fill gaps and masked points")
	flags.StringVar(&o.Mask, "mask", "", "the mask: NAME, !NAME or none")
	flags.BoolVar(&o.Resample, "resample", false, "take the points as scattered")
	return cmd
}
