package query_test

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/xsdd-go/xsdd/internal/format/load"
	"github.com/xsdd-go/xsdd/internal/query"
	"github.com/xsdd-go/xsdd/internal/solver"
	"github.com/xsdd-go/xsdd/internal/testing/family"
	"github.com/xsdd-go/xsdd/internal/testing/generate"
	"github.com/xsdd-go/xsdd/internal/value"
	"github.com/xsdd-go/xsdd/model"
	"github.com/xsdd-go/xsdd/symbolic"
	"github.com/xsdd-go/xsdd/xadd"
)

func term(t testing.TB, m *model.Model, text string) *model.Term {
	t.Helper()
	if text == "" {
		return nil
	}
	parsed, err := load.Term(m, "term", text)
	if err != nil {
		t.Fatal(err)
	}
	return parsed
}

func ask(t testing.TB, c *query.Compiled, term, given *model.Term) value.Value {
	t.Helper()
	result, err := c.Ask(t.Context(), exactly, []model.Query{{Term: term}}, given)
	if err != nil {
		t.Fatal(err)
	}
	return result.Answers[0]
}

func hasMass(t testing.TB, c *query.Compiled) bool {
	t.Helper()
	result, err := c.Ask(t.Context(), solver.Options{}, nil, nil)
	if err != nil {
		t.Fatal(err)
	}
	return !result.WMI.IsZero()
}

// smallModels returns generated models with weights that are not negative, and the least model of each family.
func smallModels(seeds uint64) []string {
	var texts []string
	for seed := range seeds {
		texts = append(texts, generate.Model(seed, generate.Config{Reals: 3, Bools: 2, Atoms: 4, Degree: 2, Equalities: true}).Text())
	}
	for _, f := range family.All() {
		texts = append(texts, f.Generate(3))
	}
	return texts
}

// massUpTo integrates the pieces and points of a marginal up to x.
func massUpTo(m *query.Marginal, x symbolic.Rat) (mass symbolic.Rat) {
	pieces, _ := m.Pieces()
	for _, p := range pieces {
		if end := slices.MinFunc([]symbolic.Rat{p.To, x}, symbolic.Rat.Cmp); end.Cmp(p.From) > 0 {
			mass = mass.Add(p.Density.Integral().Eval(end)).Sub(p.Density.Integral().Eval(p.From))
		}
	}
	for _, p := range m.PointMasses() {
		if exact, _ := p.Mass.Exact(); p.At.Cmp(x) <= 0 {
			mass = mass.Add(exact)
		}
	}
	return mass
}

func TestMarginalsIntegrateToOneAndAgreeWithQueries(t *testing.T) {
	t.Parallel()
	for _, text := range smallModels(60) {
		c := reopened(t, compiled(t, parse(t, text), solver.Options{}), solver.Options{})
		if !hasMass(t, c) {
			continue
		}
		for _, v := range c.Model().Vars() {
			m, err := c.Marginal(t.Context(), solver.Options{}, v.Term, nil)
			if err != nil {
				t.Fatalf("%v\n%s", err, text)
			}
			if total := massUpTo(m, symbolic.Int(1e6)); !total.IsOne() {
				t.Fatalf("the marginal of %s integrates to %v\n%s", v.Name, total, text)
			}
			if got, want := fraction(m.Mean), fraction(ask(t, c, v.Term, nil)); got != want {
				t.Fatalf("the mean of %s is %s, and its expectation %s\n%s", v.Name, got, want, text)
			}
			if x := symbolic.FromFloat(math.Round(m.Near(0.4).Float64()*4) / 4); v.Sort == model.Real {
				if got, want := massUpTo(m, x).String(), fraction(ask(t, c, model.Le(v.Term, model.Number(x)), nil)); got != want {
					t.Fatalf("%s ≤ %v has %s by the marginal and %s by a query\n%s", v.Name, x, got, want, text)
				}
			}
		}
	}
}

func draw(t testing.TB, c *query.Compiled, o solver.Options, n int, given *model.Term) (rows [][]float64, err error) {
	t.Helper()
	err = c.Sample(t.Context(), o, n, 7, given, func(row []float64) error { rows = append(rows, row); return nil })
	return rows, err
}

// checkFit is the Kolmogorov–Smirnov test of a term's draws against its marginal, at the level 1e-5.
func checkFit(t *testing.T, c *query.Compiled, of, given *model.Term, draws []float64, text string) {
	t.Helper()
	m, err := c.Marginal(t.Context(), solver.Options{}, of, given)
	if err != nil {
		t.Fatal(err)
	}
	n := float64(len(draws))
	for p := 0.05; p < 1; p += 0.1 {
		x := m.Near(p).Float64() + 1e-9
		below := float64(len(slices.DeleteFunc(slices.Clone(draws), func(d float64) bool { return d > x })))
		if distance := math.Abs(below/n - m.CDF(x)); distance > 2.47/math.Sqrt(n) {
			t.Fatalf("%.0f of %.0f draws are up to %g, which has probability %g\n%s", below, n, x, m.CDF(x), text)
		}
	}
}

func TestSamplesFitTheMarginals(t *testing.T) {
	t.Parallel()
	for _, text := range smallModels(25) {
		c := compiled(t, parse(t, text), solver.Options{})
		if !hasMass(t, c) {
			continue
		}
		rows, err := draw(t, c, solver.Options{}, 400, nil)
		if err != nil {
			t.Fatalf("%v\n%s", err, text)
		}
		var reals []*model.Term
		sums := make([]float64, len(rows)) // of the first two reals, whose fit depends on how they go together
		for v, variable := range c.Model().Vars() {
			column := make([]float64, len(rows))
			summed := variable.Sort == model.Real && len(reals) < 2
			for i, row := range rows {
				if column[i] = row[v]; summed {
					sums[i] += row[v]
				}
			}
			if checkFit(t, c, variable.Term, nil, column, text); summed {
				reals = append(reals, variable.Term)
			}
		}
		checkFit(t, c, model.Add(reals...), nil, sums, text)
	}
}

const square = "(declare-const x Real) (declare-const y Real) (assert (and (<= 0 x 1) (<= 0 y 1)))"

func TestSamplesFollowEvidenceOnAnyNumberOfThreads(t *testing.T) {
	c := compiled(t, parse(t, square+"(weight (+ 2 (ite (< x y) (- 2) y)))"), solver.Options{})
	for _, evidence := range []string{"(> (+ x y) 1)", "(= (+ x y) 1)"} {
		given := term(t, c.Model(), evidence)
		one, err := draw(t, c, solver.Options{Threads: 1}, 600, given)
		if err != nil {
			t.Fatal(err)
		}
		if many, _ := draw(t, c, solver.Options{Threads: 5}, 600, given); !slices.EqualFunc(one, many, slices.Equal) {
			t.Error("the rows depend on the threads")
		}
		var xs []float64
		for _, row := range one {
			if xs = append(xs, row[0]); row[0] < row[1] || row[0]+row[1] < 1-1e-12 {
				t.Fatalf("%v has no weight given %s", row, evidence)
			}
		}
		checkFit(t, c, c.Model().Lookup("x"), given, xs, evidence)
	}
}

func TestNegativeWeightsAreNotSampled(t *testing.T) {
	for _, weight := range []string{"(- 1)", "(- x 0.25)", "(ite (< x y) 3 (- 1))", "(+ 0.5 (* 3 (- x 0.5) (- y 0.5) 4))"} {
		c := compiled(t, parse(t, square+"(weight "+weight+")"), solver.Options{})
		if _, err := draw(t, c, solver.Options{}, 200, nil); !errors.Is(err, xadd.ErrNegative) {
			t.Errorf("%s: got %v", weight, err)
		}
	}
}

func TestMarginalOfALongSum(t *testing.T) {
	var text, sum strings.Builder
	for i := range 30 {
		fmt.Fprintf(&text, "(declare-const x%d Real) (assert (<= 0 x%[1]d 1))", i)
		fmt.Fprintf(&sum, " x%d", i)
	}
	c := compiled(t, parse(t, text.String()), solver.Options{})
	m, err := c.Marginal(t.Context(), solver.Options{}, term(t, c.Model(), "(+"+sum.String()+")"), nil)
	if err != nil {
		t.Fatal(err)
	}
	// The Irwin–Hall distribution has n pieces and variance n/12.
	if pieces, _ := m.Pieces(); len(pieces) != 30 || fraction(m.Variance) != "5/2" {
		t.Errorf("%d pieces, variance %s", len(pieces), fraction(m.Variance))
	}
}

func TestMomentsOfSumsWithHeavyTails(t *testing.T) {
	// Each term has its density, mean and variance.
	type summand struct {
		density        string
		mean, variance float64
	}
	lognormal := func(sigma float64) summand {
		square := sigma * sigma
		return summand{fmt.Sprintf("(lognormal %%s 0 %g)", sigma), math.Exp(square / 2), math.Expm1(square) * math.Exp(square)}
	}
	weibull := summand{"(weibull %s 0.25 1)", 24, 40320 - 24*24}
	for _, c := range [][2]summand{
		{lognormal(3.25), lognormal(3.25)},
		{lognormal(4), lognormal(4)},
		{lognormal(5), lognormal(1)},
		{{"(exponential %s 1)", 1, 1}, lognormal(5.5)},
		{lognormal(4.5), {"(normal %s 3 1)", 3, 1}},
		{weibull, weibull},
		{lognormal(4), {"(pareto %s 1 2)", 2, math.Inf(1)}},
		{lognormal(5), {"(pareto %s 0.001 2)", 0.002, math.Inf(1)}},
	} {
		weight := fmt.Sprintf("(* "+c[0].density+" "+c[1].density+")", "x", "y")
		t.Run(weight, func(t *testing.T) {
			t.Parallel()
			model := parse(t, declareReals("x y")+"(weight "+weight+")")
			m, err := compiled(t, model, solver.Options{}).Marginal(t.Context(), solver.Options{}, term(t, model, "(+ x y)"), nil)
			if err != nil {
				t.Fatal(err)
			}
			isNear := func(got value.Value, want float64) bool {
				return got.Float64() == want || math.Abs(got.Float64()/want-1) < 1e-8
			}
			mean, variance := c[0].mean+c[1].mean, c[0].variance+c[1].variance
			if !isNear(m.Mean, mean) || !isNear(m.Variance, variance) || len(m.Warnings) > 0 {
				t.Errorf("got %v and %v with %v, want %g and %g", m.Mean, m.Variance, m.Warnings, mean, variance)
			}
		})
	}
}

func TestMarginalOfAFiniteWeightNeverDiverges(t *testing.T) {
	// Rounding at the sum's pole makes its fit infinite.
	m := parse(t, declareReals("x y")+"(weight (* (weibull x 0.4 0.001) (gamma y 0.1 1)))")
	d, err := compiled(t, m, solver.Options{}).Marginal(t.Context(), solver.Options{Precision: solver.Precision{Tolerance: 1e-2}}, term(t, m, "(+ x (* 0.7 y))"), nil)
	if err != nil {
		t.Fatal(err)
	}
	if want := 0.001*math.Gamma(3.5) + 0.07; math.Abs(d.Mean.Float64()/want-1) > 0.05 {
		t.Errorf("the mean is %v, want %g", d.Mean, want)
	}
}

func TestUnconfirmedInfiniteMomentWarns(t *testing.T) {
	// The Pareto's variance is infinite, but only a guessed tail of the sum shows it.
	m := parse(t, declareReals("x y z")+"(weight (* (lognormal x 0 3.25) (pareto y 1 2) (uniform z 0 1)))")
	d, err := compiled(t, m, solver.Options{}).Marginal(t.Context(), solver.Options{}, term(t, m, "(+ x y z)"), nil)
	if err != nil {
		t.Fatal(err)
	}
	if !math.IsInf(d.Variance.Float64(), 1) || !strings.Contains(fmt.Sprint(d.Warnings), "may only be very large") {
		t.Errorf("the variance is %v, with %v", d.Variance, d.Warnings)
	}
}

func TestEvidenceOnAPoleDiverges(t *testing.T) {
	m := parse(t, declareReals("x y")+"(weight (* (gamma x 0.3 1) (gamma y 0.3 1)))")
	_, err := compiled(t, m, solver.Options{}).Marginal(t.Context(), solver.Options{}, m.Lookup("x"), term(t, m, "(= x y)"))
	if !errors.Is(err, solver.ErrDiverges) {
		t.Errorf("got %v", err)
	}
}

func TestGridHoldsTheProbabilitiesOfItsCells(t *testing.T) {
	c := compiled(t, parse(t, square+"(assert (<= x y))"), solver.Options{})
	g, err := c.Grid(t.Context(), solver.Options{}, c.Model().Lookup("x"), c.Model().Lookup("y"), nil, 2)
	if err != nil {
		t.Fatal(err)
	}
	if want := [][]float64{{0.25, 0.5}, {0, 0.25}}; !slices.EqualFunc(g.P, want, slices.Equal) {
		t.Errorf("got %v, want the halves of a triangle, %v", g.P, want)
	}
}
