package convex

import (
	"fmt"
	"slices"

	"github.com/xsdd-go/xsdd/internal/geometry/hull"
	"github.com/xsdd-go/xsdd/symbolic"
)

// maxForms is the most linear forms whose powers a signed decomposition integrates.
const maxForms = 96

// power stands for coef·((c + shift)·x)^degree/degree!, for a vector c that may be any.
type power struct {
	shift  int // its number
	degree int
	coef   symbolic.Rat
}

// powers is a polynomial as their sum.
type powers struct {
	shifts [][]symbolic.Rat // of integers; the first is 0
	terms  []power
}

// powersOf returns a polynomial in d variables as powers, unless that takes too many forms.
// A monomial x^α is the α-th finite difference in c of (c·x)^|α|/|α|!.
func powersOf(p symbolic.Poly, d int) (s powers, ok bool) {
	numbers := map[string]int{}
	add := func(shift []symbolic.Rat, degree int, coef symbolic.Rat) {
		key := fmt.Sprint(shift)
		if _, known := numbers[key]; !known {
			numbers[key], s.shifts = len(s.shifts), append(s.shifts, slices.Clone(shift))
		}
		own := power{numbers[key], degree, coef}
		if i := slices.IndexFunc(s.terms, func(t power) bool { return t.shift == own.shift && t.degree == degree }); i >= 0 {
			s.terms[i].coef = s.terms[i].coef.Add(coef)
		} else {
			s.terms = append(s.terms, own)
		}
	}
	shift, linear := make([]symbolic.Rat, d), make([]symbolic.Rat, d)
	add(shift, 0, symbolic.Rat{})
	for m, c := range p.Terms() {
		var factors [][2]int
		for v, exp := range m.Powers() {
			factors = append(factors, [2]int{v, exp})
		}
		if m.Degree() == 1 {
			linear[factors[0][0]] = c
			continue
		}
		var differ func(factors [][2]int, coef symbolic.Rat)
		differ = func(factors [][2]int, coef symbolic.Rat) {
			if len(factors) == 0 {
				add(shift, m.Degree(), coef)
				return
			}
			v, exp := factors[0][0], factors[0][1]
			for k := exp; k >= 0 && len(s.shifts) <= maxForms; k-- {
				shift[v] = symbolic.Int(int64(k))
				differ(factors[1:], coef)
				coef = coef.Mul(symbolic.Frac(int64(-k), int64(exp-k+1)))
			}
		}
		if differ(factors, c); len(s.shifts) > maxForms {
			return s, false
		}
	}
	if i := slices.IndexFunc(linear, func(c symbolic.Rat) bool { return !c.IsZero() }); i >= 0 {
		step := hull.Primitive(linear)
		add(step, 1, linear[i].Quo(step[i]))
		add(shift, 1, linear[i].Quo(step[i]).Neg())
	}
	s.terms = slices.DeleteFunc(s.terms, func(t power) bool { return t.coef.IsZero() })
	return s, true
}
