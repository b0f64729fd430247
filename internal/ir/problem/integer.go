package problem

import (
	"slices"

	"github.com/xsdd-go/xsdd/internal/base/work"
	"github.com/xsdd-go/xsdd/internal/geometry/axis"
	"github.com/xsdd-go/xsdd/internal/ir/variable"
	"github.com/xsdd-go/xsdd/symbolic"
)

var half = symbolic.Frac(1, 2)

// CombOf returns the sum of the point masses at all whole values of v.
func CombOf(v int) *Weight { return sealed(&Weight{Kind: Comb, Poly: symbolic.Variable(v).Poly()}) }

// Midway returns the cut halfway between two whole numbers that parts the whole numbers as c does.
func Midway(c axis.Cut) axis.Cut {
	if !c.Finite() {
		return c
	}
	floor := c.At.Floor()
	if c.Side == axis.Before && floor.Equal(c.At) {
		return axis.Cut{At: floor.Sub(half), Side: axis.Before}
	}
	return axis.Cut{At: floor.Add(half), Side: axis.Before}
}

// Wholes returns the least whole number in a bounded interval, and how many there are.
func Wholes(i axis.Interval) (first, count symbolic.Rat) {
	i = axis.Interval{Lo: Midway(i.Lo), Hi: Midway(i.Hi)}
	return i.Lo.At.Add(half), i.Length()
}

// CountWholes is the count of Wholes for any interval, in floating point.
func CountWholes(i axis.Interval) float64 {
	if !i.Bounded() {
		return 1e300
	}
	_, count := Wholes(i)
	return count.Float64()
}

// EachWhole returns the whole numbers in a short interval.
func EachWhole(i axis.Interval) []symbolic.Rat {
	first, _ := Wholes(i)
	list := make([]symbolic.Rat, int(CountWholes(i)))
	for k := range list {
		list[k] = first.Add(symbolic.Int(int64(k)))
	}
	return list
}

// Integers returns those that p sums over.
func (p Problem) Integers() []int {
	return slices.DeleteFunc(slices.Clone(p.Over), func(v int) bool { return !p.Vars.IsInteger(v) })
}

// WithWholeBox returns p with the ends of each integer's range midway.
func (p Problem) WithWholeBox() Problem {
	integers := p.Integers()
	if len(integers) > 0 {
		p.Box = slices.Clone(p.Box)
	}
	for _, v := range integers {
		if p.Box[v] = (axis.Interval{Lo: Midway(p.Box[v].Lo), Hi: Midway(p.Box[v].Hi)}); p.Box[v].Empty() {
			return p.Where(Truth(false))
		}
	}
	return p
}

// Counted returns the integers whose values a formula or a weight needs, in rising order. One that has only thresholds midway is not among them.
func Counted(vars *variable.Table, f Formula, w *Weight) []int {
	var found []int
	walker := Walker{Weight: func(w *Weight) { found = append(found, w.Poly.Vars()...) }, Gate: func(g *Gate) {
		if g.Op == Atom && (len(g.Axis.Terms) > 1 || !Midway(g.Cut).At.Equal(g.Cut.At)) {
			found = append(found, g.Axis.Vars()...)
		}
	}}
	walker.Walk(f)
	walker.WalkWeight(w)
	found = slices.DeleteFunc(found, func(v int) bool { return !vars.IsInteger(v) })
	slices.Sort(found)
	return slices.Compact(found)
}

// Combs returns the integers that have a comb, in rising order.
func (p Problem) Combs() (vars []int) {
	if !p.Weight.Singular || !slices.ContainsFunc(p.Over, p.Vars.IsInteger) {
		return nil
	}
	_, factors := p.Weight.Factors()
	for _, w := range factors {
		if w.Kind == Comb {
			vars = append(vars, w.Poly.Vars()...)
		}
	}
	slices.Sort(vars)
	return vars
}

// Discretised returns a problem with no comb, and with a whole box, as a solver needs it. Each integer whose value it needs
// gets a comb, and so do some others. The functions of integers become tables, if that leaves a polynomial of at most some size.
func (p Problem) Discretised(job *work.Job, s Size, others ...int) Problem {
	if !slices.ContainsFunc(p.Over, p.Vars.IsInteger) {
		return p.withFolded(job, s)
	}
	counted := axis.Union(Counted(p.Vars, p.Support, p.Weight), others)
	p = p.withFolded(job, s)
	var factors []*Weight
	for _, v := range counted {
		if spread, ok := p.spread(job, v); ok && !slices.Contains(others, v) {
			p.Weight = spread
		} else {
			factors = append(factors, CombOf(v))
		}
	}
	factors = append(factors, p.Weight)
	p.Weight = Mul(factors...)
	return p
}

// withFolded returns p with no functions, or else as it is.
func (p Problem) withFolded(job *work.Job, s Size) Problem {
	if !p.Weight.Applies {
		return p
	}
	ok, cases := true, 1.0
	w := Memoised(job, func(w *Weight, self func(*Weight) *Weight) *Weight {
		if !w.Applies || !ok {
			ok = ok && !w.HasExp
			return w
		} else if w.Kind == Apply {
			if vars := w.Vars(); slices.ContainsFunc(vars, func(v int) bool { return !p.Vars.IsDiscrete(v) }) {
				cases *= p.rows(vars)
			}
			if cases <= s.Cases {
				w = p.tabulated(job, s, w)
			}
			ok = !w.HasExp
			return w
		}
		args := make([]*Weight, len(w.Args))
		for i, arg := range w.Args {
			args[i] = self(arg)
		}
		return w.With(args)
	})(p.Weight)
	if ok {
		p.Weight = w
	}
	return p
}

// rows returns the number of values that the integers among some variables have together.
func (p Problem) rows(vars []int) float64 {
	rows := 1.0
	for _, v := range vars {
		if p.Vars.IsInteger(v) {
			rows *= CountWholes(p.Box[v])
		}
	}
	return rows
}

// tabulated returns a function as a tree of thresholds on its integers. It stops at the first value that is no polynomial.
func (p Problem) tabulated(job *work.Job, s Size, w *Weight) *Weight {
	integers := slices.DeleteFunc(w.Vars(), func(v int) bool { return !p.Vars.IsInteger(v) })
	if len(integers) == 0 {
		return s.Folded(job, w)
	} else if p.rows(integers) > float64(4*s.Bits) {
		return w
	}
	var among func(values []symbolic.Rat) *Weight
	among = func(values []symbolic.Rat) *Weight {
		n, v := len(values)/2, integers[0]
		if n == 0 {
			return p.tabulated(job, s, Substitution(job, Basis{v: {Const: values[0]}}).Weight(w))
		}
		upper := among(values[n:])
		if upper.HasExp {
			return upper
		}
		return Choose(Below(axis.OfVar(v), axis.Cut{At: values[n].Sub(half), Side: axis.Before}), among(values[:n]), upper)
	}
	return among(EachWhole(p.Box[integers[0]]))
}

// spread returns a weight whose integral over each unit interval of a wide integer is the value of
// that of p there, if the integer has only polynomials and thresholds. It then needs no comb.
func (p Problem) spread(job *work.Job, v int) (*Weight, bool) {
	const wide, maxDegree, maxNodes, maxVars = 256, 64, 4096, 3
	if p.Weight.HasExp || !p.Box[v].Bounded() || CountWholes(p.Box[v]) <= wide {
		return nil, false
	}
	scale, factors := p.Weight.Factors()
	var own, rest []*Weight
	for _, w := range factors {
		if slices.Contains(Counted(p.Vars, Truth(true), w), v) {
			own = append(own, w)
		} else {
			rest = append(rest, w)
		}
	}
	w, conditions := Mul(own...), []Formula{p.Support}
	(&Walker{Weight: func(w *Weight) { conditions = append(conditions, w.Cond) }}).WalkWeight(w)
	counts := func(f Formula) bool { return slices.Contains(Counted(p.Vars, f, Int(1)), v) }
	if w.Singular || w.Degree > maxDegree || w.Unfolded > maxNodes || len(w.Vars()) > maxVars || slices.ContainsFunc(conditions, counts) {
		return nil, false
	}
	w = Shannon(job, w, func(w *Weight) *Weight { return FromPoly(unaveraged(Expand(job, w), v)) }, Choose)
	return Mul(append(rest, w)...).Times(scale), true
}

// unaveraged returns the polynomial whose mean from v - ½ to v + ½ is p.
func unaveraged(p symbolic.Poly, v int) (q symbolic.Poly) {
	at := func(f symbolic.Poly, shift symbolic.Rat) symbolic.Poly {
		return f.Substitute(Basis{v: symbolic.Variable(v).AddScaled(symbolic.Linear{Const: shift}, symbolic.Int(1))})
	}
	for p.Len() > 0 { // each round takes 2 off its degree
		integral := p.Integral(v)
		q, p = q.Add(p), p.Add(at(integral, half).Scale(symbolic.Int(-1)), at(integral, half.Neg()))
	}
	return q
}
