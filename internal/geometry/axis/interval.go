package axis

import (
	"cmp"

	"github.com/xsdd-go/xsdd/symbolic"
)

// Side says where a Cut lies.
type Side int8

// A finite cut lies just before or just after its value, which tells < from <=.
const (
	Bottom Side = -2
	Before Side = -1
	After  Side = 1
	Top    Side = 2
)

// Cut is a place between numbers, or one end of the line.
type Cut struct {
	At   symbolic.Rat
	Side Side
}

// Finite reports whether c is not an end of the line.
func (c Cut) Finite() bool { return c.Side == Before || c.Side == After }

// Cmp orders cuts along the line.
func (c Cut) Cmp(d Cut) int {
	if c.Finite() && d.Finite() {
		if order := c.At.Cmp(d.At); order != 0 {
			return order
		}
	}
	return cmp.Compare(c.Side, d.Side)
}

// Map returns the image of c under x ↦ a·x + b, for an a that is not zero.
func (c Cut) Map(a, b symbolic.Rat) Cut {
	if c.Finite() {
		c.At = c.At.Mul(a).Add(b)
	}
	c.Side *= Side(a.Sign())
	return c
}

// Interval is the numbers between two cuts.
type Interval struct{ Lo, Hi Cut }

// Line returns the interval of all numbers.
func Line() Interval { return Interval{Cut{Side: Bottom}, Cut{Side: Top}} }

// Closed returns [lo, hi].
func Closed(lo, hi symbolic.Rat) Interval { return Interval{Cut{lo, Before}, Cut{hi, After}} }

// Below returns the numbers below c.
func Below(c Cut) Interval { return Interval{Cut{Side: Bottom}, c} }

// Above returns the numbers above c.
func Above(c Cut) Interval { return Interval{c, Cut{Side: Top}} }

// Piece returns the i-th of the len(cuts)+1 intervals into which rising cuts part the line.
func Piece(cuts []Cut, i int) Interval {
	piece := Line()
	if i > 0 {
		piece.Lo = cuts[i-1]
	}
	if i < len(cuts) {
		piece.Hi = cuts[i]
	}
	return piece
}

// Empty reports whether i holds no number.
func (i Interval) Empty() bool { return i.Lo.Cmp(i.Hi) >= 0 }

// ZeroLength reports whether i holds at most one number.
func (i Interval) ZeroLength() bool { return i.Open().Empty() }

// Bounded reports whether both ends are finite.
func (i Interval) Bounded() bool { return i.Lo.Finite() && i.Hi.Finite() }

// Open returns i without its ends.
func (i Interval) Open() Interval {
	if i.Lo.Finite() {
		i.Lo.Side = After
	}
	if i.Hi.Finite() {
		i.Hi.Side = Before
	}
	return i
}

// Length returns the length of a bounded interval.
func (i Interval) Length() symbolic.Rat {
	if i.Empty() {
		return symbolic.Rat{}
	}
	return i.Hi.At.Sub(i.Lo.At)
}

// Covers reports whether j lies inside i.
func (i Interval) Covers(j Interval) bool { return i.Lo.Cmp(j.Lo) <= 0 && j.Hi.Cmp(i.Hi) <= 0 }

// Has reports whether x lies in i.
func (i Interval) Has(x symbolic.Rat) bool { return i.Covers(Closed(x, x)) }

// Meet returns the intersection.
func (i Interval) Meet(j Interval) Interval {
	if i.Lo.Cmp(j.Lo) < 0 {
		i.Lo = j.Lo
	}
	if j.Hi.Cmp(i.Hi) < 0 {
		i.Hi = j.Hi
	}
	return i
}

// Hull returns the least interval that covers both.
func (i Interval) Hull(j Interval) Interval {
	if j.Lo.Cmp(i.Lo) < 0 {
		i.Lo = j.Lo
	}
	if i.Hi.Cmp(j.Hi) < 0 {
		i.Hi = j.Hi
	}
	return i
}

// Map returns the image of i under x ↦ a·x + b, for an a that is not zero.
func (i Interval) Map(a, b symbolic.Rat) Interval {
	if a.Sign() < 0 {
		i.Lo, i.Hi = i.Hi, i.Lo
	}
	return Interval{i.Lo.Map(a, b), i.Hi.Map(a, b)}
}

// Preimage returns the x for which a·x + b lies in i, for an a that is not zero.
func (i Interval) Preimage(a, b symbolic.Rat) Interval { return i.Map(a.Inv(), b.Quo(a).Neg()) }

// Add returns the sums of a number in i and one in j, neither of which is empty.
func (i Interval) Add(j Interval) Interval {
	sum := Line()
	if i.Lo.Finite() && j.Lo.Finite() {
		sum.Lo = Cut{i.Lo.At.Add(j.Lo.At), max(i.Lo.Side, j.Lo.Side)}
	}
	if i.Hi.Finite() && j.Hi.Finite() {
		sum.Hi = Cut{i.Hi.At.Add(j.Hi.At), min(i.Hi.Side, j.Hi.Side)}
	}
	return sum
}
