package compile

import (
	"slices"

	"github.com/xsdd-go/xsdd/internal/ir/numeric"
	"github.com/xsdd-go/xsdd/internal/ir/problem"
	"github.com/xsdd-go/xsdd/symbolic"
)

// maxTabulated is the most Booleans of a factor that is listed entry by entry.
const maxTabulated = 3

// isTable reports whether w is a number for each value of a few Booleans, such as a conditional probability.
func (l *labeller) isTable(w *problem.Weight) bool {
	if !w.Piecewise || w.Degree > 0 || w.HasExp || w.Singular {
		return false
	}
	vars := w.Vars()
	return 1 < len(vars) && len(vars) <= maxTabulated && !slices.ContainsFunc(vars, func(v int) bool { return !l.vars.IsBoolean(v) })
}

// table adds one label for each set of w's Booleans, which counts where all of them are true. Only a set of
// several costs a leaf, so a table of two takes one, where a label for each entry would take four.
func (l *labeller) table(w *problem.Weight) {
	vars := w.Vars()
	literals := make([]problem.Formula, len(vars))
	for i, v := range vars {
		literals[i] = problem.IsSet(v)
	}
	entries := make([]symbolic.Rat, 1<<len(vars)) // by the set of those that are true
	for set := range entries {
		entries[set] = numeric.AtPoint(l.job, func(v int) symbolic.Rat { return symbolic.Int(int64(set >> slices.Index(vars, v) & 1)) })(w)
	}
	if slices.ContainsFunc(entries, symbolic.Rat.IsZero) { // it has no ratios, and its zeros are constraints
		l.byCases(problem.Truth(true), w)
		return
	}
	for i := range vars { // each entry is divided by the labels of its subsets
		for set := range entries {
			if set>>i&1 == 1 {
				entries[set] = entries[set].Quo(entries[set^1<<i])
			}
		}
	}
	l.attach(literals[0].Not(), problem.Number(entries[0]))
	entries[1] = entries[1].Mul(entries[0])
	for set := 1; set < len(entries); set++ {
		var members []problem.Formula
		for i, literal := range literals {
			if set>>i&1 == 1 {
				members = append(members, literal)
			}
		}
		l.attach(problem.And(members...), problem.Number(entries[set]))
	}
}
