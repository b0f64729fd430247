package compile_test

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/xsdd-go/xsdd/compile"
	"github.com/xsdd-go/xsdd/internal/geometry/axis"
	"github.com/xsdd-go/xsdd/internal/ir/numeric"
	"github.com/xsdd-go/xsdd/internal/ir/problem"
	"github.com/xsdd-go/xsdd/symbolic"
)

// Regions with no interior are left out, so the points come from a grid too fine to meet a boundary.
func TestRegionsAddUpToTheIntegrand(t *testing.T) {
	eachCircuit(t, func(t *testing.T, p problem.Problem, c *compile.Circuit) {
		random := rand.New(rand.NewPCG(1, 2))
		points, sums := make([]point, 20), make([]symbolic.Rat, 20)
		for i := range points {
			points[i] = randomPoint(random, p.Box, 1<<30)
		}
		c.Regions(nil, func(region []axis.Constraint, w *problem.Weight) {
			if w.Piecewise {
				t.Error("the weight of a region has a condition")
			}
			for i, x := range points {
				if !slices.ContainsFunc(region, func(c axis.Constraint) bool { return !c.Has(c.Axis.Eval(x.at)) }) {
					sums[i] = sums[i].Add(numeric.AtPoint(nil, x.at)(w))
				}
			}
		})
		for i, x := range points {
			if want := integrand(p, x); !sums[i].Equal(want) {
				t.Errorf("at %v: got %v, want %v", x, sums[i], want)
			}
		}
	})
}

// The counts are by hand.
func TestRegionsHaveAnInterior(t *testing.T) {
	for _, c := range []struct {
		why, commands string
		want          int
	}{
		{"the box", "", 1},
		{"three reals have 3! orders, not 2³", "(weight (* (ite (< x y) 2 3) (ite (< y z) 5 7) (ite (< z x) 11 13)))", 6},
		{"a plane is not a region", "(weight (ite (= x y) 2 3))", 2},
		{"nor is a line", "(assert (<= x y z x))", 0},
		{"an empty support", "(assert (and (xor a b) (xor b c) (xor a c)))", 0},
	} {
		got := 0
		compile.Compile(nil, simplified(read(t, header+c.commands)), nil).Regions(nil, func([]axis.Constraint, *problem.Weight) { got++ })
		if got != c.want {
			t.Errorf("%s: got %d regions, want %d", c.why, got, c.want)
		}
	}
}

func TestRegionsSumOverALeafWithNoAxis(t *testing.T) {
	leaf := compile.Node{Left: -1, Right: -1, Labels: []*problem.Weight{problem.Int(3), problem.Int(3)}, Gates: [][]compile.Element{{{Left: 0, Right: 2}}}}
	sum := problem.Int(0)
	(&compile.Circuit{Nodes: []compile.Node{leaf}, Scale: symbolic.Int(5)}).Regions(nil, func(_ []axis.Constraint, w *problem.Weight) { sum = problem.Add(sum, w) })
	if got, _ := sum.Constant(); got.String() != "30" {
		t.Errorf("got %v, want 5·(3 + 3)", got)
	}
}
