package convex

import (
	"math/big"
	"math/bits"

	"github.com/xsdd-go/xsdd/internal/base/work"
	"github.com/xsdd-go/xsdd/internal/geometry/tableau"
)

// fewDeterminants is how many distinct ones are recorded, unless a fraction is asked for.
const fewDeterminants = 512

// cones is the sum of the terms of some vertices, which does not depend on their order.
type cones struct {
	terms  []power
	point  int       // the bits after it
	totals []big.Int // by power; each term is off by less than one
	count  int64

	dets     map[string]*int // how many vertices have each determinant, or nil if they are too many
	keepsAll bool

	det, x, num, den, spare, rest big.Int
	key                           []byte
}

func newCones(terms []power, point int, keepsAll bool) *cones {
	return &cones{terms: terms, point: point, totals: make([]big.Int, len(terms)), dets: map[string]*int{}, keepsAll: keepsAll}
}

// times multiplies z by x with no new memory.
func (c *cones) times(z, x *big.Int) {
	c.spare.Mul(z, x)
	*z, c.spare = c.spare, *z
}

func (c *cones) add(t *tableau.Tableau) {
	d := len(t.Nonbasic) - 1
	t.Det(&c.det)
	for j := 1; j <= d; j++ {
		if t.Sign(t.Bound, j) == 0 {
			work.Abandon(errLevel)
		}
	}
	for i, term := range c.terms {
		row := t.Bound + term.shift
		c.den.Set(&c.det)
		for range term.degree {
			c.times(&c.den, &c.det)
		}
		for j := 1; j <= d; j++ {
			c.times(&c.den, t.Entry(&c.x, row, j))
		}
		if c.den.Sign() == 0 {
			work.Abandon(errLevel)
		} else if d%2 == 1 { // the slopes count downwards
			c.den.Neg(&c.den)
		}
		c.num.Set(t.Entry(&c.x, row, 0))
		for n, bit := d+term.degree, bits.Len(uint(d+term.degree))-2; bit >= 0; bit-- {
			if c.times(&c.num, &c.num); n>>bit&1 == 1 {
				c.times(&c.num, &c.x)
			}
		}
		c.x.QuoRem(c.num.Lsh(&c.num, uint(c.point)), &c.den, &c.rest)
		c.totals[i].Add(&c.totals[i], &c.x)
	}
	if c.count++; c.dets != nil {
		c.key = c.det.FillBytes(append(c.key[:0], make([]byte, (c.det.BitLen()+7)/8)...))
		c.record(c.key, 1)
	}
}

func (c *cones) record(det []byte, vertices int) {
	switch count := c.dets[string(det)]; {
	case count != nil:
		*count += vertices
	case c.dets != nil && (c.keepsAll || len(c.dets) < fewDeterminants):
		c.dets[string(det)] = new(vertices)
	default:
		c.dets = nil
	}
}

func (c *cones) merge(other *cones) {
	for i := range c.totals {
		c.totals[i].Add(&c.totals[i], &other.totals[i])
	}
	if c.count += other.count; other.dets == nil {
		c.dets = nil
	}
	for det, vertices := range other.dets {
		c.record([]byte(det), *vertices)
	}
}

// denominator returns a multiple of those of the totals of a whole polytope, or 0 if none is known.
//
// A total is also a sum over simplices, of a determinant of d+1 vertices times n more coordinates.
// The denominator of a vertex divides the determinant of its facets.
func (c *cones) denominator(job *work.Job, d, n int) *big.Int {
	if c.dets == nil {
		return new(big.Int)
	}
	common, each := big.NewInt(1), big.NewInt(1)
	for key, vertices := range c.dets {
		det := new(big.Int).SetBytes([]byte(key))
		each.Mul(each, c.x.Exp(det, big.NewInt(int64(min(*vertices, d+1)+n)), nil))
		common.Mul(common, det.Quo(det, c.x.GCD(nil, nil, c.rest.Rem(common, det), det)))
	}
	job.Step(len(c.dets) * (1 + each.BitLen()>>14))
	if common.BitLen()*(d+n) < each.BitLen() {
		return common.Exp(common, big.NewInt(int64(d+n)), nil)
	}
	return each
}
