package main

import (
	"context"
	"encoding/csv"
	"strconv"

	"github.com/spf13/cobra"

	"github.com/xsdd-go/xsdd"
	"github.com/xsdd-go/xsdd/model"
)

// sampleFlags holds the flags of the sample command.
type sampleFlags struct {
	rows  int
	seed  uint64
	given []string
}

func (a *app) sampleCommand() *cobra.Command {
	var f sampleFlags
	cmd := &cobra.Command{
		Use:   "sample FILE -n N",
		Short: "Draw independent samples, as CSV",
		Long: `Sample prints independent draws from FILE as CSV, with a column for each variable
(0 or 1 for a Boolean) and each attribute of a named member. Rare evidence costs no more than common evidence. If the
model is left to the sampler, a warning says when the draws are approximate.

The same seed gives the same rows, on any number of threads.`,
		Example: "  xsdd sample model.xsdd -n 1000 --seed 7 --given '(> x 1)' > draws.csv",
		Args:    oneFile("FILE"),
		RunE:    func(cmd *cobra.Command, args []string) error { return a.sample(cmd.Context(), args[0], f) },
	}
	flags := cmd.Flags()
	flags.IntVarP(&f.rows, "rows", "n", 10, "draw `N` samples")
	flags.Uint64Var(&f.seed, "seed", 1, "start the random numbers from `SEED`")
	flags.StringArrayVar(&f.given, "given", nil, "take `TERM` as evidence (repeatable)")
	a.addEngineFlag(cmd)
	return cmd
}

func (a *app) sample(ctx context.Context, path string, f sampleFlags) error {
	switch {
	case f.rows < 0:
		return usagef("-n cannot be negative")
	case a.json:
		return usagef("sample prints CSV, and has no --json")
	}
	in, err := a.read(path)
	if err != nil {
		return err
	}
	given, err := parseEvidence(in.model, f.given)
	if err != nil {
		return err
	}
	c, err := a.compiled(ctx, a.forEngine(in, path))
	if err != nil {
		return err
	}
	return a.printSamples(ctx, c, given, f)
}

// printSamples holds the header back until the first draw, so that a model
// that cannot be sampled prints nothing. A later error leaves whole rows.
func (a *app) printSamples(ctx context.Context, c *xsdd.Compiled, given *model.Term, f sampleFlags) error {
	columns, err := c.Columns()
	if err != nil {
		return err
	}
	var cells []string
	for _, v := range columns {
		cells = append(cells, csvName(v.Name))
	}
	out, started := csv.NewWriter(a.stdout), false
	defer out.Flush()
	start := func() error {
		if started {
			return nil
		}
		started = true
		a.progress.hide()
		return out.Write(cells)
	}
	a.progress.show("sampling")
	err = c.Sample(ctx, f.rows, f.seed, given, a.options, func(row []float64) error {
		if err := start(); err != nil {
			return err
		}
		for i, x := range row {
			if cells[i] = floatText(x); columns[i].Sort == model.Integer {
				cells[i] = strconv.FormatFloat(x, 'f', -1, 64)
			}
		}
		return out.Write(cells)
	})
	if err != nil {
		return err
	}
	if err := start(); err != nil {
		return err
	}
	out.Flush()
	return out.Error()
}
