package recipe

import (
	"slices"

	"github.com/xsdd-go/xsdd/internal/base/work"
	"github.com/xsdd-go/xsdd/model"
	"github.com/xsdd-go/xsdd/symbolic"
)

func isZero(t *model.Term) bool { return t.Op() == model.OpNumber && t.Number().IsZero() }

// below returns the arguments of t, or the value of a variable that has one.
func (w *view) below(t *model.Term) []*model.Term {
	if t.Op() == model.OpVar && w.values[t.Var()] != nil {
		return []*model.Term{w.values[t.Var()]}
	}
	return t.Args()
}

func (w *view) isFree(t *model.Term) bool { return t.Op() == model.OpVar && w.values[t.Var()] == nil }

// resolved returns t, or the value of a variable that has one.
func (w *view) resolved(t *model.Term) *model.Term {
	for t.Op() == model.OpVar && !w.isFree(t) {
		t = w.values[t.Var()]
	}
	return t
}

// memoised returns a recursive function of terms that computes each once.
func memoised[T any](w *view, f func(t *model.Term, self func(*model.Term) T) T) (self func(*model.Term) T) {
	known := map[*model.Term]T{}
	self = func(t *model.Term) T {
		result, done := known[t]
		if !done {
			w.job.Step(1)
			result = work.Descend(&w.depth, func() T { return f(t, self) })
			known[t] = result
		}
		return result
	}
	return self
}

// fold returns a function that joins what the free variables of a term give.
func fold[T any](w *view, none T, of func(v int) T, join func(a, b T) T) func(*model.Term) T {
	return memoised(w, func(t *model.Term, self func(*model.Term) T) T {
		if w.isFree(t) {
			return of(t.Var())
		}
		result := none
		for _, arg := range w.below(t) {
			if arg.Op() != model.OpNumber {
				result = join(result, self(arg))
			}
		}
		return result
	})
}

// holding returns the test that a term depends on v.
func (w *view) holding(v int) func(*model.Term) bool {
	return fold(w, false, func(u int) bool { return u == v }, func(a, b bool) bool { return a || b })
}

// inValue visits the terms of which the value of t is made, its conditions aside, until visit returns false.
func (w *view) inValue(t *model.Term, visit func(*model.Term) bool) {
	seen := map[*model.Term]bool{}
	for stack := []*model.Term{t}; len(stack) > 0; {
		if t, stack = stack[len(stack)-1], stack[:len(stack)-1]; seen[t] || t.Sort() == model.Bool {
			continue
		} else if seen[t] = true; !visit(t) {
			return
		}
		w.job.Step(1)
		stack = append(stack, w.below(t)...)
	}
}

// replacing returns a function that puts a term in the place of another, in those that hold it. That fails, with
// nil, if it would have to copy more than so many in all.
func (w *view) replacing(isOld, holds func(*model.Term) bool, with *model.Term, budget int) func(*model.Term) *model.Term {
	return memoised(w, func(t *model.Term, self func(*model.Term) *model.Term) *model.Term {
		switch {
		case isOld(t):
			return with
		case !holds(t):
			return t
		case t.Op() == model.OpVar:
			return self(w.values[t.Var()])
		}
		if budget--; budget < 0 {
			return nil
		}
		args := slices.Clone(t.Args())
		for i, arg := range args {
			if args[i] = self(arg); args[i] == nil {
				return nil
			}
		}
		if own := t.With(args...); own.Err() == nil {
			return own
		}
		return nil
	})
}

func isVariable(v int) func(*model.Term) bool {
	return func(t *model.Term) bool { return t.Op() == model.OpVar && t.Var() == v }
}

// slopes returns a function that gives the coefficient of v in a term, or nil if that is not linear in v.
func (w *view) slopes(v int, holds func(*model.Term) bool) func(*model.Term) *model.Term {
	return memoised(w, func(t *model.Term, self func(*model.Term) *model.Term) *model.Term {
		args := slices.Clone(w.below(t))
		switch {
		case isVariable(v)(t):
			return model.Int(1)
		case !holds(t):
			return model.Int(0)
		case t.Op() == model.OpVar:
			return self(args[0])
		case t.Op() == model.OpAdd:
			for i, arg := range args {
				args[i] = self(arg)
			}
		case t.Op() == model.OpIte && !holds(args[0]):
			if args[1], args[2] = self(args[1]), self(args[2]); args[1] != nil && args[2] != nil && args[1].Op() == model.OpNumber && args[2].Op() == model.OpNumber && args[1].Number().Equal(args[2].Number()) {
				return args[1]
			}
		case t.Op() == model.OpMul:
			i := slices.IndexFunc(args, holds)
			if args[i] = self(args[i]); slices.ContainsFunc(args[i+1:], holds) {
				return nil
			}
		default:
			return nil
		}
		if slices.Contains(args, nil) || t.With(args...).Err() != nil {
			return nil
		}
		return t.With(args...)
	})
}

// poly returns a term as a small polynomial of degree up to 2 in the free variables, or nil.
func (w *view) poly(t *model.Term) *symbolic.Poly {
	p, done := w.polys[t]
	if !done {
		p = work.Descend(&w.depth, func() *symbolic.Poly { return w.expand(t) })
		w.polys[t] = p
	}
	return p
}

func (w *view) expand(t *model.Term) *symbolic.Poly {
	const maxTerms = 1 << 12
	var p symbolic.Poly
	args := w.below(t)
	switch op := t.Op(); {
	case op == model.OpNumber:
		p = symbolic.Constant(t.Number())
		return &p
	case w.isFree(t) && t.Sort() == model.Real:
		p = symbolic.Variable(t.Var()).Poly()
		return &p
	case op == model.OpPow && args[1].Number().Equal(symbolic.Int(2)):
		args = []*model.Term{args[0], args[0]}
	case op != model.OpAdd && op != model.OpMul && op != model.OpVar, t.Sort() != model.Real:
		return nil
	}
	parts := make([]symbolic.Poly, len(args))
	for i, arg := range args {
		own := w.poly(arg)
		if own == nil {
			return nil
		}
		parts[i] = *own
		w.job.Step(1 + own.Len()/8)
	}
	if p = parts[0]; t.Op() == model.OpAdd {
		p = p.Add(parts[1:]...)
		return &p
	}
	for _, own := range parts[1:] {
		if p.Degree()+own.Degree() > 2 || p.Len()*own.Len() > maxTerms {
			return nil
		}
		p = p.Mul(own)
	}
	return &p
}

// linear is poly for degree up to 1.
func (w *view) linear(t *model.Term) (symbolic.Linear, bool) {
	if p := w.poly(t); p != nil {
		return p.Linear()
	}
	return symbolic.Linear{}, false
}

func (w *view) termOf(l symbolic.Linear) *model.Term {
	terms := []*model.Term{model.Number(l.Const)}
	for _, t := range l.Terms {
		terms = append(terms, model.Mul(model.Number(t.Coef), w.Vars()[t.Var].Term))
	}
	return model.Add(terms...)
}
