package network

import (
	"github.com/xsdd-go/xsdd/internal/geometry/axis"
	"github.com/xsdd-go/xsdd/internal/ir/problem"
	"github.com/xsdd-go/xsdd/internal/region/polytope"
	"github.com/xsdd-go/xsdd/internal/solver"
	"github.com/xsdd-go/xsdd/internal/value"
	"github.com/xsdd-go/xsdd/symbolic"
)

// exactRegion is a region whose planes are fractions. Its integrals are those of the polytope kernel, and have no unit.
type exactRegion struct {
	*polytope.Region
	*cube
}

type cube struct {
	over  []int
	exact bool
}

// byKernel returns the integral of a graph over exact regions.
func (g *graph) byKernel(r solver.Request) (value.Value, error) {
	c, box := &cube{exact: r.Exact}, axis.Box{}
	for v := range g.dim {
		c.over, box = append(c.over, v), append(box, axis.Closed(symbolic.Rat{}, symbolic.Int(1)))
	}
	whole := exactRegion{polytope.Whole(box, c.over), c}
	e, err := scout[value.Value](r, g, whole)
	if err != nil {
		return value.Value{}, err
	}
	total, err := searched[value.Value](e, g, whole)
	return total.Mul(value.Of(g.scale)), err
}

func (r exactRegion) corners(v *valuation) []float64 { return r.Corners(v.pace.Job) }

func linear(form []symbolic.Rat) symbolic.Linear {
	l := symbolic.Linear{Const: form[len(form)-1]}
	for i, c := range form[:len(form)-1] {
		if !c.IsZero() {
			l.Terms = append(l.Terms, symbolic.Term{Var: i, Coef: c})
		}
	}
	return l
}

func (r exactRegion) split(v *valuation, test int32) (parts [2]region[value.Value], misplaced value.Value) {
	l := linear(v.exactly(test))
	if len(l.Terms) == 0 {
		if !l.Const.IsZero() {
			parts[max(0, l.Const.Sign())] = r
		}
		return parts, misplaced
	}
	v.pace.Tick(r.cost(v))
	a, scale := axis.Of(l)
	cut := axis.Cut{At: l.Const.Neg().Quo(scale), Side: axis.Before}
	below, above := r.Sides(v.pace.Job, a, cut)
	for i, interval := range []axis.Interval{axis.Below(cut), axis.Above(cut)} {
		if own := i ^ max(0, -scale.Sign()); below && above {
			parts[own] = exactRegion{r.Cut(axis.Constraint{Axis: a, Interval: interval}), r.cube}
		} else if above == (i == 1) {
			parts[own] = r
		}
	}
	return parts, misplaced
}

// cost is roughly that of a cut or an integral, in ticks. The kernel tells only the job of its steps, and no estimate.
func (r exactRegion) cost(v *valuation) int { return 2 * len(v.corners) * v.dim * v.dim * 16 }

func (r exactRegion) integral(v *valuation, times int) value.Value {
	v.pace.Tick(r.cost(v))
	weights := map[int32]*problem.Weight{}
	var weight func(i int32) *problem.Weight
	weight = func(i int32) *problem.Weight {
		n := &v.nodes[i]
		switch {
		case weights[i] != nil:
		case !n.isCurved || v.states[i].degree < 0:
			weights[i] = problem.FromPoly(linear(v.exactly(i)).Poly())
		case n.op == product:
			weights[i] = problem.Mul(weight(n.args[0]), weight(n.args[1]))
		case n.op == sum:
			terms := []*problem.Weight{problem.FromPoly(linear(n.own).Poly())}
			for k, arg := range n.args {
				terms = append(terms, weight(arg).Times(n.coefs[k]))
			}
			weights[i] = problem.Add(terms...)
		default:
			weights[i] = weight(n.args[v.arm(i)])
		}
		return weights[i]
	}
	if w := weight(v.root); !w.IsZero() {
		return (&polytope.Kernel{Job: v.pace.Job, Exact: r.exact}).Integrate(r.Region, w, r.over).Mul(value.Of(symbolic.Int(int64(times))))
	}
	return value.Value{}
}
