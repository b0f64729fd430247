package cluster

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/xsdd-go/xsdd/internal/base/wire"
	"github.com/xsdd-go/xsdd/internal/base/work"
	"github.com/xsdd-go/xsdd/internal/geometry/axis"
	"github.com/xsdd-go/xsdd/internal/ir/lower"
	"github.com/xsdd-go/xsdd/internal/ir/problem"
	"github.com/xsdd-go/xsdd/internal/plan"
	"github.com/xsdd-go/xsdd/internal/region/search"
	"github.com/xsdd-go/xsdd/internal/solver"
	"github.com/xsdd-go/xsdd/model"
)

// lookahead is how many times further than the parts the search is followed, to estimate their work.
const lookahead = 8

// piece is a node of the tree of cuts.
type piece struct {
	problem.Problem
	cuts   []problem.Formula // the literals on the way here
	halves []*piece          // those that are not empty, once it is cut
	work   float64
}

// divide returns models whose integrals add up to that of m, each m with further assertions.
//
// A cut is a literal and its negation, so a point mass on it is in exactly one part.
func (pieces) divide(ctx context.Context, o solver.Options, m *model.Model, n int) (parts []*model.Model, advice string, err error) {
	if len(m.Populations()) > 0 {
		return nil, "", errors.New("a model with a population cannot be split: it is lifted, and solve takes it whole")
	}
	err = work.Run(ctx, o.Threads, func(job *work.Job) {
		root := newPiece(job, lower.New(job, m).Problem(), nil)
		if root == nil {
			parts, advice = []*model.Model{m}, "the model is empty, so there is nothing to split"
			return
		}
		frontier(root, lookahead*n, func(p *piece) []*piece { return p.halve(job) })
		root.addUp()
		chosen := frontier(root, n, func(p *piece) []*piece { return p.halves })
		var w wire.Writer
		m.Encode(&w)
		for _, p := range chosen {
			job.Step(1)
			part := model.Decode(wire.NewReader(w.Buf))
			for _, f := range p.cuts {
				part.Assert(literalTerm(part, f))
			}
			work.Abandon(part.Err())
			parts = append(parts, part)
		}
		advice = advise(job, root.Problem, len(parts), n)
	})
	return parts, advice, err
}

func advise(job *work.Job, p problem.Problem, parts, asked int) string {
	if parts < asked {
		return fmt.Sprintf("only %d of %d parts: each is one convex region already, and cutting it would not reduce its work", parts, asked)
	}
	if !plan.SuitsRegions(job, p) {
		return "splitting is unlikely to help: this model suits fxsdd, for which each part takes about as long as the whole"
	}
	return ""
}

// newPiece returns nil if no point is left, not even on a boundary.
func newPiece(job *work.Job, p problem.Problem, cuts []problem.Formula) *piece {
	if p = p.Simplified(job); p.Empty() || !axis.NewPath(p.Box, false).Admits(p.Support.Units()...) {
		return nil
	}
	// One region costs about its number of monomials, and the regions grow with the open atoms.
	s := plan.ShapeOf(p)
	open := float64(len(p.Atoms()) - len(p.Support.Units()))
	return &piece{Problem: p, cuts: cuts, work: (1 + open*open) * math.Pow(float64(p.Weight.Degree+1), float64(min(s.Reals, 3))) * float64(1+s.Obliques)}
}

// halve cuts p on the atom that the search would take next, passing over those that leave one half empty.
func (p *piece) halve(job *work.Job) []*piece {
	for {
		rest := p.Problem
		rest.Support = problem.And(slices.DeleteFunc(p.Support.Conjuncts(), problem.Formula.IsLiteral)...)
		if rest.Support.IsTrue() && !rest.Weight.Piecewise {
			return nil
		}
		atom := search.Choose(job, rest)
		if slices.ContainsFunc(atom.Vars(), p.Vars.IsDerived) { // the model has no name for it
			return nil
		}
		var halves []*piece
		for _, f := range []problem.Formula{atom, atom.Not()} {
			if half := newPiece(job, p.Where(f), append(slices.Clip(p.cuts), f)); half != nil {
				halves = append(halves, half)
			}
		}
		switch len(halves) {
		case 0:
			p.work = 0
			return nil
		case 1:
			*p = *halves[0]
		default:
			p.halves = halves
			return halves
		}
	}
}

// addUp replaces the estimates of the pieces that are cut by the sums of their halves.
func (p *piece) addUp() {
	if len(p.halves) > 0 {
		p.work = 0
	}
	for _, half := range p.halves {
		half.addUp()
		p.work += half.work
	}
}

// frontier replaces the heaviest piece by its halves until there are n, or none has any. It drops those with no work.
func frontier(root *piece, n int, halves func(*piece) []*piece) []*piece {
	var whole []*piece
	open := []*piece{root} // by rising work
	for len(open) > 0 && len(open)+len(whole) < n {
		p := open[len(open)-1]
		open = open[:len(open)-1]
		parts := halves(p)
		if len(parts) == 0 && (p.work > 0 || p == root) {
			whole = append(whole, p)
		}
		for _, half := range parts {
			if i, _ := slices.BinarySearchFunc(open, half, func(a, b *piece) int { return cmp.Compare(a.work, b.work) }); half.work > 0 {
				open = slices.Insert(open, i, half)
			}
		}
	}
	if slices.Reverse(open); len(whole)+len(open) == 0 {
		return []*piece{root}
	}
	return append(whole, open...)
}

// literalTerm returns a literal over the variables of m.
func literalTerm(m *model.Model, f problem.Formula) *model.Term {
	first := m.Vars()[f.Axis.Terms[0].Var]
	atom := model.Not(first.Term)
	if first.Sort != model.Bool {
		var terms []*model.Term
		for _, t := range f.Axis.Terms {
			terms = append(terms, model.Mul(model.Number(t.Coef), m.Vars()[t.Var].Term))
		}
		if atom = model.Lt(model.Add(terms...), model.Number(f.Cut.At)); f.Cut.Side == axis.After {
			atom = model.Le(model.Add(terms...), model.Number(f.Cut.At))
		}
	}
	if f.Negated {
		return model.Not(atom)
	}
	return atom
}
