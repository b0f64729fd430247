package value

import (
	"math"
	"strconv"
	"strings"

	"github.com/xsdd-go/xsdd/symbolic"
)

// digits returns the number of significant digits with which a is printed.
func (a Value) digits() int {
	switch err := a.float.RelativeError(); {
	case a.IsSampled():
		return 10
	case a.isNumeric(): // as many as are sound, and enough that rounding costs no aim
		return int(max(12, min(15, -math.Log10(err))))
	case err > 1e-17:
		return 15
	}
	return 17
}

// String returns a in decimal.
func (a Value) String() string {
	switch {
	case math.IsNaN(a.beyond):
		return "undefined"
	case a.beyond > 0:
		return "inf"
	case a.beyond < 0:
		return "-inf"
	}
	return a.Float().Text(a.digits())
}

// ErrorBound returns, for a computed value, a distance from String and from Float64 within which the truth lies.
func (a Value) ErrorBound() (string, bool) {
	if !a.inexact || a.IsSampled() || a.beyond != 0 {
		return "", false
	}
	return roundedUp(a.stated(), 2), true
}

// StandardError returns that of a sampled value, in decimal.
func (a Value) StandardError() (string, bool) {
	if !a.IsSampled() {
		return "0", false
	}
	return roundedUp(a.stated(), 3), true
}

// RoundedUp returns an error, which is not negative, as ErrorBound would.
func RoundedUp(err float64) string { return roundedUp(float(err), 2) }

// roundedUp returns a decimal with that many digits that is not below f, which is not negative.
func roundedUp(f symbolic.Float, digits int) string {
	const fine = 12
	if f.IsZero() {
		return "0"
	}
	// The exponent may be past float64, so only the digits go through one.
	before, after, _ := strings.Cut(f.Text(fine), "e")
	x, _ := strconv.ParseFloat(before, 64)
	tens, _ := strconv.ParseInt(after, 10, 64)
	shift := digits - 1 - int(math.Floor(math.Log10(x)))
	whole := symbolic.Int(int64(math.Ceil(x * math.Pow10(shift) * (1 + 1e-10)))).Float(Prec)
	tens -= int64(shift)
	power := symbolic.Int(10).Float(Prec).Pow(max(tens, -tens))
	if tens < 0 {
		whole, _ = whole.Quo(power)
		return whole.Text(digits)
	}
	return whole.Mul(power).Text(digits)
}
