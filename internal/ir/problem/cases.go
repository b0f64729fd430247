package problem

import (
	"slices"

	"github.com/xsdd-go/xsdd/internal/base/wire"
	"github.com/xsdd-go/xsdd/internal/base/work"
	"github.com/xsdd-go/xsdd/internal/geometry/axis"
	"github.com/xsdd-go/xsdd/symbolic"
)

// Memoised returns a function on weights that calls f once for each distinct
// weight, at any depth. The function is passed to f, for recursion.
func Memoised[T any](job *work.Job, f func(w *Weight, self func(*Weight) T) T) func(*Weight) T {
	memo := map[wire.ID]T{}
	var depth work.Depth
	var self func(*Weight) T
	self = func(w *Weight) T {
		result, done := memo[w.ID]
		if !done {
			job.Step(1)
			result = work.Descend(&depth, func() T { return f(w, self) })
			memo[w.ID] = result
		}
		return result
	}
	return self
}

// Shannon expands w on its conditions: leaf maps the pieces,
// and choose joins them.
func Shannon[T any](job *work.Job, w *Weight, leaf func(*Weight) T, choose func(Formula, T, T) T) T {
	if !w.Piecewise {
		return leaf(w)
	}
	return Memoised(job, func(w *Weight, expand func(*Weight) T) T {
		switch {
		case !w.Piecewise:
			return leaf(w)
		case w.Kind == Choice:
			return choose(w.Cond, expand(w.Args[0]), expand(w.Args[1]))
		}
		c := w.FirstCondition()
		return choose(c, expand(Assuming(job, c).Weight(w)), expand(Assuming(job, c.Not()).Weight(w)))
	})(w)
}

// FirstCondition returns an outermost condition of a piecewise weight.
func (w *Weight) FirstCondition() Formula {
	for w.Kind != Choice {
		w = w.Args[slices.IndexFunc(w.Args, func(arg *Weight) bool { return arg.Piecewise })]
	}
	return w.Cond
}

// FirstAtom returns an atom of f, which is not constant.
func (f Formula) FirstAtom() Formula {
	for f.Op != Atom {
		f = f.Args[0]
	}
	return Formula{Gate: f.Gate}
}

// Intervals returns the longest intervals on which a formula over one axis holds.
func (f Formula) Intervals() []axis.Interval {
	var cuts []axis.Cut
	for _, atom := range (Problem{Support: f, Weight: Int(1)}).Atoms() {
		cuts = append(cuts, atom.Cut)
	}
	var intervals []axis.Interval
	for i := range len(cuts) + 1 {
		piece := axis.Piece(cuts, i)
		switch last := len(intervals) - 1; {
		case !Restriction(nil, Everything, func(*axis.Axis) axis.Interval { return piece }).Formula(f).IsTrue():
		case last >= 0 && intervals[last].Hi.Cmp(piece.Lo) == 0:
			intervals[last].Hi = piece.Hi
		default:
			intervals = append(intervals, piece)
		}
	}
	return intervals
}

// Case is one piece of a weight.
type Case struct {
	Guard Formula
	Piece *Weight
}

// Cases returns the distinct pieces of w, with guards of which exactly one holds.
func Cases(job *work.Job, w *Weight) []Case {
	whole := Shannon(job, w, func(w *Weight) *Weight { return w }, Choose)
	var order []*Weight
	walker := Walker{Weight: func(w *Weight) { order = append(order, w) }, Enter: func(w *Weight) bool { return w.Piecewise }}
	walker.WalkWeight(whole)
	var cases []Case
	ways := map[wire.ID][]Formula{whole.ID: {Truth(true)}}
	for _, w := range slices.Backward(order) {
		guard := Or(ways[w.ID]...)
		if !w.Piecewise {
			cases = append(cases, Case{guard, w})
			continue
		}
		for i, arg := range w.Args {
			ways[arg.ID] = append(ways[arg.ID], And(guard, w.Cond.NotIf(i == 1)))
		}
	}
	return cases
}

// Compare returns the formula that the piecewise-linear w lies in i.
func Compare(job *work.Job, w *Weight, i axis.Interval) Formula {
	return Shannon(job, w, func(w *Weight) Formula { return In(LinearPiece(job, w), i) }, Ite)
}

// DiracOf returns the point mass where the piecewise-linear w is zero.
func DiracOf(job *work.Job, w *Weight) *Weight {
	return Shannon(job, w, func(w *Weight) *Weight { return Dirac(LinearPiece(job, w)) }, Choose)
}

// LinearPiece returns a weight of degree at most 1 that has no conditions as a form.
func LinearPiece(job *work.Job, w *Weight) symbolic.Linear {
	l, _ := Expand(job, w).Linear()
	return l
}

// Expand multiplies out a weight that has no condition and no point mass.
func Expand(job *work.Job, w *Weight) symbolic.Poly {
	if w.Kind == Polynomial {
		return w.Poly
	}
	return Memoised(job, func(w *Weight, expand func(*Weight) symbolic.Poly) symbolic.Poly {
		result := w.Poly
		switch w.Kind {
		case Sum:
			for _, arg := range w.Args {
				result = result.Add(expand(arg))
			}
		case Product:
			result = symbolic.Constant(w.Scale)
			for _, arg := range w.Args {
				result = polyMul(job, result, expand(arg))
			}
		case Power:
			result = polyPow(job, expand(w.Args[0]), w.N)
		}
		return result
	})(w)
}

func polyMul(job *work.Job, p, q symbolic.Poly) symbolic.Poly {
	job.Step(p.Len()*q.Len()/4 + 1)
	if vars := axis.Union(p.Vars(), q.Vars()); len(vars) == 1 && min(p.Len(), q.Len()) > 8 {
		return p.Dense().Mul(q.Dense()).Poly(vars[0])
	}
	return p.Mul(q)
}

func polyPow(job *work.Job, p symbolic.Poly, n int) symbolic.Poly {
	switch {
	case n == 1:
		return p
	case n%2 == 1 || p.Len() > 1 && len(p.Vars()) > 1: // in several variables, squaring costs more than it saves
		return polyMul(job, polyPow(job, p, n-1), p)
	}
	half := polyPow(job, p, n/2)
	return polyMul(job, half, half)
}

// MayBeNonZero returns a formula that holds wherever w is not zero. It takes
// time linear in w, and does not see terms that cancel.
func MayBeNonZero(job *work.Job, w *Weight) Formula {
	return Memoised(job, func(w *Weight, self func(*Weight) Formula) Formula {
		args := make([]Formula, len(w.Args))
		for i, arg := range w.Args {
			args[i] = self(arg)
		}
		switch w.Kind {
		case Sum:
			return Or(args...)
		case Choice:
			return Ite(w.Cond, args[0], args[1])
		case Apply:
			return Truth(true)
		}
		return And(And(args...), Truth(!w.IsZero()))
	})(w)
}

// NonZero returns the formula that holds where the piece of w is not the zero polynomial.
func NonZero(job *work.Job, w *Weight) Formula {
	scale, factors := w.Factors()
	conditions := []Formula{Truth(!scale.IsZero())}
	for _, factor := range factors {
		conditions = append(conditions, Shannon(job, factor, func(piece *Weight) Formula {
			return Truth(piece.Singular || piece.HasExp || Expand(job, piece).Len() > 0)
		}, Ite))
	}
	return And(conditions...)
}
