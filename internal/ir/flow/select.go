package flow

import (
	"cmp"
	"slices"

	"github.com/xsdd-go/xsdd/internal/base/work"
	"github.com/xsdd-go/xsdd/internal/ir/problem"
	"github.com/xsdd-go/xsdd/symbolic"
)

// Greatest returns the greatest of one or more args.
func (g *Graph) Greatest(args ...Form) Form {
	return g.selection(node{op: greatest, args: args}, g.greatest)
}

// Least returns the least of one or more args.
func (g *Graph) Least(args ...Form) Form {
	minus := symbolic.Int(-1)
	negated := make([]Form, len(args))
	for i, f := range args {
		negated[i] = f.Scale(minus)
	}
	return g.Greatest(negated...).Scale(minus)
}

// Choice returns a where cond holds, and b elsewhere.
func (g *Graph) Choice(cond problem.Formula, a, b Form) Form {
	if cond.Negated {
		cond, a, b = cond.Not(), b, a
	}
	if cond.IsTrue() {
		return a
	}
	return g.selection(node{op: choice, cond: cond, args: []Form{a, b}}, func(args []Form) Form {
		if g.Same(args[0], args[1]) {
			return args[0]
		}
		return g.add(node{op: choice, cond: cond, args: slices.Clone(args)})
	})
}

// selection returns the value of n, which is always that of one of its
// arguments, so that what those have in common can be taken out. The node keeps
// the arguments as they were written too, since they suit a comparison better.
func (g *Graph) selection(n node, among func([]Form) Form) Form {
	rest, merged := g.merged(n.args, among)
	f := rest[0]
	if len(rest) > 1 {
		f = among(rest)
	}
	if !merged || len(f.Terms) == 0 {
		return f
	}
	n.total = &f
	return g.add(n)
}

// greatest returns the node for the greatest of args, which have nothing in common.
func (g *Graph) greatest(args []Form) Form {
	args = slices.Clone(args)
	slices.SortStableFunc(args, func(a, b Form) int {
		return cmp.Or(g.lastIn(a)-g.lastIn(b), slices.CompareFunc(a.Terms, b.Terms, compareTerms), b.Const.Cmp(a.Const))
	})
	if args = slices.CompactFunc(args, func(a, b Form) bool { return slices.CompareFunc(a.Terms, b.Terms, compareTerms) == 0 }); len(args) == 1 {
		return args[0]
	}
	return g.add(node{op: greatest, args: args})
}

func compareTerms(s, t symbolic.Term) int { return cmp.Or(s.Var-t.Var, s.Coef.Cmp(t.Coef)) }

// contender is an argument of a selection.
type contender struct {
	place  int
	form   Form
	probe  Form // the same value, with sums opened
	merged bool // into another
}

// maxProbes is how many sums are opened, beyond two for each argument, in search of the next common part.
const maxProbes = 64

// merged returns args with those that share a term made one: the common part
// plus the selection among the rest. It goes from the newest node to the oldest,
// so the greatest point of a walk becomes Lindley's recursion, and the forward
// pass of a project becomes series-parallel again.
func (g *Graph) merged(args []Form, among func([]Form) Form) (rest []Form, joined bool) {
	var queue agenda
	all := make([]*contender, len(args))
	for i, f := range args {
		all[i] = &contender{place: i, form: f, probe: f}
		queue.enter(all[i], f, g.inputs.Count+len(g.nodes))
	}
	for left, probes := len(args), 0; left > 1 && queue.Len() > 0; {
		id, holders := queue.next()
		for _, group := range byCoefficient(holders, id) {
			c := group[0]
			if len(group) > 1 {
				f := work.Descend(&g.depth, func() Form { return g.join(group, among) })
				c = &contender{place: c.place, form: f, probe: f}
				all[c.place], left, probes, joined = c, left-len(group)+1, 0, true
				queue.enter(c, f, id)
			}
			if total := g.asSum(id); total != nil && probes < maxProbes+2*len(args) && !c.probe.Coef(id).IsZero() {
				c.probe, probes = g.opened(c.probe, id, *total), probes+1
				queue.enter(c, *total, id)
			}
		}
	}
	for _, c := range all {
		if !c.merged {
			rest = append(rest, c.form)
		}
	}
	return rest, joined
}

// asSum is total, which also takes an input with a floor as that input plus a correction. A recursion that starts from 0 has one.
func (g *Graph) asSum(id int) *Form {
	n := g.at(id)
	if n == nil || n.total != nil || n.op != greatest || len(n.args) != 2 {
		return g.total(id)
	}
	floor, f := n.args[0], n.args[1]
	if len(floor.Terms) > 0 || len(f.Terms) != 1 || g.at(f.Terms[0].Var) != nil || f.Terms[0].Coef.Sign() < 0 {
		return nil
	}
	total := f.AddScaled(g.greatest([]Form{{}, floor.Sub(f)}), symbolic.Int(1))
	return &total
}

// byCoefficient returns the contenders that hold a node, in groups with one coefficient, each in the order of the arguments.
func byCoefficient(holders []*contender, id int) (groups [][]*contender) {
	holders = slices.DeleteFunc(holders, func(c *contender) bool { return c.merged || c.probe.Coef(id).IsZero() })
	slices.SortFunc(holders, func(a, b *contender) int { return cmp.Or(a.probe.Coef(id).Cmp(b.probe.Coef(id)), a.place-b.place) })
	for _, c := range slices.Compact(holders) {
		if last := len(groups) - 1; last >= 0 && groups[last][0].probe.Coef(id).Equal(c.probe.Coef(id)) {
			groups[last] = append(groups[last], c)
		} else {
			groups = append(groups, []*contender{c})
		}
	}
	return groups
}

// join returns the selection among contenders that share a term.
func (g *Graph) join(group []*contender, among func([]Form) Form) Form {
	var common Form
	for _, t := range group[0].probe.Terms {
		if !slices.ContainsFunc(group, func(c *contender) bool { return !c.probe.Coef(t.Var).Equal(t.Coef) }) {
			common.Terms = append(common.Terms, t)
		}
	}
	rest := make([]Form, len(group))
	for i, c := range group {
		g.job.Step(1 + len(c.probe.Terms)/4)
		rest[i], c.merged = c.probe.Sub(common), true
	}
	// Against a running total, such as the time of an arrival, the later of two
	// times is that total plus a wait, and the waits form a chain of their own.
	for i, c := range group {
		if len(group) == 2 && g.isRunningTotal(c.form, rest[i]) && len(rest[1-i].Terms) > 0 {
			common, rest[1-i], rest[i] = c.form, rest[1-i].Sub(rest[i]), Form{}
			break
		}
	}
	if rest, _ = g.merged(rest, among); len(rest) > 1 {
		rest[0] = among(rest)
	}
	return common.AddScaled(rest[0], symbolic.Int(1))
}

// isRunningTotal reports whether f is a shared sum whose own part is one input.
func (g *Graph) isRunningTotal(f, own Form) bool {
	if len(f.Terms) != 1 || len(own.Terms) != 1 || g.at(own.Terms[0].Var) != nil {
		return false
	}
	n := g.at(f.Terms[0].Var)
	return n != nil && n.op == sum && n.shared
}
