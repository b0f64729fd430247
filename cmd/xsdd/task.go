package main

import (
	"context"
	"strconv"

	"github.com/spf13/cobra"

	"github.com/xsdd-go/xsdd/internal/cluster"
)

func (a *app) taskCommand() *cobra.Command {
	return &cobra.Command{
		Use:   "task DIR K",
		Short: "Solve one part of a split model",
		Long: `Task solves part K of the split in DIR, and writes DIR/result-K.json. It is what
DIR/run.sh runs. It returns at once if a sound result is there, unless --exact
is given and that result is not exact.`,
		Example: "  xsdd task parts 0",
		Args: func(_ *cobra.Command, args []string) error {
			if len(args) != 2 {
				return usagef("task needs a DIR and the number K of a part")
			}
			return nil
		},
		RunE: func(cmd *cobra.Command, args []string) error { return a.task(cmd.Context(), args[0], args[1]) },
	}
}

func (a *app) task(ctx context.Context, dir, part string) error {
	folder, err := a.openSplit(dir)
	if err != nil {
		return err
	}
	k, err := strconv.Atoi(part)
	if err != nil || k < 0 || k >= len(folder.Parts) {
		return usagef("there is no part %q; the parts are 0 to %d", part, len(folder.Parts)-1)
	}
	if folder.Done(k, a.options.Exact) {
		return nil
	}
	a.progress.show("integrating")
	result, warnings, err := folder.Solve(ctx, k, a.options.Threads, a.options.Exact)
	if a.warn(warnings); err != nil {
		return err
	}
	a.saving.Lock()
	defer a.saving.Unlock()
	return folder.Save(result)
}

// openSplit opens the split in dir, and refuses a tolerance other than the one that it records.
func (a *app) openSplit(dir string) (*cluster.Folder, error) {
	folder, err := cluster.Open(dir)
	if t := a.options.Tolerance; err == nil && t != 0 && t != folder.Options.Tolerance {
		return nil, usagef("the tolerance is fixed when the model is split; give --tolerance to split")
	}
	return folder, err
}
