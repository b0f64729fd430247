package simplex

import "github.com/xsdd-go/xsdd/symbolic"

// delta is real + slope·δ for an infinitesimal δ > 0, which turns x < c into x ≤ c − δ.
type delta struct{ real, slope symbolic.Rat }

func (a delta) add(b delta) delta { return delta{a.real.Add(b.real), a.slope.Add(b.slope)} }

func (a delta) sub(b delta) delta { return delta{a.real.Sub(b.real), a.slope.Sub(b.slope)} }

func (a delta) scale(k symbolic.Rat) delta { return delta{a.real.Mul(k), a.slope.Mul(k)} }

func (a delta) cmp(b delta) int {
	if c := a.real.Cmp(b.real); c != 0 {
		return c
	}
	return a.slope.Cmp(b.slope)
}

// beyond reports whether a lies strictly further than b in direction d.
func (a delta) beyond(d side, b delta) bool { return a.cmp(b) == d.sign() }
