package tables

import (
	"context"
	"errors"
	"math"
	"math/big"
	"slices"
	"testing"

	"github.com/xsdd-go/xsdd/internal/base/wire"
	"github.com/xsdd-go/xsdd/internal/geometry/axis"
	"github.com/xsdd-go/xsdd/internal/ir/numeric"
	"github.com/xsdd-go/xsdd/internal/ir/problem"
	"github.com/xsdd-go/xsdd/internal/solver"
	"github.com/xsdd-go/xsdd/internal/value"
	"github.com/xsdd-go/xsdd/symbolic"
)

var (
	unit    = problem.Int(1)
	exactly = solver.Precision{Exact: true}
)

func with(t *testing.T, p problem.Problem, precision solver.Precision, use func(solver.Request, *tables) error) {
	t.Helper()
	if obstacle := (Method{}).Refuses(p); obstacle != "" {
		t.Fatal("refused for", obstacle)
	}
	err := solver.Serve(t.Context(), solver.Options{Precision: precision}, nil, func(r solver.Request) error {
		s, err := Method{}.Compile(r, p, nil)
		if err != nil {
			return err
		}
		return use(r, s.(*tables))
	})
	if err != nil {
		t.Fatal(err)
	}
}

func integrated(t *testing.T, p problem.Problem, precision solver.Precision, given, query *problem.Weight) (result solver.Result) {
	t.Helper()
	with(t, p, precision, func(r solver.Request, s *tables) (err error) {
		result, err = s.Integrate(r, given, query)
		return err
	})
	return result
}

// covers reports whether the truth lies within the error of v, and v is that fraction if it is exact.
func covers(v value.Value, truth symbolic.Rat) bool {
	if exact, ok := v.Exact(); ok {
		return exact.Equal(truth)
	}
	return v.Float().Add(truth.Float(1024).Neg()).Sign() == 0
}

func TestRandomNetworksAgreeWithEnumeration(t *testing.T) {
	for seed := range uint64(150) {
		q := randomQuestion(seed)
		want := q.enumerated(q.p, problem.Mul(q.given, q.query))
		with(t, q.p, exactly, func(r solver.Request, s *tables) error {
			got, err := s.Integrate(r, q.given, q.query)
			if _, exact := got.Exact(); !exact || !covers(got.Value, want) {
				t.Errorf("seed %d: got %v, want %v", seed, got, value.Of(want))
			}
			// Once more with nothing simplified, so that all is summed in floating point, and with the query split.
			for _, split := range []bool{false, true} {
				n := splitting(r, q, split)
				if n.finish(none); n.scale.IsZero() {
					continue
				}
				plan := n.schedule(quickly)
				sums, err := plan.approximately()
				if err != nil {
					return err
				}
				positive := !q.signed && !split
				if !covers(sums[0], want) || positive && (sums[0].IsZero() != want.IsZero() || sums[0].Float().RelativeError() > 1e-15) {
					t.Errorf("seed %d: got %v within %v, want %v", seed, sums[0], sums[0].Margin(), value.Of(want))
				}
			}
			return err
		})
	}
}

// splitting translates a question, and splits its query even if that would fit one table.
func splitting(r solver.Request, q question, split bool) *translation {
	survey, _ := surveyed(r.Job, q.p, []*problem.Weight{q.given}, []*problem.Weight{q.query})
	t := translated(r.Job, survey)
	switch {
	case t.scale.IsZero():
	case split:
		t.split(none, q.query)
	default:
		t.weigh(none, q.query)
	}
	return t
}

// lattice returns a square of Booleans with a factor on each pair of neighbours. Its
// weights are so long that fractions are dear, and each is scaled.
func lattice(side int, scale symbolic.Rat) problem.Problem {
	m := newMaker(7, side*side, 0)
	place := m.Perm(side * side)
	var factors []*problem.Weight
	tie := func(a, b int) {
		number := func() *problem.Weight {
			return problem.Number(symbolic.Frac(1<<61+m.Int64N(1<<61), 1<<62).Mul(scale))
		}
		factors = append(factors, problem.Choose(problem.Xor(problem.IsSet(place[a]), problem.IsSet(place[b])), number(), number()))
	}
	for v := range side * side {
		if v%side > 0 {
			tie(v, v-1)
		}
		if v >= side {
			tie(v, v-side)
		}
	}
	return m.problem(problem.Truth(true), factors...)
}

func TestFloatingPointGivesWayToFractions(t *testing.T) {
	const side = 11
	p, first, last := lattice(side, symbolic.Int(1)), problem.IsSet(0), problem.IsSet(side*side-1)
	truth, _ := integrated(t, p, solver.Precision{Tolerance: 1e-30}, unit, unit).Exact()
	if truth.IsZero() {
		t.Fatal("a tolerance of 1e-30 gives no fraction")
	}
	huge := symbolic.Int(10).Pow(300)
	for _, scale := range []symbolic.Rat{symbolic.Int(-1), huge, huge.Inv()} {
		got, want := integrated(t, lattice(side, scale), solver.Precision{}, unit, unit), truth.Mul(scale.Pow(2*side*(side-1)))
		if _, exact := got.Exact(); exact || !covers(got.Value, want) || got.RelativeError() > 1e-14 {
			t.Errorf("got %v within %v, want %v", got, got.Margin(), value.Of(want))
		}
	}
	// Negating every Boolean changes no weight, so these cancel.
	if got := integrated(t, p, solver.Precision{}, unit, problem.Choose(first, unit, problem.Int(-1))); !got.IsZero() {
		t.Errorf("got %v, want exactly 0", got)
	}
	never := problem.Mul(problem.Indicator(problem.Xor(first, last)), problem.Indicator(problem.Xor(first, problem.IsSet(1))), problem.Indicator(problem.Xor(last, problem.IsSet(1))))
	if got := integrated(t, p, solver.Precision{}, never, unit); !got.IsZero() {
		t.Errorf("got %v, want exactly 0", got)
	}
	with(t, p, solver.Precision{}, func(r solver.Request, s *tables) error {
		d, err := s.Marginal(r, unit, problem.Choose(first, problem.Int(3), unit))
		if err != nil {
			return err
		}
		mean, variance := d.Moments()
		half, _ := d.Below(axis.Cut{At: symbolic.Int(2), Side: axis.After})
		if _, exact := d.Pieces(); exact || !covers(mean, symbolic.Int(2)) || !covers(variance, symbolic.Int(1)) || !covers(half, symbolic.Frac(1, 2)) ||
			!covers(d.PointMasses()[1].Mass, symbolic.Frac(1, 2)) || math.Abs(d.CDF(2)-0.5) > 1e-15 {
			t.Errorf("got the mean %v and the variance %v", mean, variance)
		}
		return nil
	})
}

func TestTheWidthIsKept(t *testing.T) {
	const n = 300
	m := newMaker(1, n, 0)
	place := m.Perm(n)
	var pairs []problem.Formula
	var terms []*problem.Weight
	for i := 1; i < n; i++ {
		pair := problem.And(problem.IsSet(place[i-1]), problem.IsSet(place[i]))
		pairs, terms = append(pairs, pair), append(terms, problem.Indicator(pair))
	}
	// Strings with no two ones in a row are counted by the Fibonacci numbers, and each pair holds in a quarter of all.
	a, b, all := symbolic.Int(1), symbolic.Int(2), symbolic.Int(2).Pow(n)
	for range n {
		a, b = b, a.Add(b)
	}
	for name, c := range map[string]struct {
		p     problem.Problem
		width int
		want  symbolic.Rat
	}{
		"disjunction": {m.problem(problem.Or(pairs...)), 5, all.Sub(a)},
		"sum":         {m.problem(problem.Truth(true), problem.Add(terms...)), 5, all.Mul(symbolic.Frac(n-1, 4))},
	} {
		shape, ok := ShapeOf(nil, c.p)
		if got := integrated(t, c.p, exactly, unit, unit); !ok || shape.Width > c.width || !covers(got.Value, c.want) {
			t.Errorf("%s: got %v with width %d, want %v", name, got, shape.Width, value.Of(c.want))
		}
	}
	if s := planned(finished(lattice(16, symbolic.Int(1)))); s.width() > 17 {
		t.Errorf("a lattice of side 16 has width %d", s.width())
	}
}

func finished(p problem.Problem) *network {
	survey, _ := admitted(nil, p)
	t := translated(nil, survey)
	t.finish(none)
	return t.network
}

func TestALongCountIsBinomial(t *testing.T) {
	const n, k = 400, 130
	m := newMaker(1, n, 0)
	count := problem.Int(0)
	var coins []*problem.Weight
	for _, v := range m.booleans {
		count = poly(m.derive(problem.Add(count, problem.Indicator(problem.IsSet(v)))))
		coins = append(coins, problem.Choose(problem.IsSet(v), problem.Number(symbolic.Frac(1, 3)), problem.Number(symbolic.Frac(2, 3))))
	}
	want := symbolic.FromBig(new(big.Int).Binomial(n, k), big.NewInt(1)).Mul(symbolic.Int(2).Pow(n - k)).Quo(symbolic.Int(3).Pow(n))
	with(t, m.problem(problem.Truth(true), coins...), solver.Precision{}, func(r solver.Request, s *tables) error {
		got, err := s.Integrate(r, unit, problem.Indicator(problem.Compare(nil, count, axis.Closed(symbolic.Int(k), symbolic.Int(k)))))
		if err != nil || !covers(got.Value, want) {
			t.Errorf("got %v, %v; want %v", got, err, value.Of(want))
		}
		d, err := s.Marginal(r, unit, count)
		if err != nil {
			return err
		}
		if mean, variance := d.Moments(); !covers(d.PointMasses()[k].Mass, want) || !covers(mean, symbolic.Frac(n, 3)) || !covers(variance, symbolic.Frac(2*n, 9)) {
			t.Errorf("got the mean %v and the variance %v", mean, variance)
		}
		return nil
	})
}

func TestEvidenceOnADensity(t *testing.T) {
	m := newMaker(1, 1, 1)
	x := symbolic.Variable(1)
	p := m.problem(problem.Truth(true), problem.Choose(problem.IsSet(0), poly(1).Pow(2), problem.Indicator(below(x, 2, axis.Before))))
	for at, want := range map[int64]symbolic.Rat{2: symbolic.Int(1), 4: symbolic.Int(2), 8: {}} { // (x² + [x < 2]) / 2 where 2x is at
		given := problem.Dirac(x.Scale(symbolic.Int(2)).Sub(symbolic.Linear{Const: symbolic.Int(at)}))
		if got := integrated(t, p, exactly, given, unit); !covers(got.Value, want) {
			t.Errorf("at %d: got %v, want %v", at, got, want)
		}
	}
}

func TestMarginalsAndDrawsAgreeWithIntegrals(t *testing.T) {
	const draws = 1500
	for seed := range uint64(60) {
		q := randomQuestion(seed)
		with(t, q.p, exactly, func(r solver.Request, s *tables) error {
			mass, err := s.Integrate(r, q.given, unit)
			if err != nil || mass.IsZero() {
				return err
			}
			probability := func(f problem.Formula) value.Value {
				part, _ := s.Integrate(r, q.given, problem.Indicator(f))
				share, _ := part.Quo(mass.Value)
				return share
			}
			v, f, cut := q.vars.Len()-1, q.formula(2), axis.Cut{At: symbolic.Frac(-3, 4), Side: axis.After}
			if q.vars.IsBoolean(v) {
				v = none
			}
			if len(q.reals) > 0 {
				v = q.reals[0]
			}
			term := problem.Choose(f, problem.Int(-1), unit)
			if v != none {
				term = problem.Choose(f, poly(v).Times(symbolic.Frac(-1, 2)), unit)
			}
			event := problem.Compare(nil, term, axis.Below(cut))
			want := probability(event)
			d, err := s.Marginal(r, q.given, term)
			if err != nil {
				return err
			}
			if got, _ := d.Below(cut); !got.Agrees(want) {
				t.Errorf("seed %d: the marginal gives %v, want %v", seed, got, want)
			}
			halves := []axis.Cut{{Side: axis.Before}, {At: symbolic.Int(1), Side: axis.Before}, {At: symbolic.Int(1), Side: axis.After}}
			cells, err := s.Grid(r, q.given, [2]*problem.Weight{problem.Indicator(f), problem.Indicator(problem.IsSet(0))}, [2][]axis.Cut{halves, halves})
			if corner := probability(problem.And(f, problem.IsSet(0).Not())); err != nil || !q.signed && math.Abs(cells.P[1][0]-corner.Float64()) > 1e-15 {
				t.Errorf("seed %d: the grid is %v, %v; want %v in a corner", seed, cells, err, corner)
			}
			if q.signed {
				return nil
			}
			draw, err := s.Drawer(r, q.given)
			if err != nil {
				return err
			}
			hits := 0.0
			for i := range draws {
				point := draw(q.Float64)
				at := numeric.AtPoint(nil, func(v int) symbolic.Rat { return point[v] })
				if i < 20 && (at(problem.Mul(q.p.Weight, q.given, problem.Indicator(q.p.Support))).Sign() <= 0 ||
					slices.ContainsFunc(q.definitions, func(d problem.Definition) bool { return !at(d.Value).Equal(point[d.Var]) })) {
					t.Fatalf("seed %d: %v is impossible", seed, point)
				}
				hits += at(problem.Indicator(event)).Float64()
			}
			if p := want.Float64(); math.Abs(hits/draws-p) > 4.5*math.Sqrt(p*(1-p)/draws)+1.0/draws {
				t.Errorf("seed %d: %v of the draws, want %v", seed, hits/draws, p)
			}
			return nil
		})
	}
}

func TestNegativeWeightsAreNotSampled(t *testing.T) {
	m := newMaker(1, 2, 0)
	for _, w := range []*problem.Weight{problem.Int(-1), problem.Choose(problem.Xor(problem.IsSet(0), problem.IsSet(1)), problem.Int(-1), problem.Int(5))} {
		with(t, m.problem(problem.Truth(true), w), exactly, func(r solver.Request, s *tables) error {
			if _, err := s.Drawer(r, unit); err == nil {
				t.Error("there is a drawer")
			}
			return nil
		})
	}
}

func TestRefusals(t *testing.T) {
	m := newMaker(1, 1, 2)
	x, y := symbolic.Variable(1), symbolic.Variable(2)
	cases := map[string]problem.Problem{
		"an inequality in several variables": m.problem(below(x.Sub(y), 0, axis.After)),
		"a polynomial in several reals":      m.problem(problem.Truth(true), problem.Add(poly(1), poly(2))),
		"a weight with exp":                  m.problem(problem.Truth(true), problem.Exponential(x.Poly(), 0)),
		"point masses":                       m.problem(problem.Truth(true), problem.Choose(problem.IsSet(0), problem.Dirac(x), unit)),
	}
	m.derive(poly(1))
	cases["a derived value that varies continuously"] = m.problem(problem.Truth(true))
	for want, p := range cases {
		if got := (Method{}).Refuses(p); got != want {
			t.Errorf("got %q, want %q", got, want)
		}
	}
}

func TestAWideNetworkIsTooDear(t *testing.T) {
	err := solver.Serve(t.Context(), solver.Options{}, nil, func(r solver.Request) error {
		_, err := Method{}.Compile(r, lattice(30, symbolic.Int(1)), nil)
		return err
	})
	if !errors.Is(err, solver.ErrTooDear) {
		t.Errorf("got %v", err)
	}
}

func TestASumCanBeCancelled(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	err := solver.Serve(ctx, solver.Options{}, nil, func(r solver.Request) error {
		plan := planned(finished(lattice(19, symbolic.Int(1))))
		plan.job = r.Job
		cancel()
		_, err := plan.approximately()
		return err
	})
	if !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
}

func TestFiles(t *testing.T) {
	for seed := range uint64(10) {
		q := randomQuestion(seed)
		with(t, q.p, solver.Precision{}, func(r solver.Request, s *tables) error {
			var w wire.Writer
			e := problem.NewEncoder(&w)
			e.Problem(q.p)
			if err := s.Encode(r, e); err != nil {
				return err
			}
			open := func(data []byte) solver.OfProblem {
				d := problem.NewDecoder(wire.NewReader(data), q.vars.Len())
				if p := d.Problem(q.p); d.Err() == nil && (Method{}).Refuses(p) == "" {
					if s := (Method{}).Decode(d, p); d.End() == nil {
						return s
					}
				}
				return nil
			}
			for _, query := range []*problem.Weight{unit, q.query} {
				want, _ := s.Integrate(r, unit, query)
				if got, err := open(w.Buf).Integrate(r, unit, query); err != nil || !got.Agrees(want.Value) {
					t.Errorf("seed %d: got %v, %v; want %v", seed, got, err, want)
				}
			}
			for range 200 { // damage may change the answer, but must not panic
				data := slices.Clone(w.Buf)
				data[len(data)-1-q.IntN(1+q.IntN(len(data)))] ^= 1 << q.IntN(8)
				if damaged := open(data[:len(data)-q.IntN(10)/9]); damaged != nil {
					_, _ = damaged.Integrate(r, q.given, unit)
				}
			}
			return nil
		})
	}
}
