package lower

import (
	"slices"

	"github.com/xsdd-go/xsdd/model"
)

// Reading is what the support of a model means, in the model's own terms, for a solver that works on those.
type Reading struct {
	Definitions map[int]*model.Term // the value of each defined variable
	Constraints []*model.Term       // the conjuncts that define nothing
	Masses      map[int][]Mass      // of which the first whose guard holds gives the variable its value
}

// Mass is a point mass of a variable.
type Mass struct{ Guard, Value *model.Term }

// Reading returns that of the model. It lowers nothing.
func (l *Lowerer) Reading() Reading {
	l.checkDefinitions()
	r := Reading{Definitions: map[int]*model.Term{}, Constraints: slices.Clone(l.constraints), Masses: map[int][]Mass{}}
	for v, list := range l.definitions {
		r.Definitions[v] = list[0].value
	}
	eachGuarded(l, model.True(), model.Or, func(guard *model.Term, b branch) *model.Term {
		if b.when != nil {
			return model.And(guard, b.when)
		}
		return model.And(guard, model.Not(model.Or(b.unless...)))
	}, func(e equation, guard *model.Term) {
		isOwn := func(t *model.Term) bool { return t.Op() == model.OpVar && t.Var() == e.v }
		if len(l.definitions[e.v]) == 0 && !l.holds(isOwn, guard, e.value) {
			r.Masses[e.v] = append(r.Masses[e.v], Mass{guard, e.value})
		}
	})
	return r
}
