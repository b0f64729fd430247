package main

import (
	"math/big"

	"github.com/xsdd-go/xsdd/internal/report"
)

// shortFractionBits bounds the fractions that text shows unasked: about 20 digits in all.
const shortFractionBits = 64

func (a *app) printResult(r report.Result) error {
	if a.json {
		return a.printJSON(r)
	}
	rows := [][]string{{"WMI", a.valueText(r.WMI)}}
	for _, answer := range r.Queries {
		rows = append(rows, []string{printable(answer.Name), a.valueText(answer.Value)})
	}
	return a.printTable(rows)
}

// valueText returns the decimal with its error, or with its fraction if that adds something and is shown.
func (a *app) valueText(v report.Value) string {
	switch {
	case v.StandardError != "":
		return v.Value + " ± " + v.StandardError
	case v.Error != "":
		return v.Value + " (within " + v.Error + ")"
	case v.Exact != v.Value && a.shows(v.Exact):
		return v.Value + " (" + v.Exact + ")"
	}
	return v.Value
}

// fractionText returns an exact value as a fraction if that is shown, and otherwise as a decimal.
func (a *app) fractionText(v report.Value) string {
	if a.shows(v.Exact) {
		return v.Exact
	}
	return v.Value
}

// shows reports whether there is a fraction, and it is short or all are wanted. An infinite moment has none.
func (a *app) shows(fraction string) bool {
	if fraction == "" {
		return false
	}
	if a.options.Exact || len(fraction) > shortFractionBits {
		return a.options.Exact
	}
	r, _ := new(big.Rat).SetString(fraction)
	return r.Num().BitLen()+r.Denom().BitLen() <= shortFractionBits
}
