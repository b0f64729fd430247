package main

import (
	"slices"
	"strconv"
	"strings"

	"github.com/xsdd-go/xsdd/internal/report"
)

// floatText returns the shortest decimal that reads back as x.
func floatText(x float64) string { return strconv.FormatFloat(x, 'g', -1, 64) }

// rounded returns x with as many digits as a person wants to read.
func rounded(x float64) string { return strconv.FormatFloat(x, 'g', 8, 64) }

// polynomialText writes a polynomial from its highest power down. Coefficients
// stay fractions however long, since the terms may cancel beyond any rounding.
func polynomialText(coefficients []report.Value, variable string) string {
	var text strings.Builder
	for k, c := range slices.Backward(coefficients) {
		magnitude, negative := strings.CutPrefix(c.Exact, "-")
		switch {
		case magnitude == "0":
			continue
		case negative && text.Len() == 0:
			text.WriteString("-")
		case negative:
			text.WriteString(" - ")
		case text.Len() > 0:
			text.WriteString(" + ")
		}
		text.WriteString(monomialText(magnitude, variable, k))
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
