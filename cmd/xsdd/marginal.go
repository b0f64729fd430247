package main

import (
	"context"
	"strings"

	"github.com/spf13/cobra"

	"github.com/xsdd-go/xsdd"
	"github.com/xsdd-go/xsdd/internal/format/plot"
	"github.com/xsdd-go/xsdd/internal/preview"
	"github.com/xsdd-go/xsdd/internal/report"
	"github.com/xsdd-go/xsdd/model"
)

// The cells along each side of a grid.
const (
	textCells    = 8
	defaultCells = 50
	maxCells     = 1000
)

// marginalFlags holds the flags of the marginal command.
type marginalFlags struct {
	given []string
	csv   bool
	plot  string
	cells int
}

// distribution is a result of the marginal command, in each of its forms.
type distribution interface {
	text(a *app) [][]string
	json() any
	csv() [][]string
	figure(title string) plot.Figure
}

func (a *app) marginalCommand() *cobra.Command {
	var f marginalFlags
	cmd := &cobra.Command{
		Use:   "marginal FILE VAR [VAR]",
		Short: "Show the distribution of one variable or two",
		Long: `Marginal prints the exact density of a real VAR as polynomial pieces, with its
point masses, mean, variance and quantiles. An integer has a table of masses, and
a Boolean its probability. For two it prints the probabilities of the cells of a
grid. Where the weight is no polynomial there are no pieces, and --csv or --plot
shows the density.

VAR is a name from the model, or any SMT-LIB term. The distribution of one that
is not piecewise linear is estimated from draws.`,
		Example: `  xsdd marginal model.xsdd x --given b
  xsdd marginal model.xsdd '(+ x y)' --csv
  xsdd marginal model.xsdd x y --plot joint.png`,
		Args: func(_ *cobra.Command, args []string) error {
			if len(args) < 2 || len(args) > 3 {
				return usagef("marginal needs a FILE and one VAR or two")
			}
			return nil
		},
		RunE: func(cmd *cobra.Command, args []string) error {
			if !cmd.Flags().Changed("cells") && !f.csv && !a.json && f.plot == "" {
				f.cells = textCells
			}
			return a.marginal(cmd.Context(), args[0], args[1:], f)
		},
	}
	flags := cmd.Flags()
	flags.StringArrayVar(&f.given, "given", nil, "take `TERM` as evidence (repeatable)")
	flags.BoolVar(&f.csv, "csv", false, "print a table as CSV")
	flags.StringVar(&f.plot, "plot", "", "draw to `FILE`, which ends in .png or .svg, instead of printing text")
	flags.IntVar(&f.cells, "cells", defaultCells, "cut each real side of a grid into `N` cells; text has 8 unless this is set")
	a.addEngineFlag(cmd)
	a.addSamplingFlags(cmd)
	return cmd
}

func (a *app) marginal(ctx context.Context, path string, names []string, f marginalFlags) error {
	if err := a.checkMarginalFlags(path, f); err != nil {
		return err
	}
	in, err := a.read(path)
	if err != nil {
		return err
	}
	terms, err := parseVars(in.model, names)
	if err != nil {
		return err
	}
	given, err := parseEvidence(in.model, f.given)
	if err != nil {
		return err
	}
	a.startPreview(in.model, preview.Means(names, terms), given)
	c, err := a.compiled(ctx, a.forEngine(in, path))
	if err != nil {
		return err
	}
	a.progress.show("integrating")
	d, err := a.distributionOf(ctx, c, names, terms, given, f.cells)
	if err != nil {
		return err
	}
	if f.plot != "" {
		if err := a.savePlot(ctx, f.plot, d.figure(plotTitle(names, f.given))); err != nil {
			return err
		}
	}
	switch {
	case a.json:
		return a.printJSON(d.json())
	case f.csv:
		return a.printCSV(d.csv())
	case f.plot == "":
		return a.printTable(d.text(a))
	}
	return nil
}

func (a *app) checkMarginalFlags(path string, f marginalFlags) error {
	switch {
	case f.csv && a.json:
		return usagef("--csv and --json cannot share standard output")
	case f.cells < 1 || f.cells > maxCells:
		return usagef("--cells must be from 1 to %d", maxCells)
	case f.plot == "":
		return nil
	case plotWriter(f.plot) == nil:
		return usagef("--plot needs a file that ends in .png or .svg")
	}
	return a.checkOutput("--plot", f.plot, path)
}

// parseVars reads each text as the bare name of a variable, or else as a term.
func parseVars(m *model.Model, texts []string) (terms []*model.Term, err error) {
	for _, text := range texts {
		t := m.Lookup(text)
		if t == nil || t.Sort().IsPopulation() {
			if t, err = xsdd.ParseTerm(m, "VAR", text); err != nil {
				return nil, err
			}
		}
		terms = append(terms, t)
	}
	return terms, nil
}

func (a *app) distributionOf(ctx context.Context, c *xsdd.Compiled, names []string, terms []*model.Term, given *model.Term, cells int) (distribution, error) {
	axis := func(i int) plot.Axis { return plot.Axis{Name: names[i], Boolean: terms[i].Sort() == model.Bool} }
	if len(terms) == 2 {
		grid, err := c.Grid(ctx, terms[0], terms[1], given, cells, a.options)
		return joint{axis(0), axis(1), grid}, err
	}
	if axis(0).Boolean {
		r, err := c.Ask(ctx, []model.Query{{Term: model.Not(terms[0])}, {Term: terms[0]}}, given, a.options)
		if err != nil {
			return nil, err
		}
		a.warn(r.Warnings)
		return chance{names[0], r.Answers[0].Value, r.Answers[1].Value}, nil
	}
	m, err := c.Marginal(ctx, terms[0], given, a.options)
	if err != nil {
		return nil, err
	}
	a.warn(m.Warnings())
	r, err := report.NewDensity(names[0], m)
	d := density{report.Shape{Marginal: m}, r}
	if d.IsWhole() {
		return counts{d}, err
	}
	return d, err
}

func plotTitle(names, given []string) string {
	title := "Distribution of " + strings.Join(names, " and ")
	if len(given) > 0 {
		title += ", given " + strings.Join(given, " and ")
	}
	return strings.Join(strings.Fields(title), " ")
}
