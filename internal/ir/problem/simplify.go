package problem

import (
	"slices"

	"github.com/xsdd-go/xsdd/internal/base/work"
	"github.com/xsdd-go/xsdd/internal/geometry/axis"
)

// maxRounds bounds unit propagation, each round of which reads the whole
// problem. What it leaves undone costs time and never correctness.
const maxRounds = 32

// Simplified returns an equal problem after unit propagation. Bounds on single
// variables move into the box, atoms that the box or another unit settles are
// gone, and so are the conditions outside which a factor is zero.
func (p Problem) Simplified(job *work.Job) Problem {
	p.Box = slices.Clone(p.Box)
	for range maxRounds {
		p = p.withoutZeroBranches()
		if p.Empty() {
			break
		}
		var units, rest []Formula
		var obliques []axis.Constraint
		for _, f := range p.Support.Conjuncts() {
			if !f.IsLiteral() {
				rest = append(rest, f)
				continue
			}
			c := f.Constraint()
			if v, single := c.Axis.Var(); single {
				if p.Box[v] = p.Box[v].Meet(c.Interval); p.Box[v].Empty() {
					return p.Where(Truth(false))
				}
				continue
			}
			obliques, units = append(obliques, c), append(units, f)
		}
		p.Support = And(rest...)
		before := p
		p = p.Rewritten(Under(job, p.Box, obliques))
		settled := p.Support.Key() == before.Support.Key() && p.Weight.ID == before.Weight.ID
		if p = p.Where(Within(job, p.Box).Formula(And(units...))); settled {
			break
		}
	}
	return p
}

// withoutZeroBranches turns each factor ite(c, w, 0) into c in the support and w in the weight.
func (p Problem) withoutZeroBranches() Problem {
	if !p.Weight.Piecewise {
		return p
	}
	scale, factors := p.Weight.Factors()
	conditions := []Formula{p.Support}
	for i, w := range factors {
		for w.Kind == Choice && (w.Args[0].IsZero() || w.Args[1].IsZero()) {
			otherwise := w.Args[0].IsZero()
			conditions = append(conditions, w.Cond.NotIf(otherwise))
			if w = w.Args[0]; otherwise {
				w = factors[i].Args[1]
			}
			factors[i] = w
		}
	}
	if len(conditions) > 1 {
		p.Support, p.Weight = And(conditions...), Mul(factors...).Times(scale)
	}
	return p
}
