package main

import (
	"math/big"

	"github.com/xsdd-go/xsdd"
)

// shortFractionBits bounds the fractions that text shows unasked: about 20 digits in all.
const shortFractionBits = 64

type resultJSON struct {
	Engine    string       `json:"engine"`
	WMI       valueJSON    `json:"wmi"`
	Queries   []answerJSON `json:"queries"`
	Integrals int          `json:"integrals"`
}

type answerJSON struct {
	Name string `json:"name"`
	valueJSON
}

type valueJSON struct {
	Value         string `json:"value"`
	Exact         string `json:"exact,omitempty"`
	StandardError string `json:"standard_error,omitempty"`
}

func (a *app) printResult(r xsdd.Result) error {
	if a.json {
		out := resultJSON{Engine: r.Engine, WMI: newValueJSON(r.WMI), Queries: make([]answerJSON, len(r.Answers)), Integrals: r.Integrals}
		for i, answer := range r.Answers {
			out.Queries[i] = answerJSON{answer.Name, newValueJSON(answer.Value)}
		}
		return a.printJSON(out)
	}
	rows := [][]string{{"WMI", a.valueText(r.WMI)}}
	for _, answer := range r.Answers {
		rows = append(rows, []string{printable(answer.Name), a.valueText(answer.Value)})
	}
	return a.printTable(rows)
}

func newValueJSON(v xsdd.Value) valueJSON {
	out := valueJSON{Value: v.String()}
	if r, ok := v.Exact(); ok {
		out.Exact = r.RatString()
	}
	if e, ok := v.StandardError(); ok {
		out.StandardError = e
	}
	return out
}

// valueText returns the decimal, with the fraction beside it if that adds
// something and is short or was asked for.
func (a *app) valueText(v xsdd.Value) string {
	decimal := v.String()
	if e, ok := v.StandardError(); ok {
		return decimal + " ± " + e
	}
	if r, ok := v.Exact(); ok && (a.options.Exact || isShort(r)) {
		if fraction := r.RatString(); fraction != decimal {
			return decimal + " (" + fraction + ")"
		}
	}
	return decimal
}

func isShort(r *big.Rat) bool { return r.Num().BitLen()+r.Denom().BitLen() <= shortFractionBits }
