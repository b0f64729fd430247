package axis_test

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/xsdd-go/xsdd/internal/base/wire"
	"github.com/xsdd-go/xsdd/internal/geometry/axis"
	"github.com/xsdd-go/xsdd/symbolic"
)

// random draws the values of the property tests from a fixed seed.
type random struct{ *rand.Rand }

func seeded() random { return random{rand.New(rand.NewPCG(1, 2))} }

func (r random) whole() symbolic.Rat { return symbolic.Int(r.Int64N(5) - 2) }

func (r random) scale() symbolic.Rat { return symbolic.Frac(2*r.Int64N(4)-3, r.Int64N(2)+1) }

func (r random) interval() axis.Interval {
	cut := func() axis.Cut { return axis.Cut{At: r.whole(), Side: axis.Side(2*r.IntN(2) - 1)} }
	return []axis.Interval{axis.Below(cut()), axis.Above(cut()), {Lo: cut(), Hi: cut()}}[r.IntN(3)]
}

// form returns x, y, x+y or x-y.
func (r random) form(x, y int) symbolic.Linear {
	a, b := symbolic.Variable(x), symbolic.Variable(y)
	return []symbolic.Linear{a, b, a.Sub(b), a.AddScaled(b, symbolic.Int(1))}[r.IntN(4)]
}

func valueAt(l symbolic.Linear, point map[int]symbolic.Rat) symbolic.Rat {
	sum := l.Const
	for _, t := range l.Terms {
		sum = sum.Add(t.Coef.Mul(point[t.Var]))
	}
	return sum
}

func TestIntervalsAgreeWithTheirPoints(t *testing.T) {
	r := seeded()
	for range 1000 {
		i, j, a, b := r.interval(), r.interval(), r.scale(), r.whole()
		members := 0
		for n := int64(-24); n <= 24; n++ {
			x := symbolic.Frac(n, 4)
			if i.Has(x) {
				members++
			}
			if i.Meet(j).Has(x) != (i.Has(x) && j.Has(x)) || i.Has(x) && !i.Hull(j).Has(x) {
				t.Fatalf("the meet or hull of %v and %v is wrong at %v", i, j, x)
			}
			if y := a.Mul(x).Add(b); i.Map(a, b).Has(y) != i.Has(x) || i.Preimage(a, b).Has(x) != i.Has(y) {
				t.Fatalf("%v under %v·x + %v is wrong at %v", i, a, b, x)
			}
			if !i.Empty() && !j.Empty() && i.Add(j).Has(x) == i.Meet(j.Map(symbolic.Int(-1), x)).Empty() {
				t.Fatalf("the sum of %v and %v is wrong at %v", i, j, x)
			}
		}
		if i.Empty() != (members == 0) || i.ZeroLength() != (members <= 1) {
			t.Fatalf("%v holds %d quarters, but Empty is %v and ZeroLength is %v", i, members, i.Empty(), i.ZeroLength())
		}
	}
}

func TestConstraintsAreCanonical(t *testing.T) {
	r := seeded()
	for range 1000 {
		l, i := r.form(0, 1).AddScaled(r.form(2, 3), r.scale()).Scale(r.scale()), r.interval()
		l.Const = r.whole()
		c := axis.Constrain(l, i)
		if other, _ := axis.Of(l.Scale(r.scale())); other.Key != c.Axis.Key || other.Terms[0].Coef.Sign() < 0 {
			t.Fatalf("multiples of %v have the axes %v and %v", l, c.Axis.Linear, other.Linear)
		}
		point := map[int]symbolic.Rat{0: r.whole(), 1: r.whole(), 2: r.whole(), 3: r.whole()}
		if c.Has(valueAt(c.Axis.Linear, point)) != i.Has(valueAt(l, point)) {
			t.Fatalf("%v in %v is constrained wrongly at %v", l, i, point)
		}

		var w wire.Writer
		c.Axis.Encode(&w)
		axis.Box{c.Interval}.Encode(&w)
		reader := wire.NewReader(w.Buf)
		a, box := axis.Decode(reader, 4), axis.DecodeBox(reader)
		if reader.End() != nil || a.Key != c.Axis.Key || !box.At(0).Covers(c.Interval) || !c.Covers(box.At(0)) {
			t.Fatalf("%v comes back as %v in %v, %v", c, a, box, reader.Err())
		}
	}
}

func TestCutsOutOfOrderAreRefused(t *testing.T) {
	var w wire.Writer
	axis.EncodeCuts(&w, []axis.Cut{{Side: axis.After}, {Side: axis.Before}})
	r := wire.NewReader(w.Buf)
	if cuts := axis.DecodeCuts(r); r.Err() == nil {
		t.Errorf("got %v, want a fault", cuts)
	}
}

func TestUnion(t *testing.T) {
	if got, want := axis.Union([]int{1, 4}, []int{0, 4, 7}), []int{0, 1, 4, 7}; !slices.Equal(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
}
