package main

import (
	"runtime/debug"

	"github.com/spf13/cobra"
)

// rootCommand returns the tree of commands, with the flags that all of them take.
func (a *app) rootCommand() *cobra.Command {
	root := &cobra.Command{
		Use:   "xsdd",
		Short: "Weighted model integration",
		Long: `xsdd computes probabilities and expectations in models of real, integer and
Boolean variables, with constraints and densities. Every value is exact, or
comes with an error.

A model is an SMT-LIB file, a density in JSON, a MiniZinc file, a weighted
DIMACS CNF, a polytope of cdd or lrs (.ine, .ext), a pywmi folder or a WMI-PA
triple. A file named - is standard input.

Exit status: 0 done, 1 bad input, 2 wrong usage, 3 out of time or memory,
4 internal fault.`,
		Example: `  xsdd solve model.smt2
  xsdd compile model.smt2 -o model.xsdd
  xsdd query model.xsdd -e '(> x 1)' --given b`,
		Version:       version(),
		SilenceErrors: true,
		SilenceUsage:  true,
		PersistentPreRunE: func(cmd *cobra.Command, _ []string) error {
			a.started = true
			if a.options.Threads < 0 {
				return usagef("--threads cannot be negative")
			}
			if err := checkEngineOptions(a.options); err != nil {
				return err
			}
			a.limits.enforce(cmd.Context(), a.stop)
			return nil
		},
		RunE: func(*cobra.Command, []string) error {
			return usagef("a command is needed, such as solve, compile or query")
		},
	}
	root.SetOut(a.stdout)
	root.SetErr(a.stderr)

	flags := root.PersistentFlags()
	flags.BoolVar(&a.json, "json", false, "print JSON")
	flags.BoolVar(&a.options.Exact, "exact", false, "compute exact fractions, however long it takes")
	flags.IntVar(&a.options.Threads, "threads", 0, "use at most `N` cores (default all)")
	flags.Var((*tolerance)(&a.options.Tolerance), "tolerance", "take the first answer within this relative `ERROR`, even a sampled one (default 1e-12, 1e-8 if the weight is no polynomial, 1e-4 if sampled)")
	a.limits.addFlags(flags)

	root.AddCommand(
		a.addSizeFlag(a.compileCommand()),
		a.addSizeFlag(a.queryCommand()),
		a.addSizeFlag(a.solveCommand()),
		a.addSizeFlag(a.marginalCommand()),
		a.addSizeFlag(a.sampleCommand()),
		a.addSizeFlag(a.infoCommand()),
		a.convertCommand(),
		a.splitCommand(),
		a.taskCommand(),
		a.mergeCommand(),
		a.serveCommand(),
	)
	return root
}

// version returns the module's version, which Go derives from the checkout's tag or commit.
func version() string {
	if info, ok := debug.ReadBuildInfo(); ok && info.Main.Version != "" {
		return info.Main.Version
	}
	return "(devel)"
}

// oneFile accepts exactly one argument, which the usage line calls name.
func oneFile(name string) cobra.PositionalArgs {
	return func(cmd *cobra.Command, args []string) error {
		if len(args) > 1 {
			return usagef("%s takes one %s, but has %d arguments", cmd.Name(), name, len(args))
		}
		return someFiles(name)(cmd, args)
	}
}

// someFiles accepts one argument or more, the first of which the usage line calls name.
func someFiles(name string) cobra.PositionalArgs {
	return func(cmd *cobra.Command, args []string) error {
		if len(args) == 0 {
			return usagef("%s needs a %s", cmd.Name(), name)
		}
		return nil
	}
}
