package main

import (
	"context"
	"errors"
	"fmt"
	"os"
	"strconv"

	"github.com/spf13/cobra"

	"github.com/xsdd-go/xsdd/internal/cluster"
	"github.com/xsdd-go/xsdd/internal/report"
	"github.com/xsdd-go/xsdd/internal/solver"
)

func (a *app) splitCommand() *cobra.Command {
	var dir string
	var n int
	cmd := &cobra.Command{
		Use:   "split MODEL -n N -o DIR",
		Short: "Cut a model into parts, to solve on a cluster",
		Long: `Split writes at most N models whose integrals add up to that of MODEL, with a
manifest and the Slurm script run.sh. Submit that, and then run merge. If the
model is left to the sampler, the parts are N shares of its draws instead.

Every part is solved with the --exact, --engine, --tolerance, --samples and --seed
given here.`,
		Example: "  xsdd split model.smt2 -n 64 -o parts\n  sbatch --wait parts/run.sh\n  xsdd merge parts",
		Args:    oneFile("MODEL"),
		RunE:    func(cmd *cobra.Command, args []string) error { return a.split(cmd.Context(), args[0], n, dir) },
	}
	flags := cmd.Flags()
	flags.IntVarP(&n, "parts", "n", 0, "make at most `N` parts")
	flags.StringVarP(&dir, "output", "o", "", "write to the new or empty folder `DIR`")
	a.addEngineFlag(cmd)
	a.addSamplingFlags(cmd)
	return cmd
}

func (a *app) split(ctx context.Context, path string, n int, dir string) error {
	switch {
	case n < 1 || n > cluster.MaxArraySize:
		return usagef("split needs -n N, from 1 to %d", cluster.MaxArraySize)
	case dir == "" || dir == standardStream:
		return usagef("split needs -o DIR, a new or empty folder")
	}
	if err := cluster.CheckVacant(dir); err != nil {
		return err
	}
	in, err := a.read(path)
	if err != nil {
		return err
	}
	a.progress.show("splitting")
	o := a.options
	draft, err := cluster.Split(ctx, solver.Options{
		Threads: o.Threads, Engine: o.Engine, Precision: solver.Precision{Exact: o.Exact, Tolerance: o.Tolerance, Samples: o.Samples, Seed: o.Seed},
	}, in.model, n, dir)
	if err != nil {
		return err
	}
	if err := a.writeDraft(ctx, draft); err != nil {
		return err
	}
	return a.printDraft(draft)
}

func (a *app) writeDraft(ctx context.Context, draft *cluster.Draft) error {
	program, err := os.Executable()
	if err != nil {
		program = "xsdd"
	}
	a.progress.show("writing")
	a.saving.Lock()
	defer a.saving.Unlock()
	return draft.Write(ctx, program)
}

func (a *app) printDraft(draft *cluster.Draft) error {
	if draft.Advice != "" {
		a.warn([]error{errors.New(draft.Advice)})
	}
	n := len(draft.Parts)
	if n > cluster.DefaultArraySize {
		a.warn([]error{fmt.Errorf("sbatch refuses %d parts unless the cluster's MaxArraySize is raised from its default of %d", n, cluster.DefaultArraySize)})
	}
	if a.json {
		return a.printJSON(report.Split{ID: draft.ID, Parts: n, Submit: draft.Submission()})
	}
	return a.printTable([][]string{{"parts", strconv.Itoa(n)}, {"submit", draft.Submission()}})
}
