// Package series adds up functions of a whole number, over ranges that may be vast or
// infinite. It looks for the terms that matter, and bounds the others.
package series

import (
	"math"

	"github.com/xsdd-go/xsdd/internal/base/work"
)

// Number is (Value ± Err)·2^Twos. The zero value is exactly 0.
type Number struct {
	Value, Err float64
	// Size is no less than the magnitude, in the same unit. Where values cancel or are switched off, it still varies regularly.
	Size float64
	Twos int64
}

const (
	rounding = 0x1p-53
	// MaxTwos bounds the exponent. What lies below is 0 with an error, and what lies above infinite.
	MaxTwos = 1 << 52
)

// One and Infinite are numbers.
var (
	One      = Number{Value: 1, Size: 1}
	Infinite = Number{Size: math.Inf(1)}
)

// Scaled returns x·2^twos, with a relative error.
func Scaled(x, rel float64, twos int64) Number {
	return Number{x, rel * math.Abs(x), (1 + rel) * math.Abs(x), twos}.normal()
}

// IsZero reports whether even the size of a is 0.
func (a Number) IsZero() bool { return a.Size == 0 }

// IsInfinite reports whether a is a sum that diverges.
func (a Number) IsInfinite() bool { return math.IsInf(a.Size, 0) }

// underflows reports whether a is about as small as can be told, so that smaller terms look no different.
func (a Number) underflows() bool { return !a.IsZero() && a.Twos < -MaxTwos/2 }

// normal returns a with a size near 1.
func (a Number) normal() Number {
	if a.IsZero() || a.IsInfinite() {
		return Number{Size: a.Size}
	}
	if a.Size < 0x1p-100 || a.Size > 0x1p100 {
		_, shift := math.Frexp(a.Size)
		a = Number{math.Ldexp(a.Value, -shift), math.Ldexp(a.Err, -shift), math.Ldexp(a.Size, -shift), a.Twos + int64(shift)}
	}
	if a.Twos < -MaxTwos {
		return Number{0, 1, 1, 100 - MaxTwos}
	} else if a.Twos > MaxTwos {
		return Infinite
	}
	return a
}

// Times returns a·b.
func (a Number) Times(b Number) Number {
	if a.IsZero() || b.IsZero() {
		return Number{}
	}
	value := a.Value * b.Value
	return Number{value, a.Err*(math.Abs(b.Value)+b.Err) + b.Err*math.Abs(a.Value) + rounding*math.Abs(value), a.Size * b.Size, a.Twos + b.Twos}.normal()
}

// Bounding returns 0, with the magnitude of a as its error.
func (a Number) Bounding() Number { return Number{0, a.Size, a.Size, a.Twos} }

// Within returns a with the size of b added to its own. It abandons the job if that is infinite.
func (a Number) Within(b Number) Number {
	if b.IsInfinite() && !a.IsInfinite() {
		work.Abandon(ErrTooMany)
	}
	var total Total
	total.Add(a)
	total.Add(Number{Size: b.Size, Twos: b.Twos})
	return total.Number()
}

// IsFaint reports whether the size of a is less than a share of that of b.
func (a Number) IsFaint(b Number, share float64) bool {
	return a.height() < b.height()+math.Log2(share)
}

// height returns the logarithm of the size to the base 2.
func (a Number) height() float64 { return math.Log2(a.Size) + float64(a.Twos) }

// in returns a with another exponent, which is not far below its own.
func (a Number) in(twos int64) Number {
	const faintest = -800
	shift := a.Twos - twos
	if shift < faintest {
		a, shift = a.Bounding(), faintest
	}
	factor := math.Float64frombits(uint64(1023+min(shift, 1023)) << 52)
	return Number{a.Value * factor, a.Err * factor, a.Size * factor, twos}
}

// Total is a running sum whose rounding does not grow with its length. The zero value is 0.
type Total struct {
	sum  Number
	lost float64
}

// Add adds a number.
func (t *Total) Add(a Number) {
	const headroom = 64
	switch {
	case a.IsZero() || t.sum.IsInfinite():
		return
	case t.sum.IsZero() || a.IsInfinite():
		t.sum = a
		return
	case a.Twos > t.sum.Twos+headroom:
		t.sum, t.lost = t.Number().in(a.Twos), 0
	}
	a = a.in(t.sum.Twos)
	sum := t.sum.Value + a.Value
	part := sum - t.sum.Value
	t.lost += (t.sum.Value - (sum - part)) + (a.Value - part)
	t.sum.Value, t.sum.Err, t.sum.Size = sum, t.sum.Err+a.Err, t.sum.Size+a.Size
}

// Number returns the sum so far.
func (t *Total) Number() Number {
	sum := t.sum
	sum.Value += t.lost
	sum.Err += rounding * (math.Abs(sum.Value) + 1e6*math.Abs(t.lost))
	return sum.normal()
}
