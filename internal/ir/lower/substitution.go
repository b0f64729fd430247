package lower

import (
	"github.com/xsdd-go/xsdd/internal/base/wire"
	"github.com/xsdd-go/xsdd/internal/geometry/axis"
	"github.com/xsdd-go/xsdd/internal/ir/problem"
	"github.com/xsdd-go/xsdd/model"
)

// substitution is the way that writes every term out in the declared variables, and splits a comparison on each condition in it.
type substitution struct {
	*Lowerer
	inequalities map[inequalityKey]problem.Formula
}

// inequalityKey identifies an inequality. A file spells the same one out many times.
type inequalityKey struct {
	left, right wire.ID
	side        axis.Side
}

func (s substitution) compare(t *model.Term, i axis.Interval) problem.Formula {
	if t.Op() == model.OpEq {
		return s.in(s.difference(t), i)
	}
	key := inequalityKey{s.Weight(t.Args()[0]).ID, s.Weight(t.Args()[1]).ID, i.Hi.Side}
	f, done := s.inequalities[key]
	if !done {
		f = s.in(s.difference(t), i)
		s.inequalities[key] = f
	}
	return f
}

func (s substitution) pieces(t *model.Term) *problem.Weight { return s.Weight(t) }

func (s substitution) argument(t *model.Term) *problem.Weight { return s.Weight(t) }

func (substitution) whole(*model.Term) *problem.Weight { return nil }

func (s substitution) nowhereIdentical(t *model.Term) (possibly, surely bool) {
	identical := problem.Shannon(s.job, s.difference(t), func(w *problem.Weight) problem.Formula {
		return problem.Truth(w.IsZero())
	}, problem.Ite)
	return identical.IsFalse(), identical.IsFalse()
}
