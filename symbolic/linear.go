package symbolic

import (
	"slices"
	"strings"
)

// Term is one variable of a linear form with its coefficient.
type Term struct {
	Var  int
	Coef Rat
}

// Linear is the form Σ Coef·Var + Const.
type Linear struct {
	Terms []Term // by rising Var, with no zero coefficient; never changed once shared
	Const Rat
}

// Variable returns the form that is the variable v.
func Variable(v int) Linear { return Linear{Terms: []Term{{v, Int(1)}}} }

// Coef returns the coefficient of v.
func (l Linear) Coef(v int) Rat {
	if i, ok := slices.BinarySearchFunc(l.Terms, v, func(t Term, v int) int { return t.Var - v }); ok {
		return l.Terms[i].Coef
	}
	return Rat{}
}

// Scale returns c·l.
func (l Linear) Scale(c Rat) Linear { return Linear{}.AddScaled(l, c) }

// Sub returns l-m.
func (l Linear) Sub(m Linear) Linear { return l.AddScaled(m, Int(-1)) }

// AddScaled returns l + c·m.
func (l Linear) AddScaled(m Linear, c Rat) Linear {
	if c.IsZero() {
		return l
	}
	terms, rest := make([]Term, 0, len(l.Terms)+len(m.Terms)), l.Terms
	for _, t := range m.Terms {
		for len(rest) > 0 && rest[0].Var < t.Var {
			terms, rest = append(terms, rest[0]), rest[1:]
		}
		coef := t.Coef.Mul(c)
		if len(rest) > 0 && rest[0].Var == t.Var {
			coef, rest = coef.Add(rest[0].Coef), rest[1:]
		}
		if !coef.IsZero() {
			terms = append(terms, Term{t.Var, coef})
		}
	}
	return Linear{append(terms, rest...), l.Const.Add(m.Const.Mul(c))}
}

// Solve returns the value of v at which l is zero. The form must hold v.
func (l Linear) Solve(v int) Linear {
	return Variable(v).AddScaled(l, l.Coef(v).Inv().Neg())
}

// Substitute replaces, all at once, the variables that values holds.
func (l Linear) Substitute(values map[int]Linear) Linear {
	kept, added := Linear{Const: l.Const}, Linear{}
	for _, t := range l.Terms {
		if value, ok := values[t.Var]; ok {
			added = added.AddScaled(value, t.Coef)
		} else {
			kept.Terms = append(kept.Terms, t)
		}
	}
	return kept.AddScaled(added, Int(1))
}

// Eval returns the value of l at a point.
func (l Linear) Eval(at func(v int) Rat) Rat {
	sum := l.Const
	for _, t := range l.Terms {
		sum = sum.Add(t.Coef.Mul(at(t.Var)))
	}
	return sum
}

// Format writes l in infix notation, such as "2*x - y + 1".
func (l Linear) Format(name func(v int) string) string {
	var text strings.Builder
	for _, t := range l.Terms {
		writeTerm(&text, t.Coef, name(t.Var))
	}
	if !l.Const.IsZero() || len(l.Terms) == 0 {
		writeTerm(&text, l.Const, "")
	}
	return text.String()
}

// writeTerm appends coef·factor to a sum.
func writeTerm(text *strings.Builder, coef Rat, factor string) {
	switch negative := coef.Sign() < 0; {
	case text.Len() > 0 && negative:
		text.WriteString(" - ")
	case text.Len() > 0:
		text.WriteString(" + ")
	case negative:
		text.WriteString("-")
	}
	switch coef = coef.Abs(); {
	case factor == "":
		text.WriteString(coef.String())
	case coef.IsOne():
		text.WriteString(factor)
	default:
		text.WriteString(coef.String() + "*" + factor)
	}
}
