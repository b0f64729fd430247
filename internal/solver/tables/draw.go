package tables

import (
	"slices"
	"sync"

	"github.com/xsdd-go/xsdd/internal/base/work"
	"github.com/xsdd-go/xsdd/internal/geometry/axis"
	"github.com/xsdd-go/xsdd/internal/ir/problem"
	"github.com/xsdd-go/xsdd/internal/solver"
	"github.com/xsdd-go/xsdd/internal/value/long"
	"github.com/xsdd-go/xsdd/symbolic"
	"github.com/xsdd-go/xsdd/xadd"
)

// conditional is the factors that held a node when it was eliminated. Their product is its
// distribution, not normalised, given the nodes that went later.
type conditional struct {
	node      int
	scopes    [][]int
	tables    [][]long.Float
	functions []*factor
}

// errSigned leaves it to another solver to tell whether the product of the tables is negative anywhere.
var errSigned = solver.TooDear("tables with both signs cannot be sampled")

// Drawer implements solver.Draws. It draws the nodes in the reverse of the order of elimination, and then each real within its interval.
func (s *tables) Drawer(r solver.Request, given *problem.Weight) (draw solver.Drawer, err error) {
	err = r.Job.Attempt(func() error {
		t := s.translate(r, []*problem.Weight{given})
		t.finish(none)
		conditionals, err := conditionalsOf(t.network)
		if err != nil {
			return err
		}
		within := make([]func(states []int, uniform func() float64) symbolic.Rat, len(t.Over))
		for node := range within {
			within[node] = t.within(node)
		}
		draw = func(uniform func() float64) map[int]symbolic.Rat {
			r.Job.Step(1 + len(conditionals)/4)
			states, point := make([]int, len(t.sizes)), make(map[int]symbolic.Rat, len(t.Over))
			var room []long.Float
			for _, c := range slices.Backward(conditionals) {
				room = slices.Grow(room[:0], t.sizes[c.node])[:t.sizes[c.node]]
				states[c.node] = c.draw(t.network, states, room, uniform)
			}
			for node, v := range t.Over {
				point[v] = within[node](states, uniform)
			}
			return point
		}
		return nil
	})
	return draw, err
}

// conditionalsOf eliminates all the nodes of n.
func conditionalsOf(n *network) (list []conditional, err error) {
	plan := planned(n)
	if plan == nil {
		return nil, errSigned // the caller has found the integral not to be zero
	}
	leaves, signed, odd, err := plan.floats(true)
	if err != nil {
		return nil, err
	}
	for _, s := range n.settled {
		c := conditional{node: s.node}
		add := func(scope []int, entries []symbolic.Rat) {
			n.job.Step(len(entries))
			signed = signed || hasSign(entries, 1) && hasSign(entries, -1)
			c.scopes, c.tables = append(c.scopes, scope), append(c.tables, floatsOf(entries))
		}
		if s.prior != nil {
			add([]int{s.node}, s.prior)
		}
		if f := s.factor; f != nil && f.out == none {
			add(f.scope, f.entries)
		} else if f != nil {
			c.functions = []*factor{f}
		}
		list = append(list, c)
	}
	if signed {
		return nil, errSigned
	} else if odd != (n.scale.Sign() < 0) {
		return nil, xadd.ErrNegative
	}
	all := eliminate(plan, new(floating), leaves, true)
	for _, b := range plan.buckets[:len(plan.buckets)-1] {
		c := conditional{node: b.node, functions: b.functions}
		for _, i := range b.tables {
			c.scopes, c.tables = append(c.scopes, plan.scopes[i]), append(c.tables, all[i])
		}
		list = append(list, c)
	}
	return list, nil
}

// draw returns a state of the node. It has room for a weight for each.
func (c *conditional) draw(n *network, states []int, weights []long.Float, uniform func() float64) int {
	for _, f := range c.functions {
		if f.out == c.node {
			return int(f.states[n.row(f.scope, states)])
		}
	}
	var total long.Float
	for state := range weights {
		states[c.node], weights[state] = state, long.Float{}
		if !slices.ContainsFunc(c.functions, func(f *factor) bool { return int(f.states[n.row(f.scope, states)]) != states[f.out] }) {
			weights[state] = long.One()
			for i, table := range c.tables {
				weights[state] = weights[state].Mul(table[n.row(c.scopes[i], states)])
			}
			total = total.Add(weights[state])
		}
	}
	last, u := 0, uniform()
	for state, w := range weights {
		if !w.IsZero() {
			if last, u = state, u-w.Over(total); u < 0 {
				break
			}
		}
	}
	return last
}

// within returns a function that draws the value of a variable, once all nodes have their states.
func (t *translation) within(node int) func(states []int, uniform func() float64) symbolic.Rat {
	d, v := &t.domains[node], t.Over[node]
	if !t.isReal(v) || t.Vars.IsBoolean(v) {
		return func(states []int, _ func() float64) symbolic.Rat { return d.points[states[node]] }
	}
	var prepared sync.Map // by row of the density
	return func(states []int, uniform func() float64) symbolic.Rat {
		piece, from, to := d.at(t.network, node, states)
		if piece.Len() <= 1 {
			return from.Add(to.Sub(from).Mul(symbolic.FromFloat(uniform() + 0x1p-54)))
		}
		row := t.row(d.scope, states)
		draw, known := prepared.Load(row)
		if !known {
			space := xadd.NewSpace(t.job, nil)
			draw = space.Prepare(restricted(t.job, piece.Scale(integral(piece, from, to).Inv()), from, to), 0)
			prepared.Store(row, draw)
		}
		return draw.(func(func() float64) symbolic.Rat)(uniform)
	}
}

// restricted returns the function of variable 0 that is p on an interval, and 0 elsewhere.
func restricted(job *work.Job, p symbolic.Dense, from, to symbolic.Rat) xadd.Function {
	space := xadd.NewSpace(job, nil)
	return space.Mul(space.Poly(p.Poly(0)), space.Indicator(axis.Constraint{Axis: axis.OfVar(0), Interval: axis.Closed(from, to)}))
}
