package main

import (
	"context"
	"fmt"
	"os"
	"os/signal"
	"syscall"
	"time"

	"github.com/alfven-go/alfven/kernels/jupyter"
	"github.com/spf13/cobra"
)

func newKernelCommand() *cobra.Command {
	return newGroup("kernel", "Install or start the Jupyter kernel",
		newSpecCommand("install", "Register the kernel \"alfven\" with Jupyter", "installed the kernel in", installKernel),
		newSpecCommand("uninstall", "Remove the kernel from Jupyter", "removed", jupyter.Uninstall),
		&cobra.Command{
			Use:   "start CONNECTION_FILE",
			Short: "Run the kernel, as Jupyter does",
			Args:  cobra.MinimumNArgs(1), // "jupyter run" adds its own arguments.
			RunE:  startKernel,
		})
}

// newGroup returns a command that only holds others, and refuses any other name.
func newGroup(name, short string, commands ...*cobra.Command) *cobra.Command {
	group := &cobra.Command{
		Use: name, Short: short, Args: cobra.NoArgs,
		RunE: func(cmd *cobra.Command, _ []string) error { return cmd.Help() },
	}
	group.AddCommand(commands...)
	return group
}

func newSpecCommand(name, short, report string, act func(jupyter.Location) (string, error)) *cobra.Command {
	var where jupyter.Location
	cmd := &cobra.Command{
		Use: name, Short: short, Args: cobra.NoArgs,
		RunE: func(cmd *cobra.Command, _ []string) error {
			folder, err := act(where)
			if err == nil {
				fmt.Fprintln(cmd.OutOrStdout(), report, folder)
			}
			return err
		},
	}
	cmd.Flags().Bool("user", false, "for this user, in JUPYTER_DATA_DIR if that is set (the default)")
	cmd.Flags().StringVar(&where.Prefix, "prefix", "", "in `FOLDER`/share/jupyter")
	cmd.Flags().BoolVar(&where.SysPrefix, "sys-prefix", false, "in the active Python environment")
	cmd.MarkFlagsMutuallyExclusive("user", "prefix", "sys-prefix")
	return cmd
}

func installKernel(where jupyter.Location) (string, error) {
	program, err := os.Executable()
	if err != nil {
		return "", err
	}
	return jupyter.Install(where, program)
}

func startKernel(cmd *cobra.Command, args []string) error {
	ctx, stop := signal.NotifyContext(cmd.Context(), syscall.SIGTERM)
	defer stop()
	if os.Getenv("JPY_PARENT_PID") != "" {
		go stopWithParent(stop)
	}
	signals, interrupts := make(chan os.Signal, 1), make(chan struct{})
	signal.Notify(signals, os.Interrupt)
	go func() {
		for range signals {
			interrupts <- struct{}{}
		}
	}()
	return jupyter.Serve(ctx, args[0], jupyter.Options{Log: cmd.ErrOrStderr(), Interrupts: interrupts})
}

// stopWithParent keeps a kernel from outliving a Jupyter that was killed.
func stopWithParent(stop context.CancelFunc) {
	for parent := os.Getppid(); os.Getppid() == parent; {
		time.Sleep(time.Second)
	}
	stop()
}
