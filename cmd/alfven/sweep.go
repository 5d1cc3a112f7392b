package main

import (
	"errors"

	"github.com/alfven-go/alfven/cmd/alfven/internal/sweep"
	"github.com/spf13/cobra"
)

func newSweepCommand() *cobra.Command {
	var s sweep.Sweep
	cmd := &cobra.Command{
		Use:   "sweep FILE -p name=v1,v2... [--slurm [-- sbatch options]]",
		Short: "Run a script or a notebook for every combination of parameters",
		Long: `Run a script, through its flags, or a notebook, through its parameters, for every
combination of the values. Each case has its own folder and log. What the cases
pass to study.Record is printed as one table, and saved as results.csv.
Given again, the command runs only the cases that are not done.`,
		Example: `  alfven sweep dynamo.go -p eta=0.1,0.05 -p n=32,64
  alfven sweep dynamo.go -p eta=0.1,0.05 --slurm -- --time=2:00:00 --cpus-per-task=8`,
		DisableFlagsInUseLine: true,
		RunE: func(cmd *cobra.Command, args []string) error {
			if dash := cmd.ArgsLenAtDash(); dash >= 0 {
				args, s.Sbatch = args[:dash], args[dash:]
			}
			if len(args) != 1 {
				return errors.New("sweep takes one script or notebook, and each parameter as -p name=v1,v2 with no spaces")
			}
			s.File, s.Stdout, s.Stderr = args[0], cmd.OutOrStdout(), cmd.ErrOrStderr()
			return s.Run(cmd.Context())
		},
	}
	flags := cmd.Flags()
	flags.StringArrayVarP(&s.Parameters, "parameter", "p", nil, "a parameter and its values, as `name=v1,v2`")
	flags.StringVarP(&s.Folder, "output", "o", "", "the `folder` for the cases and the table (default NAME.sweep)")
	flags.IntVarP(&s.Jobs, "jobs", "j", 0, "the most cases at a time (default one for each core; on Slurm, all)")
	flags.BoolVar(&s.Force, "force", false, "run every case afresh")
	flags.BoolVar(&s.Gather, "gather", false, "run nothing, and show the table so far")
	flags.BoolVar(&s.DryRun, "dry-run", false, "print the commands, or with --slurm the batch file, and change nothing")
	flags.BoolVar(&s.Slurm, "slurm", false, "submit the cases as job arrays, and wait for them")
	flags.BoolVar(&s.NoWait, "no-wait", false, "with --slurm, return once the cases are submitted")
	return cmd
}

func newSweepTaskCommand() *cobra.Command {
	return &cobra.Command{
		Use:                sweep.TaskCommand,
		Hidden:             true,
		DisableFlagParsing: true,
		RunE: func(cmd *cobra.Command, args []string) error {
			return sweep.RunTask(cmd.Context(), args)
		},
	}
}
