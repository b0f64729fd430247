package main

import (
	"fmt"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/xsdd-go/xsdd"
)

const autoEngine = "auto"

func (a *app) addEngineFlag(cmd *cobra.Command) {
	names := xsdd.Engines()
	cmd.Flags().StringVar(&a.options.Engine, "engine", autoEngine, "solve with the engine `NAME`: "+strings.Join(names, ", "))
	// It fails only if there is no such flag.
	_ = cmd.RegisterFlagCompletionFunc("engine", cobra.FixedCompletions(names, cobra.ShellCompDirectiveNoFileComp))
}

// addSolvingFlags adds the flags that apply whichever command chose the engine.
func (a *app) addSolvingFlags(cmd *cobra.Command) {
	cmd.Flags().BoolVar(&a.options.Verify, "verify", false, "solve again with an unrelated engine, and fail if the two differ")
	a.addSamplingFlags(cmd)
}

func (a *app) addSamplingFlags(cmd *cobra.Command) {
	cmd.Flags().IntVar(&a.options.Samples, "samples", 0, "let the sampler draw at most about `N` points for a value, and xsdd-sample that many")
	cmd.Flags().Uint64Var(&a.options.Seed, "seed", 0, "start the random numbers of sampled values from `SEED`")
}

func checkEngineOptions(o xsdd.Options) error {
	switch names := xsdd.Engines(); {
	case o.Engine != "" && !slices.Contains(names, o.Engine):
		return usagef("there is no engine %q; the engines are %s", o.Engine, strings.Join(names, ", "))
	case o.Samples < 0:
		return usagef("--samples cannot be negative")
	}
	return nil
}

// forEngine returns in, or with a warning only its model if it was compiled
// for another engine than the one that is asked for.
func (a *app) forEngine(in input, path string) input {
	want := a.options.Engine
	if in.compiled == nil || want == "" || want == autoEngine {
		return in
	}
	if path == standardStream {
		path = stdinName
	}
	for _, part := range in.compiled.Info().Parts {
		if part.Engine != want {
			a.warn([]error{fmt.Errorf("%s was compiled for %s, so its model is compiled again for %s", path, part.Engine, want)})
			return input{model: in.model}
		}
	}
	return in
}
