package hull

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/xsdd-go/xsdd/internal/geometry/axis"
	"github.com/xsdd-go/xsdd/internal/geometry/tableau"
	"github.com/xsdd-go/xsdd/symbolic"
)

// The points lie on a paraboloid, so each is a vertex.
func TestVerticesComeBackFromFacetsBothWays(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for trial := range 80 {
		d, largest := 2+trial%5, []int64{2, 3, 1e9}[trial%3]
		var points, want [][]symbolic.Rat
		for range d + 1 + random.IntN(12) {
			p := make([]symbolic.Rat, d)
			for i := range d - 1 {
				p[i] = symbolic.Frac(random.Int64N(largest), 3)
				p[d-1] = p[d-1].Add(p[i].Mul(p[i]))
			}
			points, want = append(points, p), append(want, Primitive(append([]symbolic.Rat{symbolic.Int(1)}, p...)))
		}
		facets, flat := Facets(nil, points)
		if flat {
			continue
		}
		want = slices.CompactFunc(inOrder(want), func(a, b []symbolic.Rat) bool { return slices.EqualFunc(a, b, symbolic.Rat.Equal) })
		for name, got := range map[string][][]symbolic.Rat{"outside": cutBy(nil, facets).extremes(), "inside": fromInside(nil, facets)} {
			if fmt.Sprint(inOrder(got)) != fmt.Sprint(want) {
				t.Fatalf("trial %d, from %s: got %v, want %v", trial, name, got, want)
			}
		}
	}
}

func TestProgramsAgreeWithTheGeneralSimplex(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 4))
	kinds := map[string]int{}
	for trial := range 500 {
		d, largest := 1+trial%4, []int64{1, 2, 1 << 20, 1e17}[random.IntN(4)]
		vars := []int{0, 1, 2, 3}[:d]
		var constraints []axis.Constraint
		for n := 1 + random.IntN(1+random.IntN(40)); len(constraints) < n; {
			l := symbolic.Linear{Const: symbolic.Frac(random.Int64N(8*largest)-largest/2, 3)}
			for _, v := range vars {
				l = l.AddScaled(symbolic.Variable(v), symbolic.Int(random.Int64N(2*largest+1)-largest))
			}
			if len(l.Terms) > 0 {
				constraints = append(constraints, axis.Constrain(l, axis.Above(axis.Cut{Side: axis.Before})))
			}
		}
		rows, box := tableau.Rows(vars, constraints), slices.Repeat(axis.Box{axis.Line()}, d)
		hasInterior := axis.NewPath(box, true).Admits(constraints...)
		path := axis.NewPath(box, false)
		isFeasible := !slices.ContainsFunc(constraints, func(c axis.Constraint) bool { return !path.Push(c) })
		extents, ok := Extents(nil, rows, vars)
		if HasInterior(nil, rows) != hasInterior || ok != isFeasible {
			t.Fatalf("trial %d: want an interior %v, and a point %v", trial, hasInterior, isFeasible)
		}
		for v, got := range extents {
			if want := path.Extent(axis.OfVar(v)); !got.Covers(want) || !want.Covers(got) {
				t.Fatalf("trial %d: coordinate %d spans %v, want %v", trial, v, got, want)
			}
		}
		kinds[fmt.Sprint(hasInterior, ok, ok && extents[0].Bounded())]++
	}
	if len(kinds) < 4 {
		t.Errorf("the systems are not of all kinds: %v", kinds)
	}
}
