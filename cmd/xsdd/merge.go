package main

import (
	"math/big"

	"github.com/spf13/cobra"

	"github.com/xsdd-go/xsdd/internal/engine"
)

func (a *app) mergeCommand() *cobra.Command {
	return &cobra.Command{
		Use:   "merge DIR",
		Short: "Add up the results of a split model",
		Long: `Merge prints what solve prints for the model that was split into DIR.

If a result is missing, damaged, from another split or not precise enough, it
prints no answer. It names those parts, and gives the sbatch line that runs them.`,
		Example: "  xsdd merge parts --json",
		Args:    oneFile("DIR"),
		RunE:    func(_ *cobra.Command, args []string) error { return a.merge(args[0]) },
	}
}

func (a *app) merge(dir string) error {
	folder, err := a.openSplit(dir)
	if err != nil {
		return err
	}
	r, err := folder.Merge(a.options.Exact)
	if err != nil {
		return err
	}
	a.warn(r.Warnings)
	out := resultJSON{Engine: r.Engine, WMI: newValueJSON(merged{r.WMI}), Queries: make([]answerJSON, len(r.Answers)), Integrals: r.Integrals}
	for i, v := range r.Answers {
		out.Queries[i] = answerJSON{folder.Queries[i], newValueJSON(merged{v})}
	}
	a.options.Exact = a.options.Exact || folder.Options.Exact
	return a.printAnswers(out)
}

// merged is a sum over the parts, as a number to print.
type merged struct{ engine.Value }

func (m merged) Exact() (*big.Rat, bool) {
	r, ok := m.Value.Exact()
	return r.Big(), ok
}
