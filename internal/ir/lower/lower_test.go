package lower_test

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"sync"
	"testing"

	"github.com/xsdd-go/xsdd/factorize"
	"github.com/xsdd-go/xsdd/internal/base/work"
	"github.com/xsdd-go/xsdd/internal/format/load"
	"github.com/xsdd-go/xsdd/internal/ir/lower"
	"github.com/xsdd-go/xsdd/internal/ir/numeric"
	"github.com/xsdd-go/xsdd/internal/ir/problem"
	"github.com/xsdd-go/xsdd/internal/ir/variable"
	"github.com/xsdd-go/xsdd/internal/testing/generate"
	"github.com/xsdd-go/xsdd/internal/testing/oracle"
	"github.com/xsdd-go/xsdd/model"
	"github.com/xsdd-go/xsdd/symbolic"
	"github.com/xsdd-go/xsdd/xadd"
)

func read(t *testing.T, text string) *model.Model {
	t.Helper()
	m, err := load.Bytes("m", []byte(text))
	if err != nil {
		t.Fatal(err)
	}
	return m
}

// script reads commands, from line 2 on, about the variables with the given
// names. Those before x in the alphabet are Booleans, and the others reals.
func script(t *testing.T, names, commands string) *model.Model {
	t.Helper()
	var text strings.Builder
	for name := range strings.FieldsSeq(names) {
		sort := "Real"
		if name < "x" {
			sort = "Bool"
		}
		fmt.Fprintf(&text, "(declare-const %s %s)", name, sort)
	}
	return read(t, text.String()+"\n"+commands)
}

func term(t *testing.T, m *model.Model, text string) *model.Term {
	t.Helper()
	term, err := load.Term(m, "e", text)
	if err != nil {
		t.Fatal(err)
	}
	return term
}

// names lists the variables of a table that pass a test.
func names(vars *variable.Table, test func(v int) bool) string {
	var list []string
	for v := range vars.Len() {
		if test(v) {
			list = append(list, vars.At(v).Name)
		}
	}
	return strings.Join(list, " ")
}

// integral integrates p as one diagram. Its integrand must be zero outside [-10, 10].
func integral(p problem.Problem) string {
	space := xadd.NewSpace(nil, p.Clipped(nil, symbolic.Int(10)).Box)
	e := factorize.Evaluator[xadd.Function]{Algebra: space}
	return space.Integrate(space.Mul(e.Formulas()(p.Support), e.Weight(p.Weight)), p.Over).Number().String()
}

// failure returns the first line of the error with which lowering m is abandoned.
func failure(m *model.Model) string {
	first, _, _ := strings.Cut(fmt.Sprint(work.Catch(func() { lower.New(nil, m).Problem() })), "\n")
	return first
}

func bit(holds bool) symbolic.Rat {
	if holds {
		return symbolic.Int(1)
	}
	return symbolic.Rat{}
}

// evaluate returns the value of a term as it is written, with 1 for true and 0 for false.
func evaluate(t *model.Term, point []symbolic.Rat) symbolic.Rat {
	var args []symbolic.Rat
	sum, product := symbolic.Rat{}, symbolic.Int(1)
	for _, arg := range t.Args() {
		x := evaluate(arg, point)
		args, sum, product = append(args, x), sum.Add(x), product.Mul(x)
	}
	switch t.Op() {
	case model.OpNumber:
		return t.Number()
	case model.OpVar:
		return point[t.Var()]
	case model.OpTrue, model.OpAnd, model.OpMul:
		return product
	case model.OpFalse, model.OpAdd:
		return sum
	case model.OpNot:
		return bit(sum.IsZero())
	case model.OpOr:
		return bit(!sum.IsZero())
	case model.OpXor:
		n, _ := sum.Int64()
		return bit(n%2 == 1)
	case model.OpImplies, model.OpLe:
		return bit(args[0].Cmp(args[1]) <= 0)
	case model.OpLt:
		return bit(args[0].Cmp(args[1]) < 0)
	case model.OpIff, model.OpEq:
		return bit(args[0].Equal(args[1]))
	case model.OpIte:
		if args[0].IsOne() {
			return args[1]
		}
		return args[2]
	case model.OpPow:
		n, _ := args[1].Int64()
		return args[0].Pow(int(n))
	}
	panic(fmt.Sprint("no value for the operator ", t.Op()))
}

// agree compares terms with their lowered forms at random points. The reals
// are multiples of 1/2, so that many points lie on a boundary.
func agree(t *testing.T, m *model.Model, points int, terms ...*model.Term) {
	t.Helper()
	l, random := lower.New(nil, m), rand.New(rand.NewPCG(1, 2))
	for range points {
		point := make([]symbolic.Rat, len(m.Vars()))
		for v, declared := range m.Vars() {
			if point[v] = symbolic.Frac(random.Int64N(9)-4, 2); declared.Sort == model.Bool {
				point[v] = symbolic.Int(random.Int64N(2))
			}
		}
		at := numeric.AtPoint(nil, func(v int) symbolic.Rat { return point[v] })
		for i, term := range terms {
			if got, want := at(l.Weight(term)), evaluate(term, point); !got.Equal(want) {
				t.Fatalf("term %d at %v: got %v, want %v", i, point, got, want)
			}
		}
	}
}

func TestTermsKeepTheirValues(t *testing.T) {
	m := script(t, "a b c x y", "")
	for _, text := range []string{
		"(xor a b c true)", "(= a b)", "(=> a b)", "(ite a b (or c false))",
		"(and (<= x y) (not (< x y)))", "(= x y)", "(distinct x y 1)", "(< x x)", "(<= x x)",
		"(< (* -2 x) (- 1 y))", "(<= (abs x) (max y (ite a 1 0)))", "(= (min x y) y)",
		"(pow (- (abs x) y) 3)", "(* x (/ y 3) (+ x 1))",
		// An inner condition repeats an outer one.
		"(ite a (ite a x y) (ite a 2 (ite b 3 x)))", "(ite (< x 1) (ite (<= x 1) 2 3) (ite (<= x 1) 4 5))",
		"(and a (xor a b))", "(or a (xor a b))", "(or (and (< x 0) b) (not (< x 0)))",
	} {
		t.Run(text, func(t *testing.T) { agree(t, m, 100, term(t, m, text)) })
	}
}

func TestGeneratedTermsKeepTheirValues(t *testing.T) {
	for seed := range uint64(150) {
		t.Run(fmt.Sprint(seed), func(t *testing.T) {
			m := read(t, generate.Model(seed, generate.Config{Reals: 4, Bools: 3, Atoms: 5, Degree: 3, Signed: true}).Text())
			terms := slices.Clone(m.Support())
			if m.Weight() != nil {
				terms = append(terms, m.Weight())
			}
			for _, q := range m.Queries() {
				terms = append(terms, q.Term)
			}
			agree(t, m, 15, terms...)
		})
	}
}

func TestProblemsHaveTheIntegralOfTheirModels(t *testing.T) {
	for seed := range uint64(150) {
		text := generate.Model(seed, generate.Config{Reals: 2, Bools: 2, Atoms: 3, Degree: 2, Signed: true, Equalities: true}).Text()
		m := read(t, text)
		if got, want := integral(lower.New(nil, m).Problem()), oracle.Integral(m, nil, generate.Bound).RatString(); got != want {
			t.Errorf("got %s, and by brute force %s, for\n%s", got, want, text)
		}
	}
}

func TestVariablesKeepTheirNumbersNamesAndPositions(t *testing.T) {
	p := lower.New(nil, read(t, "(declare-const x Real)\n(declare-const a Bool)")).Problem()
	if !slices.Equal(p.Over, []int{0, 1}) || !p.Support.IsTrue() || !p.Weight.IsOne() {
		t.Errorf("got %+v, want the integral of 1 over both variables", p)
	}
	if x := p.Vars.At(0); x.Name != "x" || x.Kind != variable.Real || x.Pos.String() != "m:1:16" || p.Box[0].Bounded() {
		t.Errorf("the real is %+v", x)
	}
	if a := p.Vars.At(1); a.Name != "a" || a.Kind != variable.Boolean || a.Pos.String() != "m:2:16" || p.Box[1].Length().String() != "2" {
		t.Errorf("the Boolean is %+v", a)
	}
}

func TestSpellingsOfOneComparisonMeet(t *testing.T) {
	m := script(t, "x y", "")
	l := lower.New(nil, m)
	atom := l.Formula(term(t, m, "(<= x y)"))
	for text, same := range map[string]bool{
		"(>= y x)": true, "(not (< y x))": true, "(<= (* 3 (- x y)) 0)": true, "(<= (+ x 1) (+ 1 y))": true,
		"(< x y)": false, "(not (<= y x))": false,
	} {
		if got := l.Formula(term(t, m, text)).Key() == atom.Key(); got != same {
			t.Errorf("%s is the atom x ≤ y: got %v, want %v", text, got, same)
		}
	}
}

// The standard normal density of z is exp(-z²/2)/√(2π).
func TestExponentsBecomePolynomials(t *testing.T) {
	m := script(t, "a x", "")
	l := lower.New(nil, m)
	exp := func(exponent string, roots int) *problem.Weight {
		return problem.Exponential(problem.Expand(nil, l.Weight(term(t, m, exponent))), roots)
	}
	for text, want := range map[string]*problem.Weight{
		"(exp (* x (+ x 1)))":     exp("(+ (* x x) x)", 0),
		"(exp (+ x (ite a 1 x)))": problem.Choose(problem.IsSet(0), exp("(+ x 1)", 0), exp("(* 2 x)", 0)),
		"(normal x 1 2)":          exp("(/ (pow (- x 1) 2) -8)", 1).Times(symbolic.Frac(1, 2)),
	} {
		if got := l.Weight(term(t, m, text)); got.ID != want.ID {
			t.Errorf("%s: got %+v, want %+v", text, got, want)
		}
	}
}

// Unfolded, each of these terms would have 2^200 nodes.
func TestSharedTermsAreLoweredOnce(t *testing.T) {
	m := script(t, "a b x", "")
	a, b, x := m.Lookup("a"), m.Lookup("b"), m.Lookup("x")
	sum, mass := x, model.Implies(a, model.Eq(x, model.Int(1)))
	for range 200 {
		sum, mass = model.Add(sum, sum), model.And(mass, mass)
	}
	m.Assert(model.Ite(b, mass, model.False()))
	m.Assert(term(t, m, "(<= 0 x 2)"))
	m.SetWeight(sum)
	// By hand: 2^200 · x, at the mass 1 and over [0, 2].
	if got, want := integral(lower.New(nil, m).Problem()), symbolic.Int(2).Pow(200).Mul(symbolic.Int(1+2)).String(); got != want {
		t.Errorf("got %s, want %s", got, want)
	}
}

func TestMeasureZero(t *testing.T) {
	for _, c := range []struct{ why, commands, want string }{
		{"in the weight", "(weight (ite (= x 1) 2 1))", "m:2:14"},
		{"no side is a variable", "(assert (= (+ x y) 1))", "m:2:9"},
		{"two in one or", "(assert (or (= x 0) (= y 0)))", "m:2:13 m:2:21"},
		{"as a guard", "(assert (=> (= x 0) a))", "m:2:13"},
		{"a definition", "(assert (= x y))", ""},
		{"a point mass", "(assert (=> a (= x 0)))", ""},
		{"negated", "(assert (not (= x 0))) (assert (distinct x y))", ""},
		{"decided by a definition", "(assert (= x 1)) (weight (ite (= x 2) 2 1))", ""},
		{"true wherever x ≥ 0", "(weight (ite (= (abs x) x) 2 1))", ""},
	} {
		l := lower.New(nil, script(t, "a x y", c.commands))
		l.Problem()
		var got []string
		for _, e := range l.MeasureZero() {
			got = append(got, e.Pos.String())
		}
		if strings.Join(got, " ") != c.want {
			t.Errorf("%s: got %v, want %q", c.why, got, c.want)
		}
		if again := l.MeasureZero(); again != nil {
			t.Errorf("%s: a second call gives %v", c.why, again)
		}
	}
}

func TestForksKnowTheModelAndNothingThatWasLowered(t *testing.T) {
	m := script(t, "a x y", "(assert (= y (* 2 x))) (assert (=> a (= x 0))) (weight (ite (= x 5) 2 1))")
	l := lower.New(nil, m)
	l.Problem()
	query, want := term(t, m, "(= y 2)"), lower.New(nil, m).Formula(term(t, m, "(= x 1)"))
	var forks sync.WaitGroup
	for range 4 {
		forks.Go(func() {
			fork := l.Fork(nil)
			if fork.Formula(query).Key() != want.Key() || names(fork.Vars, fork.Vars.HasPointMass) != "x" {
				t.Error("a fork has lost a definition or a point mass")
			}
			if got := fork.MeasureZero(); len(got) != 1 || got[0].Pos.String() != "e:1:1" || got[0].Formula.Key() != want.Key() {
				t.Errorf("a fork finds %v of measure zero, want the query alone", got)
			}
		})
	}
	forks.Wait()
	if got := l.MeasureZero(); len(got) != 1 || got[0].Pos.String() != "m:2:61" {
		t.Errorf("the original finds %v of measure zero, want the equality in the weight alone", got)
	}
}
