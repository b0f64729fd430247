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

	short bool // the fraction is short enough to show unasked
}

func (a *app) printResult(r xsdd.Result) error {
	out := resultJSON{Engine: r.Engine, WMI: newValueJSON(r.WMI), Queries: make([]answerJSON, len(r.Answers)), Integrals: r.Integrals}
	for i, answer := range r.Answers {
		out.Queries[i] = answerJSON{answer.Name, newValueJSON(answer.Value)}
	}
	return a.printAnswers(out)
}

func (a *app) printAnswers(r resultJSON) error {
	if a.json {
		return a.printJSON(r)
	}
	rows := [][]string{{"WMI", r.WMI.text(a.options.Exact)}}
	for _, answer := range r.Queries {
		rows = append(rows, []string{printable(answer.Name), answer.text(a.options.Exact)})
	}
	return a.printTable(rows)
}

// number is a result of the library or of a merge.
type number interface {
	String() string
	Exact() (*big.Rat, bool)
	StandardError() (string, bool)
}

func newValueJSON(v number) valueJSON {
	out := valueJSON{Value: v.String()}
	if r, ok := v.Exact(); ok {
		out.Exact, out.short = r.RatString(), isShort(r)
	}
	if e, ok := v.StandardError(); ok {
		out.StandardError = e
	}
	return out
}

// text returns the decimal, with the fraction beside it if that adds
// something, and is short or all fractions are wanted.
func (v valueJSON) text(all bool) string {
	switch {
	case v.StandardError != "":
		return v.Value + " ± " + v.StandardError
	case v.Exact != "" && v.Exact != v.Value && (all || v.short):
		return v.Value + " (" + v.Exact + ")"
	}
	return v.Value
}

func (a *app) valueText(v xsdd.Value) string { return newValueJSON(v).text(a.options.Exact) }

func isShort(r *big.Rat) bool { return r.Num().BitLen()+r.Denom().BitLen() <= shortFractionBits }
