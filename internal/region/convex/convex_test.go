package convex

import (
	"fmt"
	"math/rand/v2"
	"testing"

	"github.com/xsdd-go/xsdd/internal/base/work"
	"github.com/xsdd-go/xsdd/internal/geometry/axis"
	"github.com/xsdd-go/xsdd/internal/geometry/hull"
	"github.com/xsdd-go/xsdd/internal/geometry/tableau"
	"github.com/xsdd-go/xsdd/internal/testing/polytopes"
	"github.com/xsdd-go/xsdd/internal/value"
	"github.com/xsdd-go/xsdd/symbolic"
	"github.com/xsdd-go/xsdd/xadd"
)

var one = symbolic.Constant(symbolic.Int(1))

// methods returns each way to an integral by its name, as far as it takes the weight.
func methods(job *work.Job, in integral) map[string]func(Options) value.Value {
	all := map[string]func(Options) value.Value{
		"faces":        func(o Options) value.Value { own := in; own.Options = o; return own.descend(job) },
		"merged faces": func(o Options) value.Value { own := in.reduced(job); own.Options = o; return own.descend(job) },
	}
	if forms, few := powersOf(in.weight, len(in.rows[0])-1); few {
		all["signs"] = func(o Options) value.Value { return bySigns(job, in.all(), forms, o) }
	}
	return all
}

func check(t *testing.T, name string, method func(Options) value.Value, want symbolic.Rat) {
	t.Helper()
	if got, isExact := method(Options{Exact: true}).Exact(); !isExact || !got.Equal(want) {
		t.Fatalf("%s: exactly %v, want %v", name, got, want)
	}
	if got := method(Options{}); !got.Agrees(value.Of(want)) || !want.IsZero() && got.RelativeError() > 1e-12 {
		t.Fatalf("%s: %v with a bound of %g, want %v", name, got, got.RelativeError(), value.Of(want))
	}
}

// Small coefficients make the cuts degenerate and the columns equal. Large ones, and the scales, need many words.
func TestMethodsAgreeWithBoundResolution(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for trial := range 400 {
		d, largest := 1+trial%4, []int64{1, 1, 2, 1e18, 1 << 40}[trial%5]
		scale := []symbolic.Rat{symbolic.Int(1), symbolic.Int(1), symbolic.Int(2).Pow(70), symbolic.Frac(1, 10).Pow(60)}[random.IntN(4)]
		number := func() symbolic.Rat { return symbolic.Frac(random.Int64N(2*largest+1)-largest, largest) }
		var vars []int
		var box axis.Box
		for v := range d {
			vars, box = append(vars, v), append(box, axis.Closed(scale.Mul(symbolic.Int(-random.Int64N(2))), scale.Mul(symbolic.Int(1+4*random.Int64N(2)))))
		}
		var constraints []axis.Constraint
		for len(constraints) < 1+trial%(7-d) {
			l := symbolic.Linear{Const: number().Mul(scale)}
			for _, v := range vars {
				l = l.AddScaled(symbolic.Variable(v), number())
			}
			if len(l.Terms) > 0 {
				constraints = append(constraints, axis.Constrain(l, axis.Above(axis.Cut{Side: axis.After})))
			}
		}
		weight := one
		for range random.IntN(5) {
			factor := symbolic.Variable(random.IntN(d)).AddScaled(symbolic.Variable(random.IntN(d)), number())
			factor.Const = symbolic.Int(11).Mul(scale)
			weight = weight.Mul(factor.Poly())
		}
		s := xadd.NewSpace(nil, box)
		f := s.Poly(weight)
		for _, c := range constraints {
			f = s.Mul(f, s.Indicator(c))
		}
		want := s.Integrate(f, vars).Number()
		if err := work.Run(t.Context(), 2, func(job *work.Job) {
			check(t, fmt.Sprint(trial), func(o Options) value.Value { return Integrate(job, vars, box, constraints, weight, o) }, want)
			if want.IsZero() {
				return
			}
			for name, method := range methods(job, integral{rows: tableau.Rows(vars, constraints), box: tableau.Sides(vars, box), weight: weight}) {
				check(t, fmt.Sprint(trial, " by ", name), method, want)
			}
		}); err != nil {
			t.Fatal(trial, err)
		}
	}
}

// The first five are published: OEIS A037302, Gehrlein (2001), and 2^d/d!. The others are Normaliz's.
func TestStandardPolytopes(t *testing.T) {
	for _, c := range []struct {
		name     string
		polytope polytopes.Polytope
		volume   string // times d!
		isSimple bool   // enough for a signed decomposition
	}{
		{"Birkhoff 4", polytopes.Birkhoff(4), "352", true},
		{"Birkhoff 5", polytopes.Birkhoff(5), "4718075", true},
		{"Condorcet 3", polytopes.Condorcet(3, false), "5/16", true},
		{"Condorcet 4", polytopes.Condorcet(4, false), "1717/8192", true},
		{"cross 7", polytopes.Cross(7), "128", false},
		{"cut 5", polytopes.Cut(5), "8192", false},
		{"metric 5", polytopes.Metric(5), "25600/3", true},
		{"ordering 5", polytopes.Ordering(5), "174120", true},
		{"cyclic 6", polytopes.Cyclic(6), "1486356480", true},
		{"random points", polytopes.RandomPoints(8, 11), "486867030782124219205225", false},
	} {
		if err := work.Run(t.Context(), 2, func(job *work.Job) {
			for name, method := range methods(job, integral{rows: c.polytope, weight: one}) {
				if name == "signs" && !c.isSimple {
					continue
				}
				got, _ := method(Options{Exact: true}).Exact()
				if own := got.Mul(value.Factorial(c.polytope.Dim())).String(); own != c.volume {
					t.Errorf("%s by %s: got %s, want %s", c.name, name, own, c.volume)
				}
				check(t, c.name+" by "+name, method, got)
			}
		}); err != nil {
			t.Fatal(c.name, err)
		}
	}
}

// Cutting by its 910 facets in sorted order passes through cones of over 100,000 rays.
func TestTheOrderingsOfSixHaveTheirVolume(t *testing.T) {
	got, _ := integral{Options: Options{Exact: true}, rows: polytopes.Ordering(6), weight: one}.descend(nil).Exact()
	if own := got.Mul(value.Factorial(15)).String(); own != "5801113080" {
		t.Errorf("got %s", own)
	}
}

// Random 0/1 points give faces that are nearly alike.
func TestLikeFacesKeepTheVolume(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 4))
	for trial := range 60 {
		d := 4 + trial%4
		points := make([][]symbolic.Rat, d+2+random.IntN(3*d))
		for i := range points {
			for k := range d {
				points[i] = append(points[i], symbolic.Frac(random.Int64N(2+int64(trial%5/4)), int64(1+k%3)))
			}
		}
		rows, flat := hull.Facets(nil, points)
		if flat {
			continue
		}
		// The weight 1 + x - x keeps likeness out.
		x := symbolic.Variable(0).Poly()
		descend := func(p symbolic.Poly) symbolic.Rat {
			v, _ := integral{Options: Options{Exact: true}, rows: rows, weight: p}.descend(nil).Exact()
			return v
		}
		if got, want := descend(one), descend(one.Add(x)).Sub(descend(x)); !got.Equal(want) {
			t.Fatalf("trial %d: got %v, want %v", trial, got, want)
		}
	}
}

func TestSharesAddUp(t *testing.T) {
	for i, in := range []integral{
		{rows: polytopes.Birkhoff(5), weight: one},
		{rows: polytopes.Cut(5), weight: symbolic.Variable(0).Poly()},
		{rows: polytopes.RandomPlanes(8, 36), weight: one},
		{rows: polytopes.Cross(2), weight: one},
	} {
		if err := work.Run(t.Context(), 2, func(job *work.Job) {
			for name, method := range methods(job, in) {
				if name == "signs" && i == 1 || name != "signs" && i == 2 {
					continue
				}
				var sum value.Value
				for k := range 2 {
					sum = sum.Add(method(Options{Share: Share{Index: k, Of: 2}}))
				}
				if want := method(Options{}); !sum.Agrees(want) || sum.RelativeError() > 1e-12 {
					t.Errorf("polytope %d by %s: the shares make %v, want %v", i, name, sum, want)
				}
			}
		}); err != nil {
			t.Fatal(i, err)
		}
	}
}

func TestExponentsThatNeedSeveralWords(t *testing.T) {
	// Over the simplex, each x² comes to 2/(d+2)!.
	const d = 40
	var rows polytopes.Polytope
	var weight symbolic.Poly
	last := []symbolic.Rat{symbolic.Int(1)}
	for i := range d {
		row, x := make([]symbolic.Rat, d+1), symbolic.Variable(i).Poly()
		row[i+1], last, weight = symbolic.Int(1), append(last, symbolic.Int(-1)), weight.Add(x.Mul(x))
		rows = append(rows, row)
	}
	for name, method := range methods(nil, integral{rows: append(rows, last), weight: weight}) {
		check(t, name, method, symbolic.Int(2*d).Quo(value.Factorial(d+2)))
	}
}
