package lower

import (
	"slices"

	"github.com/xsdd-go/xsdd/internal/base/work"
	"github.com/xsdd-go/xsdd/internal/geometry/axis"
	"github.com/xsdd-go/xsdd/internal/ir/flow"
	"github.com/xsdd-go/xsdd/internal/ir/problem"
	"github.com/xsdd-go/xsdd/model"
	"github.com/xsdd-go/xsdd/symbolic"
)

// naming is the way that keeps the dataflow: intermediate values get derived variables.
type naming struct {
	*Lowerer
	survey *Survey
	graph  *flow.Graph
	forms  map[*model.Term]flow.Form
}

// Naming is Fork for a lowerer that gives intermediate values variables, which
// it adds to Names of its own. It takes only the terms that were surveyed.
func (l *Lowerer) Naming(job *work.Job, s *Survey) *Lowerer {
	l = l.Fork(job)
	inputs := flow.Inputs{Count: len(l.model.Vars()), Longest: l.longest(), IsLoose: func(v int) bool { return l.isLoose(s, v) }}
	l.way = &naming{l, s, flow.New(job, inputs, l.ownNames()), map[*model.Term]flow.Form{}}
	return l
}

func (n *naming) extent(t *model.Term) *extent { return n.survey.of(n.resolved(t)) }

func (n *naming) compare(t *model.Term, i axis.Interval) problem.Formula {
	a, b := t.Args()[0], t.Args()[1]
	if n.extent(a).degree > 1 || n.extent(b).degree > 1 {
		return n.in(problem.Add(n.argument(a), negated(n.argument(b))), i)
	}
	return n.onWholes(n.graph.In(n.gap(a, b), i))
}

func (n *naming) argument(t *model.Term) *problem.Weight {
	if t.Sort() != model.Bool && n.extent(t).knotted() {
		return n.pieces(t)
	}
	return n.Weight(t)
}

func (n *naming) gap(a, b *model.Term) flow.Form {
	return n.graph.Sum(n.form(a), n.form(b).Scale(symbolic.Int(-1)))
}

func (n *naming) pieces(t *model.Term) *problem.Weight {
	if e := n.extent(t); t.Sort() == model.Bool || e.cases == 1 && !e.isLong || e.degree > 1 {
		return n.Weight(t)
	}
	return problem.FromPoly(n.graph.Named(n.form(t)).Poly())
}

func (n *naming) nowhereIdentical(t *model.Term) (possibly, surely bool) {
	return nowhereIdentical(n.extent(t.Args()[0]), n.extent(t.Args()[1]))
}

func nowhereIdentical(left, right *extent) (possibly, surely bool) {
	return left.degree+right.degree > 0, left.cases*right.cases == 1
}

func (n *naming) whole(t *model.Term) *problem.Weight {
	e := n.extent(t)
	if e == nil { // the negated operand of an absolute value
		return nil
	}
	if e.degree == 1 {
		if _, selects := n.selection(t); selects || e.uses > 1 && e.knotted() {
			return n.graph.Weight(n.form(t))
		}
	}
	if t.Op() != model.OpPow && t.Op() != model.OpMul {
		return nil
	}
	// Multiplied out, sums with many cases would tie all their terms together.
	isKnot := func(arg *model.Term) bool { return n.extent(arg).degree == 1 && n.extent(arg).knotted() }
	first := slices.IndexFunc(t.Args(), isKnot)
	switch {
	case first >= 0 && t.Op() == model.OpPow:
		return n.pieces(t.Args()[0]).Pow(exponent(t))
	case first < 0 || !slices.ContainsFunc(t.Args()[first+1:], isKnot):
		return nil
	}
	factors := make([]*problem.Weight, len(t.Args()))
	for i, arg := range t.Args() {
		if isKnot(arg) {
			factors[i] = n.pieces(arg)
		} else {
			factors[i] = n.Weight(arg)
		}
	}
	return problem.Mul(factors...)
}

// form returns a piecewise-linear term as a form of the graph.
func (n *naming) form(t *model.Term) flow.Form {
	t = n.resolved(t)
	f, done := n.forms[t]
	if !done {
		n.job.Step(1)
		if f = work.Descend(&n.depth, func() flow.Form { return n.step(t) }); n.extent(t).uses > 1 {
			f = n.graph.Share(f)
		}
		n.forms[t] = f
	}
	return f
}

func (n *naming) formList(terms []*model.Term) []flow.Form {
	forms := make([]flow.Form, len(terms))
	for i, t := range terms {
		forms[i] = n.form(t)
	}
	return forms
}

func (n *naming) step(t *model.Term) flow.Form {
	args := t.Args()
	switch t.Op() {
	case model.OpNumber:
		return flow.Form{Const: t.Number()}
	case model.OpVar:
		return symbolic.Variable(t.Var())
	case model.OpAdd:
		return n.graph.Sum(n.formList(args)...)
	case model.OpPow:
		return n.graph.Product(n.Weight(args[0]).Pow(exponent(t)-1), n.form(args[0]))
	case model.OpMul:
		return n.product(args)
	}
	if isFunction(t.Op()) { // a floor, or a piecewise constant
		w := n.Weight(t)
		if !isLinear(w) {
			work.Abandon(errHugeConstant(t))
		}
		return n.graph.Product(w, flow.Form{Const: symbolic.Int(1)})
	}
	if f, selects := n.selection(t); selects {
		return f
	}
	return n.graph.Choice(n.Formula(args[0]), n.form(args[1]), n.form(args[2]))
}

func errHugeConstant(t *model.Term) error {
	return t.Pos().Errorf("a constant in a comparison is too large or too small")
}

// product multiplies the factor that is linear, or else the one with most cases, by the others in turn.
func (n *naming) product(args []*model.Term) flow.Form {
	main := 0
	for i, arg := range args {
		if e, best := n.extent(arg), n.extent(args[main]); e.degree > best.degree || e.degree == best.degree && e.cases > best.cases {
			main = i
		}
	}
	f := n.form(args[main])
	for i, arg := range args {
		if i != main {
			f = n.graph.Product(n.Weight(arg), f)
		}
	}
	return f
}

// selection returns the form of a piecewise-linear term that is the greatest or the least of others, however it is spelt.
func (n *naming) selection(t *model.Term) (flow.Form, bool) {
	switch kind, args := asExtremum(t); kind {
	case greatest:
		return n.graph.Greatest(n.contenders(kind, args)...), true
	case least:
		return n.graph.Least(n.contenders(kind, args)...), true
	case absolute:
		f := n.form(args[0])
		return n.graph.Greatest(f, f.Scale(symbolic.Int(-1))), true
	}
	if t.Op() != model.OpIte {
		return flow.Form{}, false
	}
	cond, then, otherwise := t.Args()[0], t.Args()[1], t.Args()[2]
	if cond.Op() == model.OpNot {
		cond, then, otherwise = cond.Args()[0], otherwise, then
	}
	if cond.Op() != model.OpLe && cond.Op() != model.OpLt || n.extent(cond).degree > 1 {
		return flow.Form{}, false
	}
	tested, gain := n.gap(cond.Args()[0], cond.Args()[1]), n.gap(then, otherwise)
	if len(tested.Terms) == 0 || len(gain.Terms) == 0 {
		return flow.Form{}, false
	}
	switch ratio := gain.Terms[0].Coef.Quo(tested.Terms[0].Coef); {
	case !n.graph.Same(gain, tested.Scale(ratio)):
		return flow.Form{}, false
	case ratio.Sign() < 0:
		return n.graph.Greatest(n.form(then), n.form(otherwise)), true
	}
	return n.graph.Least(n.form(then), n.form(otherwise)), true
}

// contenders returns the forms of the operands of an extremum, with those of nested ones of its kind that nothing else uses.
func (n *naming) contenders(kind extremum, args []*model.Term) (forms []flow.Form) {
	for stack := []*model.Term{args[1], args[0]}; len(stack) > 0; {
		t := n.resolved(stack[len(stack)-1])
		stack = stack[:len(stack)-1]
		if own, inner := asExtremum(t); own == kind && n.extent(t).uses == 1 {
			stack = append(stack, inner[1], inner[0])
		} else {
			forms = append(forms, n.form(t))
		}
	}
	return forms
}
