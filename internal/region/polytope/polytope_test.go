package polytope

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/xsdd-go/xsdd/internal/geometry/axis"
	"github.com/xsdd-go/xsdd/internal/ir/problem"
	"github.com/xsdd-go/xsdd/internal/value"
	"github.com/xsdd-go/xsdd/internal/value/twofold"
	"github.com/xsdd-go/xsdd/symbolic"
)

// instance is a random region and a product of random sums.
type instance struct {
	vars   []int
	region *Region
	weight *problem.Weight
}

// newInstance cuts a box through points near its middle. Small coefficients make the cuts degenerate.
func newInstance(random *rand.Rand, dim, cuts, degree int, largest int64) instance {
	number := func() symbolic.Rat { return symbolic.Frac(random.Int64N(2*largest+1)-largest, largest) }
	in := instance{weight: problem.Int(1)}
	var box axis.Box
	for v := range dim {
		in.vars, box = append(in.vars, v), append(box, axis.Closed(symbolic.Int(-1), symbolic.Int(int64(1+v%2))))
	}
	form := func() (l symbolic.Linear) {
		for len(l.Terms) == 0 {
			for _, v := range in.vars {
				l = l.AddScaled(symbolic.Variable(v), number())
			}
		}
		l.Const = number()
		return l
	}
	in.region = Whole(box, in.vars)
	for range cuts {
		c := axis.Constrain(form(), axis.Above(axis.Cut{Side: axis.After}))
		cut := c.Lo
		if !cut.Finite() {
			cut = c.Hi
		}
		if below, above := in.region.Sides(nil, c.Axis, cut); below && above {
			in.region = in.region.Cut(c)
		}
	}
	for range degree {
		factor := symbolic.Variable(random.IntN(dim)).AddScaled(symbolic.Variable(random.IntN(dim)), number())
		factor.Const = number().Add(symbolic.Int(2))
		in.weight = problem.Mul(in.weight, problem.FromPoly(factor.Poly()))
	}
	return in
}

func (in instance) integrate(exact bool) value.Value {
	return (&Kernel{Exact: exact}).Integrate(in.region, in.weight, in.vars)
}

func TestKernelAgreesWithBoundResolution(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for trial := range 120 {
		dim := 1 + trial%4
		in := newInstance(random, dim, random.IntN(8-dim), random.IntN(14-2*dim), []int64{1, 2, 1e9}[trial%3])
		box, obliques := in.region.Tightened()
		want := value.Of(Resolve(nil, box, Block{in.vars, obliques, in.weight}))
		exact, near := in.integrate(true), in.integrate(false)
		if _, ok := exact.Exact(); !ok || !exact.Agrees(want) {
			t.Fatalf("trial %d: exactly %v, want %v", trial, exact, want)
		}
		if !near.Agrees(want) || !want.IsZero() && near.NeedsFractions(0) {
			t.Fatalf("trial %d: %v with a bound of %g, want %v", trial, near, near.Float().RelativeError(), want)
		}
	}
}

// The last variable is in the weight alone.
func TestFacetsAgreeWithClipping(t *testing.T) {
	random := rand.New(rand.NewPCG(9, 10))
	for trial := range 24 {
		dim := 5 + trial%3
		in := newInstance(random, dim, 5, trial%4, []int64{1, 3, 1e6, 2}[trial/6])
		box, obliques := in.region.Tightened()
		box = append(box, axis.Closed(symbolic.Int(1), symbolic.Int(3)))
		b := Block{append(slices.Clip(in.vars), dim), obliques, problem.Add(in.weight, problem.FromPoly(symbolic.Variable(dim).Poly()))}
		if got, want := byFacets(nil, box, b, in.vars, false), new(Kernel).clipped(&Region{}, box, b, in.vars); !got.Agrees(want) || got.NeedsFractions(0) {
			t.Fatalf("trial %d: got %v, want %v", trial, got, want)
		}
	}
}

func TestSidesAgreeWithTheSimplex(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 4))
	for trial := range 200 {
		r := newInstance(random, 2+trial%5, 6, 0, 2).region
		for _, c := range newInstance(random, 2+trial%5, 3, 0, 2).region.Constraints() {
			cut := axis.Cut{At: symbolic.Int(int64(trial%3 - 1)), Side: axis.After}
			below, above := r.Sides(nil, c.Axis, cut)
			if wantBelow, wantAbove := r.sidesWithoutVertices(nil, c.Axis, cut); below != wantBelow || above != wantAbove {
				t.Fatalf("trial %d: %v %v, want %v %v", trial, below, above, wantBelow, wantAbove)
			}
		}
	}
}

func TestThinRegionsKeepTheirAccuracy(t *testing.T) {
	x, y := symbolic.Variable(0), symbolic.Variable(1)
	unit := axis.Closed(symbolic.Int(0), symbolic.Int(1))
	for _, digits := range []int{10, 30, 100, 400} {
		width := symbolic.Frac(1, 10).Pow(digits)
		r := Whole(axis.Box{unit, unit}, []int{0, 1}).Cut(axis.Constrain(y.Sub(x), axis.Closed(symbolic.Rat{}, width)))
		in := instance{[]int{0, 1}, r, problem.FromPoly(x.Poly().Mul(y.Poly()))}
		if near := in.integrate(false); near.NeedsFractions(0) || !near.Agrees(in.integrate(true)) {
			t.Errorf("width 1e-%d: %v, want %v", digits, near, in.integrate(true))
		}
	}
}

// The power cancels about 29 digits when it is multiplied out about the origin.
func TestBisectionRescuesAProductThatCancels(t *testing.T) {
	x, y := symbolic.Variable(0), symbolic.Variable(1)
	unit := axis.Closed(symbolic.Int(0), symbolic.Int(1))
	base := x.AddScaled(y, symbolic.Frac(1, 3))
	base.Const = symbolic.Frac(-2, 3)
	r := Whole(axis.Box{unit, unit}, []int{0, 1}).Cut(axis.Constrain(y.Sub(x), axis.Below(axis.Cut{At: symbolic.Frac(1, 2), Side: axis.After})))
	in := instance{[]int{0, 1}, r, problem.FromPoly(base.Poly()).Pow(60)}
	box, obliques := r.Tightened()
	got, ok := new(Kernel).bisected(box, Block{in.vars, obliques, in.weight}, in.vars)
	if want := in.integrate(true); !ok || !value.Near(got).Agrees(want) {
		t.Errorf("got %v (%v), want %v", value.Near(got), ok, want)
	}
}

func TestSlabOfManyDimensions(t *testing.T) {
	const dim = 30
	var box axis.Box
	var sum symbolic.Linear
	for v := range dim {
		box, sum = append(box, axis.Closed(symbolic.Int(0), symbolic.Int(1))), sum.AddScaled(symbolic.Variable(v), symbolic.Int(int64(1+v%3)))
	}
	// The plane goes through the middle of the cube.
	got, _ := slabVolume(nil, axis.Constrain(sum, axis.Below(axis.Cut{At: symbolic.Int(dim), Side: axis.After})), box, true).Exact()
	if !got.Equal(symbolic.Frac(1, 2)) {
		t.Errorf("got %v, want 1/2", got)
	}
}

func TestVectorKernelGivesTheBitsOfItsPortableTwin(t *testing.T) {
	random := rand.New(rand.NewPCG(7, 8))
	number := func() twofold.Number { return twofold.Of(random.NormFloat64()).Plus(random.NormFloat64() * 1e-17) }
	for n := range 40 {
		got, src, c := make([]twofold.Number, n), make([]twofold.Number, n), number()
		for k := range src {
			got[k], src[k] = number(), number()
		}
		want := slices.Clone(got)
		addScaled(got, c, src)
		if addScaledPortable(want, c, src); !slices.Equal(got, want) {
			t.Fatalf("%d numbers: got %v, want %v", n, got, want)
		}
	}
}

// BenchmarkKernel times one integral over a box with three cuts that is clipped already.
func BenchmarkKernel(b *testing.B) {
	for _, size := range [][2]int{{2, 8}, {2, 128}, {3, 8}, {3, 32}, {3, 64}, {4, 8}, {4, 32}, {6, 2}, {6, 6}, {8, 2}, {8, 6}, {10, 2}, {10, 6}} {
		b.Run(fmt.Sprintf("dim=%d/degree=%d", size[0], size[1]), func(b *testing.B) {
			in := newInstance(rand.New(rand.NewPCG(5, 6)), size[0], 3, size[1], 1e15)
			for b.Loop() {
				in.integrate(false)
			}
		})
	}
}
