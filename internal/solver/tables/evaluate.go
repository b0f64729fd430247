package tables

import (
	"math"
	"slices"

	"github.com/xsdd-go/xsdd/internal/base/limits"
	"github.com/xsdd-go/xsdd/internal/base/work"
	"github.com/xsdd-go/xsdd/internal/geometry/axis"
	"github.com/xsdd-go/xsdd/internal/ir/problem"
	"github.com/xsdd-go/xsdd/internal/solver"
	"github.com/xsdd-go/xsdd/symbolic"
)

// reading says from which nodes some conditions are evaluated.
type reading struct {
	scope []int           // holds the nodes of the gates only once it is open
	gates []*problem.Gate // are read from nodes of their own, and not computed
	nodes []int           // of those gates
}

// gateRows returns the factor by which opening r multiplies its rows.
func (r reading) gateRows() float64 { return math.Ldexp(1, len(r.gates)) }

// open gives the gates of r their nodes.
func (t *translation) open(r reading) reading {
	for _, g := range r.gates {
		r.nodes = append(r.nodes, t.gate(g))
	}
	r.scope = union(r.scope, r.nodes)
	return r
}

// read returns the smaller of two ways to evaluate some distinct conditions and
// variables: from the variables under the conditions, or from a node for each condition.
func (t *translation) read(conditions []problem.Formula, vars []int) reading {
	var shallow, deep reading
	for _, v := range vars {
		shallow.scope = append(shallow.scope, t.nodeOf(v))
	}
	deep.scope = slices.Clone(shallow.scope)
	var descend func(g *problem.Gate)
	descend = func(g *problem.Gate) {
		if g.Op == problem.Atom {
			deep.scope = append(deep.scope, t.axisNodes(g.Axis)...)
		}
		for _, arg := range g.Args {
			descend(arg.Gate)
		}
	}
	atoms, unfolds := map[string]int{}, true
	for _, f := range conditions {
		if f.Op == problem.Atom {
			atoms[f.Axis.Key]++
		}
		if unfolds = unfolds && f.Unfolded <= maxUnfolded; unfolds {
			descend(f.Gate)
		}
	}
	for _, f := range conditions {
		if f.Op == problem.Atom && t.rows(t.axisNodes(f.Axis)) <= math.Ldexp(2, atoms[f.Axis.Key]) {
			shallow.scope = append(shallow.scope, t.axisNodes(f.Axis)...)
		} else {
			shallow.gates = append(shallow.gates, f.Gate)
		}
	}
	shallow.scope, deep.scope = union(shallow.scope), union(deep.scope)
	if unfolds && t.rows(deep.scope) <= t.rows(shallow.scope)*shallow.gateRows() {
		return deep
	}
	return shallow
}

func (t *translation) axisNodes(a *axis.Axis) []int {
	nodes := a.Vars()
	for i, v := range nodes {
		nodes[i] = t.nodeOf(v)
	}
	return nodes
}

// readWeight returns the reading of w and the reals in its polynomials, unless w is too large to evaluate as a tree.
func (t *translation) readWeight(w *problem.Weight) (r reading, reals []int, ok bool) {
	var conditions []problem.Formula
	var vars []int
	visits := 0
	var visit func(w *problem.Weight) bool
	visit = func(w *problem.Weight) bool {
		if w.Kind == problem.Choice && !slices.ContainsFunc(conditions, func(f problem.Formula) bool { return f.ID == w.Cond.ID }) {
			conditions = append(conditions, w.Cond)
		}
		vars, visits = append(vars, w.Poly.Vars()...), visits+1
		return len(conditions) <= maxConditions && !slices.ContainsFunc(w.Args, func(arg *problem.Weight) bool { return !visit(arg) })
	}
	ok = w.Unfolded <= maxTabulated && visit(w)
	if t.job.Step(1 + visits/4); !ok {
		return r, nil, false
	}
	vars = union(vars)
	reals = slices.DeleteFunc(slices.Clone(vars), func(v int) bool { return !t.isReal(v) })
	return t.read(conditions, slices.DeleteFunc(vars, t.isReal)), reals, true
}

// point returns the value of a variable in the current row.
func (t *translation) point(v int) symbolic.Rat {
	node := t.nodeOf(v)
	return t.domains[node].points[t.states[node]]
}

// holds evaluates f in the current row.
func (t *translation) holds(r reading, f problem.Formula) bool {
	for i, g := range r.gates {
		if g.ID == f.ID {
			return t.active(r.nodes[i]) != f.Negated
		}
	}
	return t.computes(r, f.Gate) != f.Negated
}

// computes evaluates g from its arguments.
func (t *translation) computes(r reading, g *problem.Gate) bool {
	switch g.Op {
	case problem.Atom:
		return axis.Cut{At: g.Axis.Eval(t.point), Side: axis.After}.Cmp(g.Cut) <= 0
	case problem.Conjunction:
		return !slices.ContainsFunc(g.Args, func(f problem.Formula) bool { return !t.holds(r, f) })
	}
	odd := false
	for _, f := range g.Args {
		odd = odd != t.holds(r, f)
	}
	return odd
}

// number evaluates a weight with no polynomial in a real.
func (t *translation) number(r reading, w *problem.Weight) symbolic.Rat {
	result := w.Scale
	switch w.Kind {
	case problem.Choice:
		return t.number(r, w.Args[bit(!t.holds(r, w.Cond))])
	case problem.Sum:
		for _, arg := range w.Args {
			result = result.Add(t.number(r, arg))
		}
	case problem.Product:
		for _, arg := range w.Args {
			result = result.Mul(t.number(r, arg))
		}
	case problem.Power:
		base := t.number(r, w.Args[0])
		if base.BitLen()*w.N > maxEntryBits {
			work.Abandon(solver.TooDear("a power is too long a fraction"))
		}
		result = base.Pow(w.N)
	default:
		result = w.Poly.Eval(t.point)
	}
	t.job.Step(1 + result.BitLen()>>6)
	return result
}

func constant(c symbolic.Rat) symbolic.Dense { return symbolic.NewDense(c) }

// polynomial evaluates a weight whose polynomials hold at most one real, and leaves that free.
func (t *translation) polynomial(r reading, w *problem.Weight) (result symbolic.Dense) {
	t.job.Step(1)
	switch w.Kind {
	case problem.Choice:
		return t.polynomial(r, w.Args[bit(!t.holds(r, w.Cond))])
	case problem.Sum:
		for _, arg := range w.Args {
			result = result.Add(t.polynomial(r, arg))
		}
	case problem.Product:
		result = constant(w.Scale)
		for _, arg := range w.Args {
			result = t.product(result, t.polynomial(r, arg))
		}
	case problem.Power:
		result = constant(symbolic.Int(1))
		for base, n := t.polynomial(r, w.Args[0]), w.N; n > 0; n /= 2 {
			if n%2 == 1 {
				result = t.product(result, base)
			}
			if n > 1 {
				base = t.product(base, base)
			}
		}
	default:
		known := map[int]symbolic.Linear{}
		for _, v := range slices.DeleteFunc(w.Poly.Vars(), t.isReal) {
			known[v] = symbolic.Linear{Const: t.point(v)}
		}
		result = w.Poly.Substitute(known).Dense()
	}
	return result
}

func (t *translation) product(a, b symbolic.Dense) symbolic.Dense {
	if a.Len()+b.Len() > limits.Degree+2 {
		work.Abandon(solver.TooDear("the density of a real has too high a degree"))
	}
	t.job.Step(1 + a.Len()*b.Len()/4)
	return a.Mul(b)
}
