package bernstein

import (
	"errors"
	"math/rand/v2"
	"testing"

	"github.com/xsdd-go/xsdd/internal/base/wire"
	"github.com/xsdd-go/xsdd/internal/base/work"
	"github.com/xsdd-go/xsdd/internal/geometry/axis"
	"github.com/xsdd-go/xsdd/internal/value"
	"github.com/xsdd-go/xsdd/symbolic"
	"github.com/xsdd-go/xsdd/xadd"
)

// both is one function, rounded and exact.
type both struct {
	rounded Function
	exact   xadd.Function
}

// twin does everything in both algebras.
type twin struct {
	*rand.Rand
	rounded Space
	exact   xadd.Space
}

func newTwin(seed uint64, box ...axis.Interval) twin {
	return twin{rand.New(rand.NewPCG(seed, 1)), Space{Box: box}, xadd.NewSpace(nil, box)}
}

func (w twin) poly(p symbolic.Poly) both { return both{w.rounded.Poly(p), w.exact.Poly(p)} }

func (w twin) where(l symbolic.Linear, i axis.Interval) both {
	c := axis.Constrain(l, i)
	return both{w.rounded.Indicator(c), w.exact.Indicator(c)}
}

func (w twin) delta(l symbolic.Linear) both { return both{w.rounded.Delta(l), w.exact.Delta(l)} }

func (w twin) mul(f both, others ...both) both {
	for _, g := range others {
		f = both{w.rounded.Mul(f.rounded, g.rounded), w.exact.Mul(f.exact, g.exact)}
	}
	return f
}

func (w twin) add(f, g both) both {
	return both{w.rounded.Sum(f.rounded, g.rounded), w.exact.Sum(f.exact, g.exact)}
}

func (w twin) integrate(f both, vars ...int) both {
	return both{w.rounded.Integrate(f.rounded, vars), w.exact.Integrate(f.exact, vars)}
}

func (w twin) fifths(from, to int) symbolic.Rat {
	return symbolic.Frac(int64(from+w.IntN(to-from+1)), 5)
}

func (w twin) cut(from, to int) axis.Cut {
	return axis.Cut{At: w.fifths(from, to), Side: []axis.Side{axis.Before, axis.After}[w.IntN(2)]}
}

// interval returns a half-line or a band, which may be a single point.
func (w twin) interval(from, to int) axis.Interval {
	a, b := w.cut(from, to), w.cut(from, to)
	if a.Cmp(b) > 0 {
		a, b = b, a
	}
	if i := (axis.Interval{Lo: a, Hi: b}); !i.Empty() && w.IntN(2) == 0 {
		return i
	}
	return []axis.Interval{axis.Below(b), axis.Above(a)}[w.IntN(2)]
}

func form(v int, a, b symbolic.Rat) symbolic.Linear {
	return symbolic.Variable(v).Scale(a).Sub(symbolic.Linear{Const: b.Neg()})
}

func unitBox() axis.Interval { return axis.Closed(symbolic.Rat{}, symbolic.Int(1)) }

// holds checks that a value lies within the bound of another, which is within a relative limit unless that is 0.
func holds(t *testing.T, got value.Value, want symbolic.Rat, limit float64) {
	t.Helper()
	ball := got.Float()
	if ball.Add(want.Float(512).Neg()).Sign() != 0 {
		t.Fatalf("%s with relative error %g misses %s", ball.Text(35), ball.RelativeError(), want.Float(512).Text(35))
	}
	if limit > 0 && ball.RelativeError() > limit {
		t.Fatalf("%s has the relative error %g", ball.Text(20), ball.RelativeError())
	}
}

// check compares a function of v at points, on intervals and after a trip through a file.
func (w twin) check(t *testing.T, f both, v int, limit float64) {
	t.Helper()
	var file wire.Writer
	f.rounded.Encode(&file)
	f.rounded = w.rounded.Decode(wire.NewReader(file.Buf))
	rounded, exact := w.rounded.Measure(f.rounded, v), w.exact.Measure(f.exact, v)
	for range 8 {
		i := w.interval(-1, 6).Map(symbolic.Frac(7, 9), symbolic.Frac(1, 13))
		holds(t, rounded.Of(i), exact.Of(i), limit)
	}
	for _, at := range []symbolic.Rat{w.fifths(0, 5), w.fifths(0, 5), symbolic.Frac(1, 1e9), symbolic.Frac(37, 101)} {
		point := w.integrate(w.mul(f, w.delta(form(v, symbolic.Int(-3), at.Mul(symbolic.Int(3))))), v)
		holds(t, point.rounded.Number(), point.exact.Number(), 0)
	}
}

func TestBoundsHoldOnSignedKernels(t *testing.T) {
	for seed := range uint64(300) {
		w := newTwin(seed, unitBox(), axis.Closed(symbolic.Frac(-1, 5), symbolic.Frac(6, 5)))
		linear := func(v int) symbolic.Poly { return form(v, w.fifths(-5, 5), w.fifths(-5, 5)).Poly() }
		slope := func() symbolic.Rat {
			return []symbolic.Rat{symbolic.Int(1), symbolic.Int(-1), symbolic.Frac(1, 2)}[w.IntN(3)]
		}
		tie := func() symbolic.Linear { return symbolic.Variable(0).AddScaled(symbolic.Variable(1), slope()) }
		f, v := w.poly(linear(0)), 0
		for range 3 {
			kernel := w.mul(w.where(tie(), w.interval(-3, 6)), w.poly(linear(0).Mul(linear(1)).Add(linear(v))))
			other := w.mul(w.where(tie(), w.interval(-3, 6)), w.where(symbolic.Variable(w.IntN(2)), w.interval(0, 5)))
			switch w.IntN(4) {
			case 0:
				other = w.mul(other, w.delta(tie().Sub(symbolic.Linear{Const: w.fifths(-2, 4)})))
			case 1:
				other = w.mul(other, w.where(tie(), w.interval(-3, 6)))
			}
			f, v = w.integrate(w.mul(f, w.add(kernel, other)), v), 1-v
			w.check(t, f, v, 0)
		}
	}
}

func TestPositiveChainsKeepTheirDigitsAtALowDegree(t *testing.T) {
	for seed := range uint64(4) {
		w := newTwin(seed, unitBox(), unitBox())
		f, v := w.poly(symbolic.Constant(symbolic.Int(1))), 0
		for range 60 {
			gap := symbolic.Variable(v).Sub(symbolic.Variable(1 - v))
			above := w.mul(w.where(gap, axis.Above(w.cut(0, 2))), w.poly(form(v, w.fifths(1, 9), w.fifths(0, 5)).Poly()))
			f, v = w.integrate(w.mul(f, w.add(above, w.where(gap, axis.Below(w.cut(-2, 0))))), v), 1-v
		}
		w.check(t, w.mul(f, f), v, 1e-17)
		for _, p := range f.rounded.terms[0].curves[0].pieces {
			if p.degree() > 40 {
				t.Errorf("a piece has degree %d, where the exact ones have %d", p.degree(), f.exact.Degree())
			}
		}
	}
}

func TestTailsFarPastTheRangeOfFloat64(t *testing.T) {
	w := newTwin(1, axis.Closed(symbolic.Rat{}, symbolic.Frac(1, 1e12)))
	x, rest := symbolic.Variable(0).Poly(), form(0, symbolic.Int(-1e12), symbolic.Int(1)).Poly()
	f := w.poly(x)
	for range 8 {
		f = w.mul(f, f, w.poly(rest))
	}
	rounded, exact := w.rounded.Measure(f.rounded, 0), w.exact.Measure(f.exact, 0)
	at := func(r symbolic.Rat) axis.Cut { return axis.Cut{At: r.Mul(symbolic.Frac(1, 1e12)), Side: axis.After} }
	for _, i := range []axis.Interval{
		axis.Line(), axis.Below(at(symbolic.Frac(1, 1e6))), axis.Above(at(symbolic.Frac(999, 1000))),
		{Lo: at(symbolic.Frac(98, 100)), Hi: at(symbolic.Frac(99, 100))}, {Lo: at(symbolic.Frac(1, 100)), Hi: at(symbolic.Frac(2, 100))},
	} {
		holds(t, rounded.Of(i), exact.Of(i), 1e-24)
		cut := w.integrate(w.mul(f, w.where(symbolic.Variable(0), i)), 0)
		holds(t, cut.rounded.Number(), exact.Of(i), 1e-24)
	}
}

func TestPowersAreNotMultipliedOut(t *testing.T) {
	s := Space{Box: axis.Box{unitBox()}}
	got := s.Integrate(s.Power(form(0, symbolic.Int(-1), symbolic.Int(1)).Poly(), 100_001), []int{0}).Number()
	holds(t, got, symbolic.Frac(1, 100_002), 1e-20)
}

// Each step depends on the slot in which it starts, and so meets few of the message's pieces.
func TestSlotsOfALongMessage(t *testing.T) {
	for seed := range uint64(20) {
		box := axis.Closed(symbolic.Rat{}, symbolic.Int(8))
		w := newTwin(seed, box, box)
		f, v := w.poly(symbolic.Variable(0).Poly()), 0
		for range 4 {
			var kernel both
			for slot := 0; slot < 40; slot += 4 {
				step := w.where(symbolic.Variable(1-v).Sub(symbolic.Variable(v)), axis.Interval{Lo: w.cut(-3, -1), Hi: w.cut(0, 3)})
				start := w.where(symbolic.Variable(1-v), axis.Interval{Lo: w.cut(slot, slot), Hi: w.cut(slot+4, slot+4)})
				if seed%2 == 0 {
					step = w.mul(step, w.poly(symbolic.Variable(v).Poly()))
				}
				kernel = w.add(kernel, w.mul(step, start))
			}
			f, v = w.integrate(w.mul(f, kernel), v), 1-v
			w.check(t, f, v, 0)
		}
	}
}

func TestMessagesWithNoDigitsLeftAreBeyondReach(t *testing.T) {
	box := axis.Closed(symbolic.Rat{}, symbolic.Int(1000))
	s := Space{Box: axis.Box{box, box}}
	f := s.Indicator(axis.Constrain(symbolic.Variable(0), axis.Closed(symbolic.Int(400), symbolic.Int(401))))
	err := work.Catch(func() {
		for i := range 12 {
			step := symbolic.Variable(1 - i%2).Sub(symbolic.Variable(i % 2))
			f = s.Integrate(s.Mul(f, s.Mul(s.Indicator(axis.Constrain(step, unitBox())), s.Power(step.Poly(), 2))), []int{i % 2})
		}
	})
	if !errors.Is(err, ErrBeyondReach) {
		t.Errorf("got %v", err)
	}
}

func TestThreeTiedVariablesAreBeyondReach(t *testing.T) {
	s := Space{Box: axis.Box{unitBox(), unitBox(), unitBox()}}
	ordered := func(a, b int) Function {
		return s.Indicator(axis.Constrain(symbolic.Variable(a).Sub(symbolic.Variable(b)), axis.Below(axis.Cut{Side: axis.After})))
	}
	chain := s.Mul(ordered(0, 1), ordered(1, 2))
	holds(t, s.Integrate(chain, []int{0, 1, 2}).Number(), symbolic.Frac(1, 6), 1e-28)
	if err := work.Catch(func() { s.Integrate(chain, []int{1}) }); !errors.Is(err, ErrBeyondReach) {
		t.Errorf("integrating the middle first gives %v", err)
	}
}

func TestDamagedBytesAreRefused(t *testing.T) {
	s := Space{Box: axis.Box{unitBox()}}
	var file wire.Writer
	s.Poly(form(0, symbolic.Int(1), symbolic.Int(2)).Poly()).Encode(&file)
	for n := range file.Buf {
		if work.Catch(func() { s.Decode(wire.NewReader(file.Buf[:n])) }) == nil {
			t.Errorf("the first %d bytes pass", n)
		}
	}
}
