package problem_test

import (
	"math/rand/v2"
	"testing"

	"github.com/xsdd-go/xsdd/internal/base/wire"
	"github.com/xsdd-go/xsdd/internal/format/load"
	"github.com/xsdd-go/xsdd/internal/ir/lower"
	"github.com/xsdd-go/xsdd/internal/ir/numeric"
	"github.com/xsdd-go/xsdd/internal/ir/problem"
	"github.com/xsdd-go/xsdd/internal/testing/family"
	"github.com/xsdd-go/xsdd/internal/testing/generate"
	"github.com/xsdd-go/xsdd/symbolic"
)

func lowered(t *testing.T, text string) problem.Problem {
	t.Helper()
	m, err := load.Bytes("model", []byte(text))
	if err != nil {
		t.Fatal(err)
	}
	return lower.New(nil, m).Problem()
}

func integrand(p problem.Problem, point []symbolic.Rat) symbolic.Rat {
	for _, v := range p.Over {
		if !p.Box[v].Has(point[v]) {
			return symbolic.Rat{}
		}
	}
	return numeric.AtPoint(nil, func(v int) symbolic.Rat { return point[v] })(problem.Mul(problem.Indicator(p.Support), p.Weight))
}

// The points lie on a coarse grid, so many are on the boundaries of pieces.
func TestPassesKeepTheIntegrandAtEveryPoint(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	for seed := range uint64(150) {
		text := generate.Model(seed, generate.Config{Reals: 3, Bools: 2, Atoms: 5, Degree: 3, Signed: true}).Text()
		p := lowered(t, text)
		var w wire.Writer
		problem.NewEncoder(&w).Problem(p)
		whole := p
		whole.Weight = problem.Shannon(nil, p.Weight, func(w *problem.Weight) *problem.Weight { return w }, problem.Choose)
		passes := map[string]problem.Problem{
			"simplified": p.Simplified(nil).WithImpliedBounds(nil),
			"decoded":    problem.NewDecoder(wire.NewReader(w.Buf), len(p.Box)).Problem(p),
			"split":      whole,
		}
		if scale, parts := p.Components(); len(parts) > 0 {
			passes["joined"] = problem.Join(parts...).Times(problem.Number(scale))
		}
		for range 30 {
			point := make([]symbolic.Rat, len(p.Box))
			for v := range point {
				if point[v] = symbolic.Frac(random.Int64N(11)-5, 2); p.Vars.IsBoolean(v) {
					point[v] = symbolic.Int(random.Int64N(2))
				}
			}
			for name, q := range passes {
				if got, want := integrand(q, point), integrand(p, point); !got.Equal(want) {
					t.Fatalf("%s: %v at %v, want %v\n%s", name, got, point, want, text)
				}
			}
		}
	}
}

func TestSumsBecomeAChain(t *testing.T) {
	for _, f := range family.All()[7:] { // the roads
		p, basis := lowered(t, f.Generate(6)).Simplified(nil).WithImpliedBounds(nil).Simplified(nil).Narrowed(nil)
		for _, atom := range p.Atoms() {
			if len(atom.Axis.Terms) > 2 {
				t.Errorf("%s: an atom still holds %v", f.Name, atom.Axis.Vars())
			}
		}
		for v, form := range basis {
			if rest := form.Substitute(basis.Inverse()).Sub(symbolic.Variable(v)); len(rest.Terms) > 0 {
				t.Errorf("%s: the inverse basis does not give variable %d back", f.Name, v)
			}
		}
	}
}
