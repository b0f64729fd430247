package cluster

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"

	"github.com/xsdd-go/xsdd/internal/base/work"
	"github.com/xsdd-go/xsdd/internal/ir/lower"
	"github.com/xsdd-go/xsdd/internal/plan"
	"github.com/xsdd-go/xsdd/internal/solver"
	"github.com/xsdd-go/xsdd/model"
)

// divide returns models whose integrals add up to that of m. Each is m on a run of neighbouring leaves of a tree of cuts.
func (pieces) divide(ctx context.Context, o solver.Options, m *model.Model, n int) (parts []*model.Model, advice string, err error) {
	if len(m.Populations()) > 0 {
		return nil, "", errors.New("a model with a population cannot be split: it is lifted, and solve takes it whole")
	}
	err = work.Run(ctx, o.Threads, func(job *work.Job) {
		l := lower.New(job, m)
		t := newTree(job, l.Problem())
		var leaves []*piece
		if t != nil {
			t.grow(n)
			leaves = t.root.leaves(nil)
		}
		if len(leaves) == 0 {
			parts, advice = []*model.Model{m}, "the model is empty, so there is nothing to split"
			return
		}
		groups := runs(leaves, n)
		if t.byRegions && t.isPlain() {
			for _, group := range groups {
				parts = append(parts, t.pruned(m, l, group))
			}
		} else {
			parts = t.restricted(m, groups)
		}
		for _, part := range parts {
			work.Abandon(part.Err())
		}
		advice = t.advise(len(groups), n)
	})
	return parts, advice, err
}

func (t *tree) advise(parts, asked int) string {
	const uneven = 3
	switch {
	case parts < asked:
		return fmt.Sprintf("only %d of %d parts: each is one convex region already, and cutting it would not reduce its work", parts, asked)
	case !t.byRegions && !plan.SuitsRegions(t.job, t.root.Problem):
		return "splitting is unlikely to help: this model suits fxsdd, for which each part takes about as long as the whole"
	case uneven*t.useful < float64(asked):
		return fmt.Sprintf("-n %.0f would finish about as soon: one convex region has much of the work, and cutting it does not reduce that", math.Ceil(t.useful))
	}
	return ""
}

func byWork(a, b *piece) int { return cmp.Compare(a.work, b.work) }

// runs parts a list into n runs, or into single pieces if those are fewer, so that the heaviest is as light as can be.
func runs(leaves []*piece, n int) [][]*piece {
	fill := func(limit float64) (groups [][]*piece) {
		for rest := leaves; len(rest) > 0; {
			size, sum := 1, rest[0].work
			for ; size < len(rest) && sum+rest[size].work <= limit && len(groups)+len(rest)-size >= n; size++ {
				sum += rest[size].work
			}
			groups, rest = append(groups, rest[:size]), rest[size:]
		}
		return groups
	}
	low, high := 0.0, 2*totalWork(leaves)
	for range 40 {
		if middle := (low + high) / 2; len(fill(middle)) <= n {
			high = middle
		} else {
			low = middle
		}
	}
	return fill(high)
}
