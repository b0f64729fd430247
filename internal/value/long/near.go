package long

import (
	"github.com/xsdd-go/xsdd/internal/value/twofold"
	"github.com/xsdd-go/xsdd/symbolic"
)

// Near returns the middle of f, with the error of two operations. Its exponent must fit.
func Near(f symbolic.Float) Float {
	_, exp := f.Frexp()
	hi, lo := f.Shift(-exp).Split()
	a := Of(twofold.Number{Hi: hi, Lo: lo}.Rat())
	if !a.IsZero() {
		a.exp += int32(exp)
	}
	return a
}
