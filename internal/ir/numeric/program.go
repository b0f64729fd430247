// Package numeric evaluates weights that are no polynomials: at a point with an
// error, and over a box as a range. It also finds where one does something along a line.
package numeric

import (
	"math"
	"slices"

	"github.com/xsdd-go/xsdd/internal/ir/problem"
	"github.com/xsdd-go/xsdd/internal/value/tracked"
	"github.com/xsdd-go/xsdd/internal/value/twofold"
	"github.com/xsdd-go/xsdd/symbolic"
)

// Program is a weight with no conditions and no point masses, as steps on registers. It is immutable.
type Program struct {
	steps     []step
	registers []tracked.Real // the inputs, and then constants and room for the results of steps
	result    int
	switches  []int // the registers of the factors of the whole that are comparisons
}

type step struct {
	source   *problem.Weight // nil for a sum or a product of two
	isSum    bool
	a, b, to int
}

var (
	one   = tracked.Of(twofold.Of(1))
	raise = &problem.Weight{Function: problem.Raise}
	expOf = &problem.Weight{Function: problem.ExpOf}

	inverseRoot = tracked.Of(twofold.Number{Hi: 0.3989422804014327, Lo: -2.49232720227773e-17})
)

// Compile returns the program of w, whose inputs are the values of vars.
func Compile(w *problem.Weight, vars ...int) *Program {
	c := compiler{Program: Program{registers: make([]tracked.Real, len(vars))}, vars: vars, varies: slices.Repeat([]bool{true}, len(vars))}
	register := problem.Memoised(nil, c.weight)
	c.result = register(w)
	for _, arg := range w.Args {
		if w.Kind == problem.Product && arg.IsSwitch() {
			c.switches = append(c.switches, register(arg))
		}
	}
	return &c.Program
}

type compiler struct {
	Program
	vars   []int
	varies []bool // by register
}

func (c *compiler) constant(x tracked.Real) int {
	c.registers, c.varies = append(c.registers, x), append(c.varies, false)
	return len(c.registers) - 1
}

// emit adds a step, or takes it at once if it holds only constants.
func (c *compiler) emit(s step) int {
	s.to = c.constant(tracked.Real{})
	if c.varies[s.to] = c.varies[s.a] || c.varies[s.b] || s.source != nil && s.source.Function == problem.Checked; c.varies[s.to] {
		c.steps = append(c.steps, s)
	} else {
		(&Evaluator{registers: c.registers}).take(tracked.Calculator{Fine: true}, &s)
	}
	return s.to
}

// fold adds up or multiplies registers, the constants first.
func (c *compiler) fold(isSum bool, args []int) int {
	if len(args) == 0 {
		return c.constant(tracked.Real{})
	}
	total := -1
	for _, varies := range []bool{false, true} {
		for _, arg := range args {
			if c.varies[arg] == varies && total < 0 {
				total = arg
			} else if c.varies[arg] == varies {
				total = c.emit(step{isSum: isSum, a: total, b: arg})
			}
		}
	}
	return total
}

func (c *compiler) scaled(scale symbolic.Rat, factors []int) int {
	if !scale.IsOne() || len(factors) == 0 {
		factors = append(factors, c.constant(tracked.Near(scale)))
	}
	return c.fold(false, factors)
}

func (c *compiler) power(base, n int) int {
	if n == 1 {
		return base
	}
	return c.emit(step{source: raise, a: base, b: c.constant(tracked.Of(twofold.Of(float64(n))))})
}

func (c *compiler) poly(p symbolic.Poly) int {
	var terms []int
	for m, coef := range p.Terms() {
		var factors []int
		for v, n := range m.Powers() {
			factors = append(factors, c.power(slices.Index(c.vars, v), n))
		}
		terms = append(terms, c.scaled(coef, factors))
	}
	return c.fold(true, terms)
}

func (c *compiler) weight(w *problem.Weight, self func(*problem.Weight) int) int {
	if w.Is(problem.Peaked) {
		return self(w.Args[0])
	}
	args := make([]int, len(w.Args))
	for i, arg := range w.Args {
		args[i] = self(arg)
	}
	switch w.Kind {
	case problem.Sum:
		return c.fold(true, args)
	case problem.Product:
		return c.scaled(w.Scale, args)
	case problem.Power:
		return c.power(args[0], w.N)
	case problem.Apply:
		return c.emit(step{source: w, a: args[0], b: args[len(args)-1]})
	case problem.Exp:
		exponent := c.poly(w.Poly)
		args = []int{c.emit(step{source: expOf, a: exponent, b: exponent})}
		for range w.N {
			args = append(args, c.constant(inverseRoot))
		}
		return c.fold(false, args)
	}
	return c.poly(w.Poly)
}

// Evaluator runs a program, on one goroutine.
type Evaluator struct {
	program   *Program
	registers []tracked.Real
	fine      int // for how many more calls of Magnitude float64 is taken to be too coarse

	// Broken is the text of a check that the last evaluation failed, or empty.
	Broken string
}

// Evaluator returns a new one.
func (p *Program) Evaluator() *Evaluator {
	return &Evaluator{program: p, registers: slices.Clone(p.registers)}
}

// Fine returns the value at some inputs, with all the digits that there are.
func (e *Evaluator) Fine(inputs ...tracked.Real) tracked.Real {
	return e.run(tracked.Calculator{Fine: true}, inputs)
}

// Magnitude returns the logarithm of the magnitude at some inputs, its relative error, and whether
// the value is negative. It computes only as finely as a tolerance needs. An undefined value is 0.
func (e *Evaluator) Magnitude(tolerance float64, inputs ...tracked.Real) (log twofold.Number, rel float64, negative bool) {
	const patience = 8
	for c := (tracked.Calculator{Fine: e.fine > 0}); ; c.Fine, e.fine = true, patience {
		x := e.run(c, inputs)
		if x.IsUndefined() && c.Fine {
			return twofold.Of(math.Inf(-1)), 0, false
		}
		if log, rel = (tracked.Calculator{}).Magnitude(x); c.Fine || rel <= tolerance && !x.IsUndefined() {
			e.fine = max(e.fine-1, 0)
			return log, rel, x.Sign() < 0
		}
	}
}

func (e *Evaluator) run(c tracked.Calculator, inputs []tracked.Real) tracked.Real {
	e.Broken = ""
	copy(e.registers, inputs)
	for i := range e.program.steps {
		e.take(c, &e.program.steps[i])
	}
	if slices.ContainsFunc(e.program.switches, func(i int) bool { return e.registers[i].IsZero() }) {
		e.Broken = "" // a check counts only where the weight does
		return tracked.Real{}
	}
	return e.registers[e.program.result]
}

func (e *Evaluator) take(c tracked.Calculator, s *step) {
	a, b, to := e.registers[s.a], e.registers[s.b], &e.registers[s.to]
	switch {
	case s.isSum:
		*to = c.Add(a, b)
		return
	case s.source == nil:
		*to = c.Mul(a, b)
		return
	}
	f := s.source.Function
	if !c.Fine && (f == problem.FloorOf || (s.source.IsSwitch() || f == problem.Checked) && a.Sign() == 0) { // only all the digits can tell
		*to = tracked.Undefined
		return
	}
	switch f {
	case problem.ExpOf:
		*to = c.Exp(a)
	case problem.LogOf:
		*to = c.Log(a)
	case problem.Raise:
		*to = c.Pow(a, b)
	case problem.GammaOf:
		*to = c.Gamma(a)
	case problem.FloorOf:
		*to = c.Floor(a)
	case problem.Checked:
		if *to = one; a.Sign() < 0 {
			*to, e.Broken = tracked.Undefined, s.source.Note
		}
	default:
		if *to = (tracked.Real{}); (a.Sign() > 0) == (f == problem.Positive) {
			*to = one
		}
	}
}
