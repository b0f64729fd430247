package main

import (
	"github.com/spf13/cobra"

	"github.com/xsdd-go/xsdd/internal/serve"
)

func (a *app) serveCommand() *cobra.Command {
	return &cobra.Command{
		Use:    "serve",
		Short:  "Answer the Python package on standard input and output",
		Long:   "Serve answers the Python package. Its protocol is private, and may change in any release.",
		Hidden: true,
		Args:   cobra.NoArgs,
		// Limits are those of each call, and must not end the process.
		PersistentPreRun: func(*cobra.Command, []string) { a.started = true },
		RunE:             func(cmd *cobra.Command, _ []string) error { return serve.Run(cmd.Context(), a.stdin, a.stdout) },
	}
}
