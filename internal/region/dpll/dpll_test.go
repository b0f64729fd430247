package dpll_test

import (
	"context"
	"errors"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/xsdd-go/xsdd/internal/base/work"
	"github.com/xsdd-go/xsdd/internal/format/load"
	"github.com/xsdd-go/xsdd/internal/geometry/axis"
	"github.com/xsdd-go/xsdd/internal/ir/lower"
	"github.com/xsdd-go/xsdd/internal/ir/numeric"
	"github.com/xsdd-go/xsdd/internal/ir/problem"
	"github.com/xsdd-go/xsdd/internal/region/dpll"
	"github.com/xsdd-go/xsdd/internal/testing/generate"
	"github.com/xsdd-go/xsdd/symbolic"
)

type source func(*work.Job, problem.Problem, func([]axis.Constraint, *problem.Weight))

type region struct {
	constraints []axis.Constraint
	weight      *problem.Weight
}

func sources() map[string]source {
	return map[string]source{"PA": dpll.PA, "AllSMT": dpll.AllSMT, "BC": dpll.BC}
}

func lowered(t *testing.T, text string) problem.Problem {
	t.Helper()
	m, err := load.Bytes("model.smt2", []byte(text))
	if err != nil {
		t.Fatal(err)
	}
	return lower.New(nil, m).Problem().Simplified(nil).Clipped(nil, symbolic.Int(generate.Bound))
}

func regionsOf(from source, p problem.Problem) (regions []region) {
	from(nil, p, func(c []axis.Constraint, w *problem.Weight) { regions = append(regions, region{c, w}) })
	return regions
}

// checkPoint compares the regions with the integrand at a random point, which is on no hyperplane.
func checkPoint(t *testing.T, p problem.Problem, regions []region, random *rand.Rand) {
	t.Helper()
	const prime = 1_000_000_007
	point := map[int]symbolic.Rat{}
	for _, v := range p.Over {
		point[v] = p.Box[v].Lo.At.Add(p.Box[v].Length().Mul(symbolic.Frac(1+random.Int64N(prime-1), prime)))
	}
	at := func(v int) symbolic.Rat { return point[v] }
	evaluate := numeric.AtPoint(nil, at)
	got, hits := symbolic.Int(0), 0
	for _, r := range regions {
		if !slices.ContainsFunc(r.constraints, func(c axis.Constraint) bool { return !c.Has(c.Axis.Eval(at)) }) {
			got, hits = evaluate(r.weight), hits+1
		}
	}
	if want := evaluate(problem.Choose(p.Support, p.Weight, problem.Int(0))); hits > 1 || !got.Equal(want) {
		t.Fatalf("%v is in %d regions with weight %v, want %v", point, hits, got, want)
	}
}

func TestRegionsPartitionTheIntegrand(t *testing.T) {
	for name, from := range sources() {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			for seed := range uint64(400) {
				p := lowered(t, generate.Model(seed, generate.Config{Reals: 4, Bools: 3, Atoms: 9, Degree: 2, Signed: true}).Text())
				regions := regionsOf(from, p)
				for _, r := range regions {
					if r.weight.Piecewise || !axis.NewPath(p.Box, true).Admits(r.constraints...) {
						t.Fatalf("seed %d: a region has no interior, or a weight with conditions", seed)
					}
				}
				if p.Empty() || slices.ContainsFunc(p.Box, axis.Interval.ZeroLength) {
					continue
				}
				random := rand.New(rand.NewPCG(seed, 1))
				for range 30 {
					checkPoint(t, p, regions, random)
				}
			}
		})
	}
}

func TestBlockingClausesFindEveryTotalAssignment(t *testing.T) {
	for seed := range uint64(300) {
		p := lowered(t, generate.Model(seed, generate.Config{Reals: 3, Bools: 3, Atoms: 12, Degree: 1}).Text())
		if all, blocked := len(regionsOf(dpll.AllSMT, p)), len(regionsOf(dpll.BC, p)); all != blocked {
			t.Errorf("seed %d: AllSMT has %d regions, and BC %d", seed, all, blocked)
		}
	}
}

const corners = `(declare-const x Real) (declare-const y Real) (declare-const z Real) (declare-const unused Bool)
(assert (and (<= 0 x 2) (<= 0 y 2) (<= 0 z 2) (or (< x 1) (< y 1) (< z 1))))`

func TestPartialAssignmentsNeedFewerRegions(t *testing.T) {
	p := lowered(t, corners)
	for name, want := range map[string]int{"PA": 3, "AllSMT": 7, "BC": 7} {
		if got := len(regionsOf(sources()[name], p)); got != want {
			t.Errorf("%s has %d regions, want %d", name, got, want)
		}
	}
}

func TestCancellation(t *testing.T) {
	p := lowered(t, corners)
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	for name, from := range sources() {
		err := work.Run(ctx, 1, func(job *work.Job) { from(job, p, func([]axis.Constraint, *problem.Weight) {}) })
		if !errors.Is(err, context.Canceled) {
			t.Errorf("%s: got %v", name, err)
		}
	}
}
