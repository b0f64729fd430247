package problem

import (
	"github.com/xsdd-go/xsdd/internal/base/work"
	"github.com/xsdd-go/xsdd/internal/ir/variable"
	"github.com/xsdd-go/xsdd/symbolic"
)

// Definition gives a derived variable its value, which is piecewise linear in
// variables with lower numbers. Its conditions hold only such variables too.
type Definition struct {
	Var   int
	Value *Weight
}

// Factor returns δ(Var - Value), as a tree of conditions. Its integral over
// Var is 1 everywhere, so a problem may take it on and keep its value.
func (d Definition) Factor(job *work.Job) *Weight {
	return Shannon(job, d.Value, func(w *Weight) *Weight { return Dirac(symbolic.Variable(d.Var).Sub(LinearPiece(job, w))) }, Choose)
}

// AsDefinition returns the definition whose Factor is w, if there is one. Its value is a tree of conditions with linear leaves.
func AsDefinition(job *work.Job, vars *variable.Table, w *Weight) (Definition, bool) {
	d, ok := Definition{Var: -1}, w.Singular
	if !ok {
		return d, false
	}
	d.Value = Memoised(job, func(w *Weight, value func(*Weight) *Weight) *Weight {
		if w.Kind == Choice {
			return Choose(w.Cond, value(w.Args[0]), value(w.Args[1]))
		}
		form, _ := w.Linear()
		if ok = ok && w.Kind == Delta; !ok {
			return w
		}
		last := form.Terms[len(form.Terms)-1]
		ok = last.Coef.IsOne() && vars.At(last.Var).Origin == variable.Derived && (d.Var < 0 || d.Var == last.Var)
		d.Var = last.Var
		return FromPoly(form.Solve(last.Var).Poly())
	})(w)
	return d, ok
}
