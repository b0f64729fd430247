package main

import (
	"math/big"
	"slices"
	"strconv"
	"strings"

	"github.com/xsdd-go/xsdd/internal/value"
	"github.com/xsdd-go/xsdd/symbolic"
)

// floatText returns the shortest decimal that reads back as x.
func floatText(x float64) string { return strconv.FormatFloat(x, 'g', -1, 64) }

// rounded returns x with as many digits as a person wants to read.
func rounded(x float64) string { return strconv.FormatFloat(x, 'g', 8, 64) }

func nearest(r *big.Rat) float64 {
	x, _ := r.Float64()
	return x
}

func decimalOf(r *big.Rat) string { return value.Of(symbolic.FromBig(r.Num(), r.Denom())).String() }

func newRatJSON(r *big.Rat) valueJSON { return valueJSON{Value: decimalOf(r), Exact: r.RatString()} }

// ratText returns r as a fraction if that is short or was asked for, and otherwise as a decimal.
func (a *app) ratText(r *big.Rat) string {
	if a.options.Exact || isShort(r) {
		return r.RatString()
	}
	return decimalOf(r)
}

// polynomialText writes a polynomial from its highest power down. Coefficients
// stay fractions however long, since the terms may cancel beyond any rounding.
func polynomialText(coefficients []*big.Rat, variable string) string {
	var text strings.Builder
	for k, c := range slices.Backward(coefficients) {
		switch {
		case c.Sign() == 0:
			continue
		case c.Sign() < 0 && text.Len() == 0:
			text.WriteString("-")
		case c.Sign() < 0:
			text.WriteString(" - ")
		case text.Len() > 0:
			text.WriteString(" + ")
		}
		text.WriteString(monomialText(new(big.Rat).Abs(c).RatString(), variable, k))
	}
	if text.Len() == 0 {
		return "0"
	}
	return text.String()
}

func monomialText(coefficient, variable string, power int) string {
	if power == 0 {
		return coefficient
	}
	if power > 1 {
		variable += "^" + strconv.Itoa(power)
	}
	if coefficient == "1" {
		return variable
	}
	return coefficient + " " + variable
}
