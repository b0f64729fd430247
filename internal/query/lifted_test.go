package query_test

import (
	"cmp"
	"flag"
	"fmt"
	"math"
	"math/big"
	"slices"
	"strings"
	"testing"

	"github.com/xsdd-go/xsdd/internal/format/load"
	"github.com/xsdd-go/xsdd/internal/query"
	"github.com/xsdd-go/xsdd/internal/solver"
	"github.com/xsdd-go/xsdd/internal/testing/generate"
	"github.com/xsdd-go/xsdd/internal/value"
)

var liftedCycles = flag.Int("lifted-cycles", 1, "how many times to go through the constructs of first-order models, at each size")

// outcomes returns the exact integral of c, and then the answer to each of its own queries.
func outcomes(t *testing.T, c *query.Compiled) []string {
	t.Helper()
	o := exactly
	result, err := c.Ask(t.Context(), o, nil, nil)
	if err != nil {
		t.Fatal(err)
	}
	values, queries := []string{fraction(result.WMI)}, c.Model().Queries()
	for i := range queries {
		switch result, err := c.Ask(t.Context(), o, queries[i:i+1], nil); {
		case err == nil:
			values = append(values, fraction(result.Answers[0]))
		case strings.Contains(err.Error(), "integral is zero"), strings.Contains(err.Error(), "weight zero"):
			values = append(values, "undefined")
		default:
			t.Fatal(err)
		}
	}
	return values
}

func TestLiftingAgreesWithGrounding(t *testing.T) {
	for size := range 5 {
		for i := range *liftedCycles * generate.FirstOrderCycle {
			t.Run(fmt.Sprintf("size %d case %d", size, i), func(t *testing.T) {
				t.Parallel()
				text := generate.FirstOrder(uint64(1000*size+i), size).Text()
				t.Log(text)
				m, o := parse(t, text), solver.Options{Engine: "lifted", Precision: solver.Precision{Exact: true}}
				want := outcomes(t, compiled(t, m, solver.Options{Engine: "fxsdd", Precision: solver.Precision{Exact: true}}))
				fresh := compiled(t, m, o)
				for _, c := range []*query.Compiled{fresh, reopened(t, fresh, o)} {
					if got := outcomes(t, c); !slices.Equal(got, want) {
						t.Fatalf("lifted gives %v, and grounded %v", got, want)
					}
				}
			})
		}
	}
}

// liftedTotal returns the integral of a model whose sort P has n members.
func liftedTotal(t *testing.T, text string, n int64, exact bool) value.Value {
	t.Helper()
	o := solver.Options{Engine: "lifted", Sizes: map[string]int64{"P": n}, Precision: solver.Precision{Exact: exact}}
	result, err := compiled(t, parse(t, text), o).Ask(t.Context(), o, nil, nil)
	if err != nil {
		t.Fatal(err)
	}
	return result.WMI
}

func intPower(base, exponent int64) *big.Int {
	return new(big.Int).Exp(big.NewInt(base), big.NewInt(exponent), nil)
}

// binomialSum returns the sum over k of (n choose k) times term(k).
func binomialSum(n int64, term func(k int64) *big.Int) *big.Int {
	sum := new(big.Int)
	for k := range n + 1 {
		ways := new(big.Int).Binomial(n, k)
		sum.Add(sum, ways.Mul(ways, term(k)))
	}
	return sum
}

func TestKnownCounts(t *testing.T) {
	const graph = `(declare-sort P 0) (declare-fun edge (P P) Bool)
		(assert (forall ((p P)) (not (edge p p))))
		(assert (forall ((p P) (q P)) (=> (edge p q) (edge q p))))`
	const smokers = `(declare-sort P 0) (declare-fun smokes (P) Bool) (declare-fun friends (P P) Bool)
		(weight (product ((p P) (q P)) (ite (=> (and (smokes p) (friends p q)) (smokes q)) 3 1)))`
	graphs := func(n int64) *big.Int { return intPower(2, n*(n-1)/2) }
	for _, c := range []struct {
		name, text string
		count      func(n int64) *big.Int
	}{
		{"graphs", graph, graphs},
		{"no isolated node", graph + "(assert (forall ((p P)) (exists ((q P)) (edge p q))))", func(n int64) *big.Int {
			return binomialSum(n, func(k int64) *big.Int { return new(big.Int).Mul(intPower(-1, k), graphs(n-k)) })
		}},
		// A pair of a smoker and a non-smoker weighs 3 + 1, and any other 3 + 3.
		{"friends and smokers", smokers, func(n int64) *big.Int {
			return binomialSum(n, func(k int64) *big.Int { return new(big.Int).Mul(intPower(4, k*(n-k)), intPower(6, n*n-k*(n-k))) })
		}},
	} {
		t.Run(c.name, func(t *testing.T) {
			for _, n := range []int64{0, 1, 2, 3, 4, 7, 25} {
				if got, want := fraction(liftedTotal(t, c.text, n, true)), c.count(n).String(); got != want {
					t.Errorf("at size %d: got %s, want %s", n, got, want)
				}
			}
			const large = 300
			text := liftedTotal(t, c.text, large, false).String()
			got, _, err := big.ParseFloat(text, 10, 128, big.ToNearestEven)
			if err != nil {
				t.Fatal(err)
			}
			if ratio, _ := got.Quo(got, new(big.Float).SetInt(c.count(large))).Float64(); ratio < 1-1e-12 || ratio > 1+1e-12 {
				t.Errorf("at size %d: got %s, which is %v times the count", large, text, ratio)
			}
		})
	}
}

func TestComparedRealsAreGroundedOrRefused(t *testing.T) {
	m := parse(t, `(declare-sort P 0) (domain-size P 3) (declare-fun h (P) Real)
(assert (forall ((p P)) (<= 0 (h p) 1)))
(assert (forall ((p P) (q P))
  (<= (h p) (+ (h q) 1/2))))`)
	c := compiled(t, m, solver.Options{})
	if got := outcomes(t, c)[0]; got != "1/2" {
		t.Errorf("the range of three uniform draws is at most 1/2 with probability 1/2, but got %s", got)
	}
	if parts := c.Info().Parts; len(parts) == 0 || !strings.Contains(parts[0].Reason, "grounded") {
		t.Errorf("the description does not say that the model is grounded: %v", parts)
	}
	_, err := query.Compile(t.Context(), m, solver.Options{Sizes: map[string]int64{"P": 100000}})
	if err == nil || !strings.HasPrefix(err.Error(), "model.smt2:4:3: ") {
		t.Errorf("got %v, want an error at the comparison", err)
	}
}

// Only the individuals bound s, so the shared model diverges by itself. The integral is that of s² over [0, 1].
func TestAFaultOfATemplateIsLeftToGrounding(t *testing.T) {
	r := solved(t, `(declare-sort P 0) (domain-size P 2) (declare-const s Real) (declare-fun h (P) Real)
		(assert (forall ((p P)) (<= 0 (h p) s 1)))`, exactly)
	if got := fraction(r.WMI); got != "1/3" || r.Engine() == "lifted" {
		t.Errorf("got %s by %s, want 1/3 by a ground engine", got, r.Engine())
	}
}

// The evidence lies on Ann's point mass, so she has stopped, though the density of the others reaches 0 too.
func TestQuantifiedQueriesOnAPointMass(t *testing.T) {
	const text = `(declare-sort P 0) (domain-size P 3) (declare-const ann P) (declare-fun x (P) Real) (declare-fun stopped (P) Bool)
		(assert (forall ((p P)) (ite (stopped p) (= (x p) 0) (<= 0 (x p) 3))))
		(query (forall ((p P)) (not (stopped p))) :given (= (x ann) 0))
		(query (forall ((p P)) (stopped p)) :given (= (x ann) 0))`
	for _, name := range []string{"lifted", "fxsdd"} {
		answers := solved(t, text, solver.Options{Engine: name, Precision: solver.Precision{Exact: true}}).Answers
		if got := fraction(answers[0]) + " " + fraction(answers[1]); got != "0 1/16" {
			t.Errorf("%s gives %s, want 0 1/16", name, got)
		}
	}
}

func TestLargePopulationsAreWithinTheirErrors(t *testing.T) {
	for _, c := range references(t, "populations.smt2") {
		t.Run(c.name, func(t *testing.T) {
			t.Parallel()
			var o solver.Options
			from := reopened(t, compiled(t, parse(t, c.text), o), o)
			r, err := from.Ask(t.Context(), o, from.Model().Queries(), nil)
			if err != nil || len(r.Warnings) > 0 || r.Engine() != "lifted" || len(r.Answers) != len(c.want) {
				t.Fatal(r.Answers, err, r.Warnings)
			}
			for i, got := range r.Answers {
				if !holds(got, c.want[i]) {
					t.Errorf("answer %d is %s, but the truth is %s", i+1, got, c.want[i].FloatString(30))
				}
			}
		})
	}
}

func TestEvidenceOnEveryoneAndOnMassesThatTheyRuleOut(t *testing.T) {
	const header = "(declare-sort P 0) (domain-size P 3) (declare-fun h (P) Real) (declare-fun s (P) Bool) (declare-const b Bool) (declare-const x Real)"
	const unit = "(assert (forall ((p P)) (<= 0 (h p) 2))) (assert (ite b (= x 1) (<= 0 x 2)))"
	for _, c := range [][3]string{
		{unit + "(weight (product ((p P)) (ite b (h p) 1))) (query b :given (forall ((p P)) (= (h p) 1.5)))", "27/43", "lifted"}, // 1.5³ against 2
		{unit + "(assert (forall ((p P)) (=> b (and (s p) (not (s p)))))) (expect x :given (= x 1))", "1", "lifted"},
		// With b, everyone lies on a point mass, which outweighs that of x without it.
		{`(assert (ite b (<= 0 x 2) (= x 1))) (assert (forall ((p P)) (ite b (= (h p) 1) (<= 0 (h p) 2))))
			(query b :given (and (= x 1) (forall ((p P)) (= (h p) 1))))`, "1", "auto"},
	} {
		if got := fraction(solved(t, header+c[0], solver.Options{Engine: c[2]}).Answers[0]); got != c[1] {
			t.Errorf("%s: got %s, want %s", c[0], got, c[1])
		}
	}
}

// The mean of each column is within five standard errors of its expectation.
func TestDrawsOfSharedVariablesAndNamedMembers(t *testing.T) {
	const header = `(declare-sort P 0) (domain-size P %d) (declare-const ann P) (declare-fun h (P) Real) (declare-fun s (P) Bool)
		(declare-const x Real) (expect x) (expect (h ann)) (query (s ann)) (assert (<= 0 x 1))`
	const unit = "(assert (forall ((p P)) (<= 0 (h p) 1)))"
	for _, c := range []struct {
		size        int
		text, given string
	}{
		{1e6, unit + "(weight (product ((p P)) (ite (and (s p) (< x 0.5)) 1.000002 1)))", "true"},
		{4, unit, "(exists ((p P)) (and (s p) (> (h p) 0.9)))"},
		{100, unit, "(and (= (h ann) 0.25) (= 90 (sum ((p P)) (ite (s p) 1 0))))"},
		{50, "(weight (product ((p P)) (normal (h p) x 1)))", "(forall ((p P)) (< (h p) 2))"},
		{3, unit + "(assert (forall ((p P) (q P)) (=> (s p) (<= (h q) (h p)))))", "true"}, // which is grounded
	} {
		const n = 2000
		m, o := parse(t, fmt.Sprintf(header, c.size)+c.text), solver.Options{}
		given, err := load.Term(m, "given", c.given)
		if err != nil {
			t.Fatal(err)
		}
		own, sums := compiled(t, m, o), make([]float64, 3)
		r, err := own.Ask(t.Context(), o, m.Queries(), given)
		if err := cmp.Or(err, own.Sample(t.Context(), o, n, 1, given, func(row []float64) error {
			for i, x := range row {
				sums[i] += x
			}
			return nil
		})); err != nil {
			t.Fatal(c.text, err)
		}
		for i, want := range r.Answers {
			if deviation := []float64{0.5, 1, 0.5}[i]; math.Abs(sums[i]/n-want.Float64()) > 5*deviation/math.Sqrt(n) {
				t.Errorf("%s: column %d has the mean %g, want %s", c.text, i, sums[i]/n, want)
			}
		}
	}
}
