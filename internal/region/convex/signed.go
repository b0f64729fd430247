package convex

import (
	"errors"
	"math/big"
	"math/rand/v2"
	"slices"
	"sync"

	"github.com/xsdd-go/xsdd/internal/base/work"
	"github.com/xsdd-go/xsdd/internal/geometry/tableau"
	"github.com/xsdd-go/xsdd/internal/value"
	"github.com/xsdd-go/xsdd/symbolic"
)

const (
	// An objective has random entries of at least so many bits, and as many more each time that it is level along an edge.
	objectiveBits = 24
	// stepsPerWalk bounds the work on one subtree before the rest of it is shared out.
	stepsPerWalk  = 2000
	walksPerRound = 256
	// subtreesPerShare is how many each share gets at least, since their sizes vary a lot.
	subtreesPerShare = 256
)

// errLevel ends a sum whose objective does not change along some edge.
var errLevel = errors.New("the objective of a signed decomposition is level along an edge, by a rare chance; split the model with another --seed")

// signed is the decomposition of Lawrence (1991). Over a simple polytope, the integral of (c·x)^n/n! is
// the sum over the vertices of (c·v)^(d+n)/(d+n)!, over the determinant of the facets there and the slopes of c along the edges.
//
// The terms cancel by many digits, so they are added in fixed point. The sum is a fraction whose
// denominator follows from the determinants, so enough bits after the point give it exactly.
type signed struct {
	job *work.Job
	powers
	Options
	dim int
}

// bySigns integrates over the rows of a polytope, of which none is redundant.
func bySigns(job *work.Job, rows [][]symbolic.Rat, p powers, o Options) value.Value {
	s := signed{job, p, o, len(rows[0]) - 1}
	// A volume is at least one over the denominators of d+1 vertices.
	point := (s.dim+1+s.degree())*tableau.SizeOf(rows, len(rows)).Bits + value.Prec
	bits := objectiveBits
	if o.Share.Of > 1 { // there is no second try
		bits += objectiveBits / 2
	}
	for ; ; bits += objectiveBits {
		var result value.Value
		err := job.Attempt(func() error {
			result = s.integral(s.root(rows, bits), point)
			return nil
		})
		if !errors.Is(err, errLevel) || o.Share.Of > 1 {
			work.Abandon(err)
			return result
		}
	}
}

func (s signed) degree() (n int) {
	for _, t := range s.terms {
		n = max(n, t.degree)
	}
	return n
}

// root returns the tableau at the top, with a row for each form after the bound ones.
func (s signed) root(rows [][]symbolic.Rat, bits int) *tableau.Tableau {
	with := func(bits int) [][]symbolic.Rat {
		random := rand.New(rand.NewPCG(uint64(bits), s.Share.Seed))
		c, all := make([]symbolic.Rat, s.dim), slices.Clone(rows)
		for i := range c {
			for left := bits; left > 0; left -= 32 {
				span := int64(1) << min(left, 32)
				c[i] = c[i].Mul(symbolic.Int(span)).Add(symbolic.Int(random.Int64N(span)))
			}
		}
		for _, shift := range s.shifts {
			form := make([]symbolic.Rat, 1, s.dim+1)
			for i, x := range shift {
				form = append(form, x.Add(c[i]))
			}
			all = append(all, form)
		}
		return all
	}
	bits += min(max(tableau.SizeOf(with(bits), len(rows)).Room()-1, 0), objectiveBits/2)
	t := tableau.Feasible(s.job, with(bits), len(rows))
	t.Delete(func(form int32) bool { return form < 0 })
	return top(s.job, t)
}

func (s signed) integral(root *tableau.Tableau, point int) value.Value {
	sum := s.sum(root, point)
	denominator := sum.denominator(s.job, s.dim, s.degree())
	if needed := denominator.BitLen() + 64; s.Exact && needed > point {
		point = needed
		sum = s.sum(root, point)
	}
	isExact := denominator.Sign() > 0 && denominator.BitLen()+64 <= point && s.Share.Of <= 1
	unit := new(big.Int).Lsh(big.NewInt(1), uint(point))
	var total, slack symbolic.Rat
	for i, t := range s.terms {
		scale := t.coef.Quo(value.Factorial(s.dim + t.degree))
		own := &sum.totals[i]
		if isExact {
			own.Mul(own, denominator).Rsh(own, uint(point-1))
			own.Add(own, big.NewInt(1)).Rsh(own, 1)
		}
		total, slack = total.Add(scale.Mul(whole(own))), slack.Add(scale.Abs())
	}
	if isExact {
		return value.Of(total.Quo(whole(denominator)))
	}
	slack = slack.Mul(symbolic.Int(sum.count))
	return value.Near(total.Float(max(total.BitLen(), unit.BitLen())).Widen(slack.Float(0)).Shift(int64(-point)))
}

// sum adds up the terms of the request's share.
func (s signed) sum(root *tableau.Tableau, point int) *cones {
	type worker struct {
		walker
		*cones
	}
	var workers []*worker
	var idle []*worker
	var mu sync.Mutex
	steps := 2*root.Steps(len(root.Basic)*len(root.Nonbasic)) + len(s.terms)*(1+point/64*(s.dim*root.Bits/64)/400)
	round := func(roots []*tableau.Tableau, most int, counts bool) []*tableau.Tableau {
		left := make([][]*tableau.Tableau, len(roots))
		s.job.Each(len(roots), func(i int) {
			mu.Lock()
			if len(idle) == 0 {
				idle = append(idle, &worker{cones: newCones(s.terms, point, s.Exact)})
				workers = append(workers, idle[0])
			}
			w := idle[len(idle)-1]
			idle = idle[:len(idle)-1]
			mu.Unlock()
			visit, count := w.add, 0
			if !counts {
				visit = func(*tableau.Tableau) {}
			}
			count, left[i] = w.walk(roots[i], most, visit)
			mu.Lock()
			idle = append(idle, w)
			mu.Unlock()
			s.job.Step(steps * (count + len(left[i])/2))
		})
		return slices.Concat(left...)
	}
	pending := []*tableau.Tableau{root.Clone()}
	if s.Share.Of > 1 {
		for len(pending) > 0 && len(pending) < subtreesPerShare*s.Share.Of {
			pending = round(pending, 8, s.Share.Index == 0)
		}
		var own []*tableau.Tableau
		for i := s.Share.Index; i < len(pending); i += s.Share.Of {
			own = append(own, pending[i])
		}
		pending = own
	}
	for len(pending) > 0 {
		rest := max(0, len(pending)-walksPerRound)
		pending = append(pending[:rest], round(pending[rest:], max(2, stepsPerWalk/steps), true)...)
	}
	total := newCones(s.terms, point, s.Exact)
	for _, w := range workers {
		total.merge(w.cones)
	}
	return total
}

func whole(n *big.Int) symbolic.Rat { return symbolic.FromBig(n, big.NewInt(1)) }
