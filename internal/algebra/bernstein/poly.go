package bernstein

import (
	"slices"
	"sync"

	"github.com/xsdd-go/xsdd/internal/base/work"
	"github.com/xsdd-go/xsdd/symbolic"
)

// poly is Σ c(k)·tᵏ·(1-t)ⁿ⁻ᵏ for t in [0, 1]. It is immutable, and its zero value is 0.
//
// The function that it stands for need not be a polynomial of that degree.
// At every t it is within the polynomial of the radii of that of the middles.
type poly struct {
	c            []ball
	below, above int // the coefficients before and after c, which are zero
}

// newPoly returns the polynomial with these coefficients between so many zeros.
func newPoly(c []ball, below, above int) poly {
	for ; len(c) > 0 && c[0].isZero(); below++ {
		c = c[1:]
	}
	for ; len(c) > 0 && c[len(c)-1].isZero(); above++ {
		c = c[:len(c)-1]
	}
	if len(c) == 0 {
		return poly{}
	}
	return poly{c, below, above}
}

func constant(a ball) poly { return newPoly([]ball{a}, 0, 0) }

// rounded returns t ↦ d(from + t·length).
func rounded(job *work.Job, d symbolic.Dense, from, length symbolic.Rat) poly {
	job.Step(1 + d.Len()*d.Len()/16)
	d = d.Compose(length, from)
	n := d.Len() - 1
	reversed := make([]symbolic.Rat, n+1)
	for k := range reversed {
		reversed[k] = d.Coef(n - k)
	}
	d = symbolic.NewDense(reversed...).Compose(symbolic.Int(1), symbolic.Int(1))
	c := make([]ball, n+1)
	for k := range c {
		c[k] = near(d.Coef(n - k))
	}
	return newPoly(c, 0, 0)
}

func (p poly) isZero() bool { return len(p.c) == 0 }

func (p poly) degree() int { return p.below + len(p.c) - 1 + p.above }

// coef returns c(k).
func (p poly) coef(k int) ball {
	if k < p.below || k >= p.below+len(p.c) {
		return zero
	}
	return p.c[k-p.below]
}

// mirrored returns t ↦ p(1-t).
func (p poly) mirrored() poly { return poly{reversed(p.c), p.above, p.below} }

func reversed[T any](list []T) []T {
	list = slices.Clone(list)
	slices.Reverse(list)
	return list
}

func (p poly) scaled(by ball) poly {
	if by == one {
		return p
	}
	c := make([]ball, len(p.c))
	for k := range c {
		c[k] = p.c[k].mul(by)
	}
	return newPoly(c, p.below, p.above)
}

// convolution returns the first n coefficients of the product of two polynomials.
func convolution(job *work.Job, a, b []ball, n int) []ball {
	const termsPerStep, termsPerShare = 256, 1 << 16
	c, terms := make([]ball, n), min(len(a), len(b))
	share := max(1, termsPerShare/terms)
	part := func(i int) {
		from, to := i*share, min(n, (i+1)*share)
		job.Step((to - from) * terms / termsPerStep)
		for k := from; k < to; k++ {
			c[k] = convolved(a, b, k)
		}
	}
	if n <= share {
		part(0)
	} else {
		job.Each((n+share-1)/share, part)
	}
	return c
}

func (p poly) mul(job *work.Job, q poly) poly {
	switch {
	case p.isZero() || q.isZero():
		return poly{}
	case p.degree() == 0:
		return q.scaled(p.c[0])
	case q.degree() == 0:
		return p.scaled(q.c[0])
	}
	return newPoly(convolution(job, p.c, q.c, len(p.c)+len(q.c)-1), p.below+q.below, p.above+q.above)
}

// pascal holds the first rows of binomial coefficients.
var pascal = func() (rows [128]func() []ball) {
	for n := range rows {
		rows[n] = sync.OnceValue(func() []ball { return newBinomials(n) })
	}
	return rows
}()

func newBinomials(n int) []ball {
	row := make([]ball, n+1)
	row[0], row[n] = one, one
	for k := 1; 2*k <= n; k++ {
		row[k] = row[k-1].mul(whole(n + 1 - k)).quo(k)
		row[n-k] = row[k]
	}
	return row
}

// binomials returns the coefficients of the number 1 at degree n.
func binomials(n int) []ball {
	if n < len(pascal) {
		return pascal[n]()
	}
	return newBinomials(n)
}

// elevated returns p at a degree that is no lower than its own.
func (p poly) elevated(job *work.Job, n int) poly {
	if n == p.degree() {
		return p
	}
	return p.mul(job, poly{c: binomials(n - p.degree())})
}

func (p poly) add(job *work.Job, q poly) poly {
	switch {
	case p.isZero():
		return q
	case q.isZero():
		return p
	}
	n := max(p.degree(), q.degree())
	p, q = p.elevated(job, n), q.elevated(job, n)
	below, above := min(p.below, q.below), min(p.above, q.above)
	c := make([]ball, n+1-below-above)
	for k := range c {
		c[k] = p.coef(below + k).add(q.coef(below + k))
	}
	return newPoly(c, below, above)
}

// integral returns t ↦ length·∫ p from 0 to t.
func (p poly) integral(length ball) poly {
	if p.isZero() {
		return p
	}
	n, c, sum := p.degree(), make([]ball, len(p.c)+p.above), zero
	for k := p.below; k <= n; k++ {
		sum = p.coef(k).mul(length).add(sum.mul(whole(n + 1 - k))).quo(k + 1)
		c[k-p.below] = sum
	}
	return newPoly(c, p.below+1, 0)
}

// at returns p(t).
func (p poly) at(t symbolic.Rat) ball {
	switch {
	case p.isZero():
		return zero
	case t.IsZero() || p.degree() == 0:
		return p.coef(0)
	case t.IsOne():
		return p.coef(p.degree())
	}
	rest := symbolic.Int(1).Sub(t)
	odds, sum := near(t.Quo(rest)), zero
	for _, c := range slices.Backward(p.c) {
		sum = sum.mul(odds).add(c)
	}
	return sum.mul(odds.pow(p.below)).mul(near(rest).pow(p.degree()))
}

// between returns s ↦ p(from + s·(to - from)), for ends in [0, 1] in either order.
func (p poly) between(job *work.Job, from, to symbolic.Rat) poly {
	switch order := from.Cmp(to); {
	case p.degree() <= 0:
		return p
	case order == 0:
		return constant(p.at(from))
	case order > 0:
		return p.between(job, to, from).mirrored()
	}
	if p = p.upTo(job, to); !from.IsZero() {
		p = p.mirrored().upTo(job, to.Sub(from).Quo(to)).mirrored()
	}
	return p
}

// upTo returns s ↦ p(s·t), for t in (0, 1]. With u = 1-t, its coefficient j is
// uʲ/(n-j)! · Σ c(k)·(t/u)ᵏ·(n-k)!/(j-k)!, which is one convolution.
func (p poly) upTo(job *work.Job, t symbolic.Rat) poly {
	if t.IsOne() {
		return p
	}
	rest, size := symbolic.Int(1).Sub(t), len(p.c)+p.above
	factorials, inverses := make([]ball, size), make([]ball, size)
	factorials[0], inverses[0] = one, one
	for k := 1; k < size; k++ {
		factorials[k], inverses[k] = factorials[k-1].mul(whole(k)), inverses[k-1].quo(k)
	}
	c, odds, scale := make([]ball, len(p.c)), near(t.Quo(rest)), near(t).pow(p.below)
	for k := range c {
		c[k], scale = p.c[k].mul(scale).mul(factorials[size-1-k]), scale.mul(odds)
	}
	c, scale = convolution(job, c, inverses, size), one
	u := near(rest)
	for j := range c {
		c[j], scale = c[j].mul(scale).mul(inverses[size-1-j]), scale.mul(u)
	}
	return newPoly(c, p.below, 0)
}
