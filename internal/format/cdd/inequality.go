package cdd

import (
	"github.com/xsdd-go/xsdd/model"
	"github.com/xsdd-go/xsdd/symbolic"
)

// assertInequalities asserts b + a·x ≥ 0 for each row b, a.
func (r *reader) assertInequalities() {
	if r.nonnegative.Text != "" {
		for _, x := range r.vars {
			r.model.Assert(model.Ge(x, model.Int(0)))
		}
	}
	for _, row := range r.rows {
		if !row.linear {
			r.model.Assert(model.Ge(r.sides(row.entries)))
			continue
		}
		// Asserted outright, the equation would define a variable, and the WMI would be the volume of a
		// projection that depends on which. Under an equivalence it is taken literally, with a warning.
		r.model.Assert(model.Eq(model.Eq(r.sides(row.entries)).At(row.pos), model.True()))
	}
}

// sides returns a·x and -b for the row b, a.
func (r *reader) sides(row []symbolic.Rat) (form, bound *model.Term) {
	var terms []*model.Term
	for i, a := range row[1:] {
		if a.IsOne() {
			terms = append(terms, r.vars[i])
		} else if !a.IsZero() {
			terms = append(terms, model.Mul(model.Number(a), r.vars[i]))
		}
	}
	return model.Add(terms...), model.Number(row[0].Neg())
}
