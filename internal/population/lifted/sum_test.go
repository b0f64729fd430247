package lifted_test

import (
	"fmt"
	"math/big"
	"strings"
	"testing"

	"github.com/xsdd-go/xsdd/internal/base/work"
	"github.com/xsdd-go/xsdd/internal/population/lifted"
	"github.com/xsdd-go/xsdd/internal/value"
	"github.com/xsdd-go/xsdd/symbolic"
)

const (
	unary   = "(declare-sort P 0) (declare-fun a (P) Bool)"
	binary  = "(declare-sort P 0) (declare-fun r (P P) Bool)"
	heights = "(declare-sort P 0) (declare-fun h (P) Real) (assert (forall ((p P)) (<= 0 (h p) 1)))"
	shared  = "(declare-const t Real) (assert (<= 0 t 1))"
	graphs  = binary + "(assert (forall ((p P) (q P)) (=> (r p q) (and (distinct p q) (r q p)))))"

	noIsolatedNode = graphs + "(assert (forall ((p P)) (exists ((q P)) (r p q))))"
	smokers        = binary + "(declare-fun a (P) Bool) (weight (product ((p P) (q P)) (ite (=> (a p) (r p q) (a q)) 2 1)))"
	twoCamps       = unary + "(declare-fun b (P) Bool) (assert (forall ((p P) (q P)) (not (and (a p) (b q)))))"
	atMostOne      = unary + "(assert (forall ((p P) (q P)) (=> (a p) (a q) (= p q))))"
	parity         = unary + "(weight (product ((p P)) (ite (a p) -1 1)))"
)

func pow(base, n int64) symbolic.Rat { return symbolic.Int(base).Pow(int(n)) }

// binomialSum returns the sum over k of (n choose k) times term(k).
func binomialSum(n int64, term func(k int64) symbolic.Rat) (sum symbolic.Rat) {
	for k := range n + 1 {
		sum = sum.Add(symbolic.FromBig(new(big.Int).Binomial(n, k), big.NewInt(1)).Mul(term(k)))
	}
	return sum
}

// counts are models of one population, with their integrals in closed form from some least size on.
var counts = []struct {
	name, text string
	least      int64
	count      func(n int64) symbolic.Rat
}{
	{"subsets", unary, 0, func(n int64) symbolic.Rat { return pow(2, n) }},
	{"subsets that are not empty", unary + "(assert (exists ((p P)) (a p)))", 0, func(n int64) symbolic.Rat { return pow(2, n).Sub(symbolic.Int(1)) }},
	{"subsets of at most one", atMostOne, 0, func(n int64) symbolic.Rat { return symbolic.Int(n + 1) }},
	{"even subsets less odd ones", parity, 0, func(n int64) symbolic.Rat { return pow(0, n) }},
	{"no individual can exist", unary + "(assert (forall ((p P)) (distinct (a p) (a p))))", 0, func(n int64) symbolic.Rat { return pow(0, n) }},
	{"two subsets of which one is empty", twoCamps, 0, func(n int64) symbolic.Rat { return pow(2, n+1).Sub(symbolic.Int(1)) }},
	{"graphs", graphs, 0, func(n int64) symbolic.Rat { return pow(2, n*(n-1)/2) }},
	{"graphs in which ann knows all", graphs + "(declare-const ann P) (assert (forall ((p P)) (or (= p ann) (r ann p))))", 1, func(n int64) symbolic.Rat {
		return pow(2, (n-1)*(n-2)/2)
	}},
	{"relations with no empty row", binary + "(assert (forall ((p P)) (exists ((q P)) (r p q))))", 0, func(n int64) symbolic.Rat {
		return pow(2, n).Sub(symbolic.Int(1)).Pow(int(n))
	}},
	// By inclusion and exclusion of k isolated nodes.
	{"graphs with no isolated node", noIsolatedNode, 0, func(n int64) symbolic.Rat {
		return binomialSum(n, func(k int64) symbolic.Rat { return pow(-1, k).Mul(pow(2, (n-k)*(n-k-1)/2)) })
	}},
	// An ordered pair of one of k smokers and a non-smoker weighs 2 + 1, and any other 2 + 2.
	{"friends and smokers", smokers, 0, func(n int64) symbolic.Rat {
		return binomialSum(n, func(k int64) symbolic.Rat { return pow(3, k*(n-k)).Mul(pow(4, n*n-k*(n-k))) })
	}},
	// The square of 2^k + 1 is 4^k + 2·2^k + 1.
	{"a power of a sum with a product", unary + "(weight (pow (+ (product ((p P)) (ite (a p) 2 1)) 1) 2))", 0, func(n int64) symbolic.Rat {
		return pow(5, n).Add(pow(3, n).Mul(symbolic.Int(2))).Add(pow(2, n))
	}},
	{"a sum with a product in a branch", unary + "(declare-const s Bool) (weight (ite s (+ (product ((p P)) (ite (a p) 2 1)) 1) 3))", 0, func(n int64) symbolic.Rat {
		return pow(3, n).Add(pow(2, n+2))
	}},
	{"a quantifier inside a sum", unary + "(weight (+ 1 (ite (forall ((p P)) (a p)) 5 0)))", 0, func(n int64) symbolic.Rat { return pow(2, n).Add(symbolic.Int(5)) }},
	{"independent reals", heights + "(weight (product ((p P)) (* (h p) (h p))))", 0, func(n int64) symbolic.Rat { return pow(3, n).Inv() }},
	{"a point mass for each", heights + "(declare-fun a (P) Bool) (assert (forall ((p P)) (=> (a p) (= (h p) 1/4)))) (weight (product ((p P)) (h p)))", 0, func(n int64) symbolic.Rat {
		return symbolic.Frac(1+2, 4).Pow(int(n))
	}},
	{"all on one side of a threshold", heights + "(assert (forall ((p P) (q P)) (=> (< (h p) 1/3) (< (h q) 1/3))))", 1, func(n int64) symbolic.Rat {
		return pow(2, n).Add(symbolic.Int(1)).Quo(pow(3, n))
	}},
	{"a real for each pair", "(declare-sort P 0) (declare-fun d (P P) Real) (assert (forall ((p P) (q P)) (<= 0 (d p q) 3)))", 0, func(n int64) symbolic.Rat {
		return pow(3, n*n)
	}},
	// The integrals of t^n and of (1 + t)^n over [0, 1].
	{"all below a shared real", heights + shared + "(assert (forall ((p P)) (< (h p) t)))", 0, func(n int64) symbolic.Rat { return symbolic.Frac(1, n+1) }},
	{"a shared real as a factor", unary + shared + "(weight (product ((p P)) (ite (a p) t 1)))", 0, func(n int64) symbolic.Rat {
		return pow(2, n+1).Sub(symbolic.Int(1)).Quo(symbolic.Int(n + 1))
	}},
}

func TestTotalsAreTheKnownCounts(t *testing.T) {
	for _, c := range counts {
		table := tableOf(t, c.text)
		for _, n := range []int64{0, 1, 2, 3, 4, 7, 20} {
			if n < c.least {
				continue
			}
			if got, want := exactTotal(t, table, n), c.count(n); !got.Equal(want) {
				t.Errorf("%s at size %d: got %v, want %v", c.name, n, got, want)
			}
		}
	}
}

// Each of m pets has one of the 2^n - 1 sets of owners that are not empty.
func TestTwoPopulations(t *testing.T) {
	table := tableOf(t, `(declare-sort P 0) (declare-sort Pet 0) (declare-fun owns (P Pet) Bool)
		(assert (forall ((x Pet)) (exists ((p P)) (owns p x))))`)
	for n := range int64(5) {
		for m := range int64(5) {
			if got, want := exactTotal(t, table, n, m), pow(2, n).Sub(symbolic.Int(1)).Pow(int(m)); !got.Equal(want) {
				t.Errorf("%d people and %d pets: got %v, want %v", n, m, got, want)
			}
		}
	}
}

// The cells of the two populations have the same pairs, but count different individuals.
func TestIndependentPopulations(t *testing.T) {
	table := tableOf(t, unary+"(declare-sort Pet 0) (weight (product ((x Pet)) 3))")
	if got := exactTotal(t, table, 4, 2); got.String() != "144" {
		t.Errorf("got %v, want 2^4 · 3^2", got)
	}
}

// covers reports whether want lies within the error bound of got.
func covers(got value.Value, want symbolic.Float) bool {
	return got.Float().Add(want.Neg()).Sign() == 0
}

// finest is a precision, in bits, far beyond that of any total here.
const finest = 4096

func TestFloatingPointCoversTheExactTotal(t *testing.T) {
	for _, c := range []struct {
		why, text string
		size      int64
	}{
		{"one cell", graphs, 1000},
		{"two sharp peaks", smokers, 100},
		{"broad peaks, and pairs of weight zero", twoCamps, 200},
		{"terms of both signs", noIsolatedNode, 200},
		// Some individual has a, which so seldom holds that the two terms share their first 290 bits.
		{"terms that cancel", unary + "(assert (exists ((p P)) (a p))) (weight (product ((p P)) (ite (a p) 1e-90 1)))", 200},
	} {
		table := tableOf(t, c.text)
		got, want := table.Total(nil, []int64{c.size}, false), exactTotal(t, table, c.size)
		if _, exact := got.Exact(); exact || got.NeedsFractions(0) || !covers(got, want.Float(finest)) {
			t.Errorf("%s: got %v (exact: %v) with the relative error %g, want %s", c.why, got, exact, got.Float().RelativeError(), want.Float(finest).Text(30))
		}
	}
}

func TestTotalsThatAreCheapOrCancelCompletelyAreExact(t *testing.T) {
	if got, exact := tableOf(t, graphs).Total(nil, []int64{4}, false).Exact(); !exact || got.String() != "64" {
		t.Errorf("got %v (exact: %v), want 2^6", got, exact)
	}
	// Each subset of k of 301 individuals cancels its complement, since both split k(n-k) pairs.
	table := tableOf(t, unary+"(weight (product ((p P) (q P)) (ite (= p q) (ite (a p) -1 1) (ite (and (a p) (not (a q))) -1 1))))")
	if got := table.Total(nil, []int64{301}, false); !got.IsZero() {
		t.Errorf("got %v, want 0", got)
	}
}

func TestSizesTooLargeForFractions(t *testing.T) {
	one := symbolic.Int(1).Float(finest)
	const n, many = lifted.MaxSize, 5000
	for _, c := range []struct {
		text string
		size int64
		want symbolic.Float
	}{
		{heights + "(weight (product ((p P)) (* (h p) (h p))))", n, symbolic.Frac(1, 3).Float(finest).Pow(n)},
		{graphs, 1e8, one.Shift(1e8 * (1e8 - 1) / 2)},
		{atMostOne, 200_000, symbolic.Int(200_001).Float(finest)},
		{twoCamps, many, one.Shift(many + 1).Add(one.Neg())},
	} {
		if got := tableOf(t, c.text).Total(nil, []int64{c.size}, false); got.NeedsFractions(0) || !covers(got, c.want) {
			t.Errorf("%s at size %d: got %v, want %s", c.text, c.size, got, c.want.Text(20))
		}
	}
}

func TestTotalLimits(t *testing.T) {
	for _, c := range []struct {
		text  string
		size  int64
		exact bool
		want  string
	}{
		{graphs, 1e6, true, "limit of 2^31 bits"},
		{graphs, lifted.MaxSize, false, "limit of 2^58 on its exponent"},
		{heights + shared + "(assert (forall ((p P)) (< (h p) t)))", 20_001, false, "degree limit of 20000"},
	} {
		table := tableOf(t, c.text)
		if err := work.Catch(func() { table.Total(nil, []int64{c.size}, c.exact) }); !strings.Contains(fmt.Sprint(err), c.want) {
			t.Errorf("at size %d: got %v, want %s", c.size, err, c.want)
		}
	}
}
