package engine

import (
	"context"
	"fmt"
	"slices"

	"github.com/xsdd-go/xsdd/compile"
	"github.com/xsdd-go/xsdd/internal/axis"
	"github.com/xsdd-go/xsdd/internal/lower"
	"github.com/xsdd-go/xsdd/internal/problem"
	"github.com/xsdd-go/xsdd/internal/source"
	"github.com/xsdd-go/xsdd/internal/value"
	"github.com/xsdd-go/xsdd/internal/work"
	"github.com/xsdd-go/xsdd/model"
	"github.com/xsdd-go/xsdd/symbolic"
	"github.com/xsdd-go/xsdd/xadd"
)

// Marginal is the distribution of one term. It is safe for concurrent use.
type Marginal struct {
	Pieces         []xadd.Piece
	Points         []xadd.Point
	Mean, Variance Value

	measure   *xadd.Measure
	quantiles *xadd.Quantiles
}

// Marginal returns the distribution of a Boolean or piecewise-linear term, given evidence that may be nil.
func (c *Compiled) Marginal(ctx context.Context, o Options, term, given *model.Term) (m *Marginal, err error) {
	err = c.observe(ctx, o, given, []*model.Term{term}, func(k call, joint xadd.Function, y int) {
		m = newMarginal(xadd.NewSpace(k.job, nil).Measure(joint, y))
	})
	return m, err
}

func newMarginal(measure *xadd.Measure) *Marginal {
	m := &Marginal{Pieces: measure.Pieces(), Points: measure.Points(), measure: measure, quantiles: measure.Quantiles()}
	var moments [3]symbolic.Rat
	x := symbolic.NewDense(symbolic.Rat{}, symbolic.Int(1))
	for k := 1; k < len(moments); k++ {
		for _, p := range m.Points {
			moments[k] = moments[k].Add(p.Mass.Mul(p.At.Pow(k)))
		}
		for _, p := range m.Pieces {
			integrand := p.Density
			for range k {
				integrand = integrand.Mul(x)
			}
			antiderivative := integrand.Integral()
			moments[k] = moments[k].Add(antiderivative.Eval(p.To).Sub(antiderivative.Eval(p.From)))
		}
	}
	m.Mean, m.Variance = value.Of(moments[1]), value.Of(moments[2].Sub(moments[1].Pow(2)))
	return m
}

// Quantile returns a least value at or below which lies the probability p, taken within [0, 1].
func (m *Marginal) Quantile(p float64) float64 {
	if p > 0 {
		return m.quantiles.At(min(p, 1)).Float64()
	}
	lo, _ := m.Range()
	return lo
}

// Range returns the least and the greatest value.
func (m *Marginal) Range() (lo, hi float64) {
	i := span(m.measure)
	return i.Lo.At.Float64(), i.Hi.At.Float64()
}

// span returns the least closed interval that holds a measure, which is not zero.
func span(m *xadd.Measure) axis.Interval {
	var ends []symbolic.Rat
	for _, p := range m.Pieces() {
		ends = append(ends, p.From, p.To)
	}
	for _, p := range m.Points() {
		ends = append(ends, p.At)
	}
	return axis.Closed(slices.MinFunc(ends, symbolic.Rat.Cmp), slices.MaxFunc(ends, symbolic.Rat.Cmp))
}

// Density returns the density at x, which leaves out the point masses. Where two pieces meet, it is the later.
func (m *Marginal) Density(x float64) float64 {
	if lo, hi := m.Range(); x >= lo && x <= hi {
		at := symbolic.FromFloat(x)
		for _, p := range slices.Backward(m.Pieces) {
			if p.From.Float64() <= x && x <= p.To.Float64() {
				return p.Density.At(at).Float64(0)
			}
		}
	}
	return 0
}

// CDF returns the probability of a value up to x.
func (m *Marginal) CDF(x float64) float64 {
	switch lo, hi := m.Range(); {
	case x >= hi:
		return 1
	case x >= lo:
		at := symbolic.FromFloat(x)
		for _, p := range m.Points {
			if p.At.Float64() == x {
				at = p.At
			}
		}
		return m.measure.Of(axis.Below(axis.Cut{At: at, Side: axis.After})).Float64()
	}
	return 0
}

// observe calls use with the joint distribution of terms, as a function of the variables from first on.
func (c *Compiled) observe(ctx context.Context, o Options, given *model.Term, terms []*model.Term, use func(k call, joint xadd.Function, first int)) error {
	for _, t := range terms {
		if err := c.check([]model.Query{{Term: t}}, given); err != nil {
			return err
		}
	}
	return c.run(ctx, o, func(k call) {
		if c.population == nil {
			c.observeGround(k, given, terms, use)
			return
		}
		ground, term := c.groundTerms(k, nil)
		terms = slices.Clone(terms)
		for i, t := range terms {
			terms[i] = term(t)
		}
		ground.observeGround(ground.within(k), term(given), terms, use)
	})
}

func (c *Compiled) observeGround(k call, given *model.Term, terms []*model.Term, use func(call, xadd.Function, int)) {
	l := lower.New(k.job, c.model)
	observed := make([]*problem.Weight, len(terms))
	var forms []symbolic.Linear
	for i, t := range terms {
		if observed[i] = problem.Within(k.job, c.whole.Box).Weight(l.Weight(t)); observed[i].Degree > 1 {
			work.Abandon(fmt.Errorf("only a Boolean or a piecewise-linear term has a marginal, and this one has degree %d", observed[i].Degree))
		}
		if form, ok := observed[i].Linear(); ok {
			forms = append(forms, form)
		}
	}
	evidence, circuit := c.evidence(k, l, given), c.circuit(k, forms...)
	space, total := circuit.space(k), circuit.distribution(k, evidence, nil).Number()
	use(k, space.Mul(circuit.distribution(k, evidence, observed), space.Poly(symbolic.Constant(total.Inv()))), len(c.whole.Box))
}

// observation returns the factor that ties each variable after the first few to a piecewise-linear term.
func observation(k call, first int, terms []*problem.Weight) *problem.Weight {
	factors := make([]*problem.Weight, len(terms))
	for i, w := range terms {
		y := problem.FromPoly(symbolic.Variable(first + i).Poly())
		factors[i] = problem.DiracOf(k.job, problem.Add(y, w.Times(symbolic.Int(-1))))
	}
	return problem.Mul(factors...)
}

// distribution returns the circuit times a sum of weights, as a function of the values of some terms.
func (c *circuit) distribution(k call, weights, terms []*problem.Weight) xadd.Function {
	var parts []xadd.Function
	for _, piece := range problem.Cases(k.job, observation(k, len(c.Box), terms)) {
		for _, w := range weights {
			parts = append(parts, c.joint(k, problem.Mul(w, problem.Indicator(piece.Guard), piece.Piece)))
		}
	}
	return c.space(k).Sum(parts...)
}

// evidence returns given, which may be nil, as a sum of weights whose integral is not zero.
func (c *Compiled) evidence(k call, l *lower.Lowerer, given *model.Term) []*problem.Weight {
	c.requireMass(k, source.Pos{})
	terms, _ := c.reading(k, l.Evidence(c.isMassive, given), source.Pos{})
	return terms
}

// circuit returns a circuit of the whole model in which the forms are narrow, if a basis makes them so.
func (c *Compiled) circuit(k call, forms ...symbolic.Linear) *circuit {
	if len(c.parts) == 0 { // the model has no variables, or no weight
		return newCircuit(&compile.Circuit{Box: c.whole.Box, Scale: c.scale}, nil)
	}
	if own, ok := c.parts[0].solver.(*circuit); ok && len(c.parts) == 1 &&
		!slices.ContainsFunc(forms, func(l symbolic.Linear) bool { return len(l.Substitute(own.Basis).Terms) > maxCarried }) {
		return own
	}
	problems := make([]problem.Problem, len(c.parts))
	for i, p := range c.parts {
		problems[i] = p.Problem
	}
	whole, basis := problem.Join(problems...).Narrowed(k.job, forms...)
	return newCircuit(compile.Compile(k.job, whole, basis), nil)
}

// times returns the pass times the factors of w that hold a variable of the circuit, and the other factors.
func (c *circuit) times(k call, w *problem.Weight) (*pass, *problem.Weight) {
	scale, factors := w.Conjoined()
	var inner, outer []*problem.Weight
	for _, factor := range inBasis(k, c.Basis, factors) {
		if factor.Vars()[0] < len(c.Box) {
			inner = append(inner, factor)
		} else {
			outer = append(outer, factor)
		}
	}
	return c.pass.Times(inner...), problem.Mul(outer...).Times(scale)
}

// joint returns the integral of the circuit times w, as a function of the variables of w that are not the model's.
func (c *circuit) joint(k call, w *problem.Weight) xadd.Function {
	p, rest := c.times(k, w)
	e := c.evaluator(k)
	if len(c.Nodes) == 0 { // the model has no variables
		return e.Weight(rest)
	}
	return e.Mul(p.Total(e), e.Weight(rest))
}
