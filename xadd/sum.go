package xadd

import (
	"math"
	"slices"

	"github.com/xsdd-go/xsdd/internal/geometry/axis"
	"github.com/xsdd-go/xsdd/symbolic"
)

const (
	// lightSize is the most coefficients in a curve that a sum folds into a diagram freely.
	lightSize = 12
	// fewTerms is the most terms that keep light ridges apart.
	fewTerms = 4
	// maxTerms is the most terms that a sum keeps apart, before it folds larger curves too.
	maxTerms = 96
)

// Sum returns the sum of the functions.
func (s Space) Sum(list ...Function) Function {
	if len(list) == 1 {
		return list[0]
	}
	var terms []term
	for _, f := range list {
		terms = append(terms, f.terms...)
	}
	return s.collect(terms)
}

// collect adds up terms, which it takes over.
func (s Space) collect(terms []term) Function {
	terms = slices.DeleteFunc(terms, func(t term) bool { return t.scale.IsZero() })
	if len(terms) < 2 {
		return Function{terms}
	}
	terms = s.merged(terms, sameVariable, s.sumOfCurves)
	if !slices.ContainsFunc(terms, func(t term) bool { return len(t.curves) > 0 || t.diagram != nil || t.ridge != nil }) {
		return Function{terms} // point masses at different places
	}
	for light := lightSize; len(terms) > 1; light *= 4 {
		for i, t := range terms {
			if t.ridge != nil && t.ridge.size() <= light && len(terms) > fewTerms {
				terms[i] = s.flattened(t)
			}
		}
		heavy := func(t term) []factor {
			return slices.DeleteFunc(slices.Clone(t.curves), func(f factor) bool { return f.size() <= light })
		}
		terms = s.merged(terms,
			func(t, u term) bool { return slices.Equal(heavy(t), heavy(u)) },
			func(group []term) term { return s.sumOfDiagrams(group, heavy(group[0])) })
		if len(terms) <= maxTerms || !slices.ContainsFunc(terms, func(t term) bool { return t.ridge != nil || len(heavy(t)) > 0 }) {
			break
		}
	}
	return Function{terms}
}

// merged adds up the terms with the same masses that are alike.
func (s Space) merged(terms []term, alike func(t, u term) bool, sum func([]term) term) []term {
	var groups [][]term
	near := map[float64][]int{} // the groups, by a hash of the places of their masses
	for _, t := range terms {
		hash := 0.0
		for _, m := range t.masses {
			hash = hash*math.Pi + max(-1e100, min(m.at.Float64(), 1e100))
		}
		s.job.Step(1 + len(near[hash])/16)
		k := slices.IndexFunc(near[hash], func(i int) bool {
			u := groups[i][0]
			return t.deltasAtZero == u.deltasAtZero && t.ridge.same(u.ridge) && slices.EqualFunc(t.masses, u.masses, func(m, n mass) bool { return m.cmp(n) == 0 }) && alike(t, u)
		})
		if k < 0 {
			k, near[hash], groups = len(near[hash]), append(near[hash], len(groups)), append(groups, nil)
		}
		i := near[hash][k]
		groups[i] = append(groups[i], t)
	}
	terms = terms[:0]
	for _, group := range groups {
		t := group[0]
		if len(group) > 1 {
			t = sum(group)
		}
		if !t.scale.IsZero() {
			terms = append(terms, t)
		}
	}
	return s.absorbNumbers(terms)
}

// absorbNumbers adds a term with no variable to a curve, where a sum is just those two.
func (s Space) absorbNumbers(terms []term) []term {
	plain := func(t term) bool {
		return t.diagram == nil && t.ridge == nil && len(t.masses) == 0 && t.deltasAtZero == 0
	}
	if len(terms) != 2 || !plain(terms[0]) || !plain(terms[1]) || len(terms[0].curves)+len(terms[1].curves) != 1 {
		return terms
	}
	return single(s.sumOfCurves(terms)).terms
}

// sameVariable reports whether t and u are curves in one and the same variable, or both numbers.
func sameVariable(t, u term) bool {
	return t.diagram == nil && u.diagram == nil && len(t.curves) == len(u.curves) &&
		(len(t.curves) == 0 || len(t.curves) == 1 && t.curves[0].v == u.curves[0].v)
}

func (s Space) sumOfCurves(group []term) term {
	sum := term{ridge: group[0].ridge, masses: group[0].masses, deltasAtZero: group[0].deltasAtZero}
	var curves []*curve
	v := 0
	for _, t := range group {
		if len(t.curves) == 0 {
			sum.scale = sum.scale.Add(t.scale)
		} else {
			v, curves = t.curves[0].v, append(curves, t.curves[0].scaled(s.job, t.scale))
		}
	}
	if len(curves) == 0 {
		return sum
	}
	if !sum.scale.IsZero() {
		curves = append(curves, flat(symbolic.NewDense(sum.scale)))
	}
	sum.scale = symbolic.Int(1)
	return s.withCurve(sum, v, sumCurves(s.job, curves))
}

// sumOfDiagrams adds up terms that have the curves common, and folds their others into the diagram.
func (s Space) sumOfDiagrams(group []term, common []factor) term {
	diagrams := make([]*node, len(group))
	for i, t := range group {
		diagrams[i] = s.folded(t, common)
	}
	return s.withDiagram(term{symbolic.Int(1), common, nil, group[0].ridge, group[0].masses, group[0].deltasAtZero}, s.total(diagrams))
}

// folded returns t as one diagram, without its ridge, its masses and some of its curves.
func (s Space) folded(t term, except []factor) *node {
	n := number(t.scale)
	for _, f := range t.curves {
		if !slices.Contains(except, f) {
			n = s.times(n, f.along(axis.OfVar(f.v)))
		}
	}
	if t.diagram != nil {
		n = s.times(n, t.diagram)
	}
	return n
}
