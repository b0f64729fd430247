package simplex

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/xsdd-go/xsdd/symbolic"
)

// inequality is Σ coefs[i]·xᵢ ≤ limit, or < if strict.
type inequality struct {
	coefs  []symbolic.Rat
	limit  symbolic.Rat
	strict bool
}

func (q inequality) scale(k symbolic.Rat) inequality {
	coefs := make([]symbolic.Rat, len(q.coefs))
	for i, c := range q.coefs {
		coefs[i] = c.Mul(k)
	}
	return inequality{coefs, q.limit.Mul(k), q.strict}
}

// feasible is the oracle: Fourier–Motzkin elimination.
func feasible(system []inequality, unknowns int) bool {
	for v := range unknowns {
		var bySign [3][]inequality
		for _, q := range system {
			bySign[1+q.coefs[v].Sign()] = append(bySign[1+q.coefs[v].Sign()], q)
		}
		system = bySign[1]
		for _, below := range bySign[0] {
			for _, above := range bySign[2] {
				sum := above.scale(below.coefs[v].Quo(above.coefs[v]).Neg())
				for i, c := range below.coefs {
					sum.coefs[i] = sum.coefs[i].Add(c)
				}
				system = append(system, inequality{sum.coefs, sum.limit.Add(below.limit), above.strict || below.strict})
			}
		}
	}
	return !slices.ContainsFunc(system, func(q inequality) bool { return q.limit.Sign() < 0 || q.strict && q.limit.IsZero() })
}

// session drives a solver at random, and mirrors its state as plain inequalities.
type session struct {
	*Solver
	t        *testing.T
	rng      *rand.Rand
	noise    symbolic.Rat // added to some numbers, to defeat inline integers and the floating filter
	unknowns int
	forms    [][]symbolic.Rat // by variable
	system   []inequality     // by tag
	marks    []int
}

func (s *session) number() symbolic.Rat {
	c := symbolic.Frac(s.rng.Int64N(7)-3, 1+s.rng.Int64N(5)/3)
	if s.rng.IntN(5) == 0 {
		return c.Add(s.noise)
	}
	return c
}

func (s *session) addRow() {
	form := make([]symbolic.Rat, s.unknowns)
	var vars []int
	var coefs []symbolic.Rat
	for range 1 + s.rng.IntN(5) {
		v, c := s.rng.IntN(s.unknowns), s.number()
		vars, coefs, form[v] = append(vars, v), append(coefs, c), form[v].Add(c)
	}
	s.Row(vars, coefs)
	s.forms = append(s.forms, form)
}

// bounding returns the inequality that bounds v on side d.
func (s *session) bounding(v int, d side, c symbolic.Rat, strict bool) inequality {
	return inequality{s.forms[v], c, strict}.scale(symbolic.Int(int64(d.sign())))
}

func (s *session) addBound() {
	v, d, c, strict := s.rng.IntN(len(s.forms)), side(s.rng.IntN(2)), s.number(), s.rng.IntN(2) == 0
	[...]func(int, symbolic.Rat, bool, int){s.Lower, s.Upper}[d](v, c, strict, len(s.system))
	s.system = append(s.system, s.bounding(v, d, c, strict))
}

func (s *session) dot(form []symbolic.Rat) (sum symbolic.Rat) {
	for v, c := range form {
		sum = sum.Add(c.Mul(s.Value(v)))
	}
	return sum
}

func (s *session) verify() bool {
	ok := s.Check()
	if ok != feasible(s.system, s.unknowns) {
		s.t.Fatalf("Check() = %v for %v", ok, s.system)
	}
	if !ok {
		var core []inequality
		for _, tag := range s.Conflict() {
			core = append(core, s.system[tag])
		}
		if feasible(core, s.unknowns) {
			s.t.Fatalf("the conflict %v has a solution", core)
		}
		return false
	}
	if s.rng.IntN(2) == 0 {
		s.verifyOptimum(s.rng.IntN(len(s.forms)), side(s.rng.IntN(2)))
	}
	for v, form := range s.forms {
		if !s.dot(form).Equal(s.Value(v)) {
			s.t.Fatalf("variable %d differs from its definition", v)
		}
	}
	for _, q := range s.system {
		if s.dot(q.coefs).Cmp(q.limit) > 0 {
			s.t.Fatalf("the point violates %v", q)
		}
	}
	return true
}

// verifyOptimum checks that nothing lies beyond the optimum. That it is reached follows from the checks of the point.
func (s *session) verifyOptimum(v int, d side) {
	best, bounded := [...]func(int) (symbolic.Rat, bool){s.Min, s.Max}[d](v)
	system := append(slices.Clone(s.system), s.bounding(v, d.opposite(), best, true))
	if !bounded { // then the recession cone has a direction that improves v
		for i, q := range system {
			system[i] = inequality{coefs: q.coefs, strict: i == len(s.system)}
		}
	}
	if feasible(system, s.unknowns) == bounded || bounded && !s.Value(v).Equal(best) {
		s.t.Fatalf("optimum %v, %v of %v on side %d, in %v", best, bounded, s.forms[v], d, s.system)
	}
}

func (s *session) pop() {
	if last := len(s.marks) - 1; last >= 0 {
		s.Pop()
		s.system, s.marks = s.system[:s.marks[last]], s.marks[:last]
	}
}

func TestAgainstFourierMotzkin(t *testing.T) {
	tenth := symbolic.Frac(1, 10)
	noises := []symbolic.Rat{{}, {}, {}, tenth.Pow(17), {}, tenth.Pow(340), symbolic.Int(10).Pow(95)}
	for seed := range 280 {
		s := &session{Solver: New(), t: t, rng: rand.New(rand.NewPCG(3, uint64(seed))), noise: noises[seed%len(noises)], unknowns: 1 + seed%4}
		for range s.unknowns {
			form := make([]symbolic.Rat, s.unknowns)
			form[s.Var()] = symbolic.Int(1)
			s.forms = append(s.forms, form)
		}
		for range 60 {
			if s.rng.IntN(3) == 0 {
				s.addRow()
			}
			s.Push()
			s.marks = append(s.marks, len(s.system))
			for range s.rng.IntN(3) {
				s.addBound()
			}
			if len(s.system) > 9 || s.rng.IntN(4) > 0 && !s.verify() {
				for range 1 + s.rng.IntN(4) {
					s.pop()
				}
			}
		}
	}
}

// Along 0 ≤ x₀ with xᵢ₊₁ − xᵢ > 1, the last of n+1 unknowns exceeds n, and every bound is needed to show it.
func TestSparseChain(t *testing.T) {
	const n = 200
	s, one := New(), symbolic.Int(1)
	last := s.Var()
	s.Lower(last, symbolic.Rat{}, false, 0)
	for i := range n {
		next := s.Var()
		s.Lower(s.Row([]int{next, last}, []symbolic.Rat{one, one.Neg()}), one, true, 1+i)
		last = next
	}
	if least, ok := s.Min(last); !ok || !least.Equal(symbolic.Int(n)) {
		t.Errorf("Min = %v, %v, want %d", least, ok, n)
	}
	s.Upper(last, symbolic.Int(n), false, n+1)
	if s.Check() || len(s.Conflict()) != n+2 {
		t.Errorf("the conflict has %d bounds, want %d", len(s.Conflict()), n+2)
	}
}

// BenchmarkDescent cuts a box by random half-spaces until it is empty, and backtracks.
func BenchmarkDescent(b *testing.B) {
	s, rng := New(), rand.New(rand.NewPCG(4, 4))
	var vars, rows []int
	for range 4 {
		v := s.Var()
		s.Lower(v, symbolic.Int(-1), false, 0)
		s.Upper(v, symbolic.Int(1), false, 0)
		vars = append(vars, v)
	}
	for range 200 {
		var coefs []symbolic.Rat
		for range vars {
			coefs = append(coefs, symbolic.Int(rng.Int64N(41)-20))
		}
		rows = append(rows, s.Row(vars, coefs))
	}
	b.ReportAllocs()
	for depth := 0; b.Loop(); {
		s.Push()
		depth++
		s.Upper(rows[rng.IntN(len(rows))], symbolic.Int(rng.Int64N(21)-8), true, 0)
		for ok := s.Check(); !ok && depth > 0; depth-- {
			s.Pop()
		}
	}
}
