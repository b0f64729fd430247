package main

import (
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
	if a.json {
		out := resultJSON{Engine: r.Engine, WMI: sumJSON(r.WMI), Queries: make([]answerJSON, len(r.Answers)), Integrals: r.Integrals}
		for i, v := range r.Answers {
			out.Queries[i] = answerJSON{folder.Queries[i], sumJSON(v)}
		}
		return a.printJSON(out)
	}
	full := a.options.Exact || folder.Options.Exact
	rows := [][]string{{"WMI", sumText(r.WMI, full)}}
	for i, v := range r.Answers {
		rows = append(rows, []string{printable(folder.Queries[i]), sumText(v, full)})
	}
	return a.printTable(rows)
}

// sumJSON is newValueJSON for a merged value.
func sumJSON(v engine.Value) valueJSON {
	out := valueJSON{Value: v.String()}
	if r, ok := v.Exact(); ok {
		out.Exact = r.Big().RatString()
	}
	if e, ok := v.StandardError(); ok {
		out.StandardError = e
	}
	return out
}

// sumText is valueText for a merged value. With full, it shows a fraction however long.
func sumText(v engine.Value, full bool) string {
	out := sumJSON(v)
	if out.StandardError != "" {
		return out.Value + " ± " + out.StandardError
	}
	if r, ok := v.Exact(); ok && (full || isShort(r.Big())) && out.Exact != out.Value {
		return out.Value + " (" + out.Exact + ")"
	}
	return out.Value
}
