package lifted

import (
	"maps"

	"github.com/xsdd-go/xsdd/internal/base/work"
	"github.com/xsdd-go/xsdd/model"
)

// rewrite returns t with some subterms replaced. It extends replaced with all that it does.
func rewrite(t *model.Term, replaced map[*model.Term]*model.Term, depth *work.Depth) *model.Term {
	result, done := replaced[t]
	if done || len(t.Args()) == 0 {
		if done {
			return result
		}
		return t
	}
	args := make([]*model.Term, len(t.Args()))
	for i, arg := range t.Args() {
		args[i] = work.Descend(depth, func() *model.Term { return rewrite(arg, replaced, depth) })
	}
	replaced[t] = t.With(args...)
	return replaced[t]
}

// excerpt is a ground model over some of a grounder's variables.
type excerpt struct {
	*model.Model
	replaced map[*model.Term]*model.Term
	depth    work.Depth
}

// excerpt starts a model over vars, in which some formulas are constants.
func (g *Grounder) excerpt(vars []int, constants ...map[*model.Term]*model.Term) *excerpt {
	e := &excerpt{Model: model.New(), replaced: map[*model.Term]*model.Term{}}
	for _, i := range vars {
		v := g.Model.Vars()[i]
		e.replaced[v.Term] = e.Declare(v.Name, v.Sort, v.Pos)
	}
	for _, c := range constants {
		maps.Copy(e.replaced, c)
	}
	return e
}

// copy returns t over the excerpt's variables. It passes nil through.
func (e *excerpt) copy(t *model.Term) *model.Term {
	if t == nil {
		return nil
	}
	return rewrite(t, e.replaced, &e.depth)
}

// fill asserts the formulas among terms, and makes the product of the others the weight.
func (e *excerpt) fill(terms []*model.Term) {
	var factors []*model.Term
	for _, t := range terms {
		if t.Sort() == model.Bool {
			e.Assert(e.copy(t))
		} else {
			factors = append(factors, e.copy(t))
		}
	}
	e.SetWeight(model.Mul(factors...))
	work.Abandon(e.Err())
}

// conjunction returns that of some formulas over the excerpt's variables, or nil if there are none.
func (e *excerpt) conjunction(formulas []*model.Term) *model.Term {
	if len(formulas) == 0 {
		return nil
	}
	return e.copy(model.And(formulas...))
}

// holdAll mentions each variable in the support, so that none is latent.
func (e *excerpt) holdAll() {
	for _, v := range e.Vars() {
		e.Assert(mention(v.Term))
	}
}

// mention returns a formula that holds t, and is true.
func mention(t *model.Term) *model.Term {
	if t.Sort() == model.Bool {
		return model.Eq(t, t)
	}
	return model.Le(t, t)
}
