package query_test

import (
	"flag"
	"fmt"
	"math/big"
	"slices"
	"strings"
	"testing"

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
