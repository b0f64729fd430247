package convert

import (
	"fmt"
	"math/big"

	"github.com/xsdd-go/xsdd/internal/base/limits"
)

// decimal returns r with a decimal point, if that is exact and not too long to be read.
func decimal(r *big.Rat) (string, bool) {
	places, exact := r.FloatPrec()
	if !exact || places > limits.Digits {
		return "", false
	}
	text := r.FloatString(max(places, 1))
	return text, len(text) <= limits.Digits
}

// fraction returns the digits above and below the line of r.
func fraction(r *big.Rat) (above, below string, err error) {
	above, below = r.Num().String(), r.Denom().String()
	if max(len(above), len(below))+len(".0") > limits.Digits {
		return "", "", fmt.Errorf("written out, a constant of the model is past the limit of %d digits", limits.Digits)
	}
	return above, below, nil
}
