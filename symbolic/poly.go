package symbolic

import (
	"cmp"
	"iter"
	"math/big"
	"slices"
	"strconv"
	"strings"
)

// Poly is a sparse polynomial in any number of variables.
type Poly struct {
	content Rat        // the positive factor that all coefficients share
	terms   []polyTerm // by rising packed monomial; the coefficients are coprime integers
}

type polyTerm struct {
	mono Monomial
	coef Rat
}

// Constant returns c as a polynomial.
func Constant(c Rat) Poly { return Monomial{}.Times(c) }

// Times returns c·m.
func (m Monomial) Times(c Rat) Poly {
	if c.IsZero() {
		return Poly{}
	}
	return Poly{c.Abs(), []polyTerm{{m, Int(int64(c.Sign()))}}}
}

// Poly returns l as a polynomial.
func (l Linear) Poly() Poly {
	terms := make([]polyTerm, 0, len(l.Terms)+1)
	terms = append(terms, polyTerm{coef: l.Const})
	for _, t := range l.Terms {
		terms = append(terms, polyTerm{power(t.Var, 1), t.Coef})
	}
	return collect(Int(1), terms)
}

// collect returns scale·Σ terms, for a positive scale. It takes over terms,
// which may be unsorted, repeated, zero or fractional.
func collect(scale Rat, terms []polyTerm) Poly {
	slices.SortFunc(terms, func(a, b polyTerm) int { return strings.Compare(a.mono.packed, b.mono.packed) })
	merged := terms[:0]
	for _, t := range terms {
		if last := len(merged) - 1; last >= 0 && merged[last].mono == t.mono {
			merged[last].coef = merged[last].coef.Add(t.coef)
		} else {
			merged = append(merged, t)
		}
	}
	merged = slices.DeleteFunc(merged, func(t polyTerm) bool { return t.coef.IsZero() })
	if len(merged) == 0 {
		return Poly{}
	}
	var common Rat
	for _, t := range merged {
		common = common.GCD(t.coef)
	}
	if inverse := common.Inv(); !inverse.IsOne() {
		for i := range merged {
			merged[i].coef = merged[i].coef.Mul(inverse)
		}
	}
	return Poly{scale.Mul(common), merged}
}

// Len returns the number of monomials.
func (p Poly) Len() int { return len(p.terms) }

// Terms yields each monomial with its coefficient.
func (p Poly) Terms() iter.Seq2[Monomial, Rat] {
	return func(yield func(Monomial, Rat) bool) {
		for _, t := range p.terms {
			if !yield(t.mono, t.coef.Mul(p.content)) {
				return
			}
		}
	}
}

// Constant returns the value of p, if it has no variable.
func (p Poly) Constant() (Rat, bool) {
	if len(p.terms) == 1 && p.terms[0].mono.packed == "" {
		return p.content.Mul(p.terms[0].coef), true
	}
	return Rat{}, len(p.terms) == 0
}

// Linear returns p as a linear form, if its degree is at most 1.
func (p Poly) Linear() (Linear, bool) {
	l := Linear{Terms: make([]Term, 0, len(p.terms))}
	for m, c := range p.Terms() {
		switch m.Degree() {
		case 0:
			l.Const = c
		case 1:
			v, _ := first(m.packed)
			l.Terms = append(l.Terms, Term{v, c})
		default:
			return Linear{}, false
		}
	}
	return l, true
}

// Degree returns the total degree, which is 0 for a constant.
func (p Poly) Degree() int {
	degree := 0
	for _, t := range p.terms {
		degree = max(degree, t.mono.Degree())
	}
	return degree
}

// Vars returns the variables of p in rising order.
func (p Poly) Vars() []int {
	var vars []int
	for _, t := range p.terms {
		for v := range t.mono.Powers() {
			if i, found := slices.BinarySearch(vars, v); !found {
				vars = slices.Insert(vars, i, v)
			}
		}
	}
	return vars
}

// Scale returns c·p.
func (p Poly) Scale(c Rat) Poly {
	if c.IsZero() || len(p.terms) == 0 {
		return Poly{}
	}
	if c.Sign() < 0 {
		p.terms = slices.Clone(p.terms)
		for i := range p.terms {
			p.terms[i].coef = p.terms[i].coef.Neg()
		}
	}
	return Poly{p.content.Mul(c.Abs()), p.terms}
}

// Add returns the sum of p and the others.
func (p Poly) Add(others ...Poly) Poly {
	common, size, largest := p.content, len(p.terms), p
	for _, q := range others {
		common, size = common.GCD(q.content), size+len(q.terms)
		if len(q.terms) > len(largest.terms) {
			largest = q
		}
	}
	if size == len(largest.terms) {
		return largest
	}
	terms := p.appendOver(make([]polyTerm, 0, size), common)
	for _, q := range others {
		terms = q.appendOver(terms, common)
	}
	return collect(common, terms)
}

// appendOver appends the terms of p/common.
func (p Poly) appendOver(terms []polyTerm, common Rat) []polyTerm {
	factor := p.content.Quo(common)
	for _, t := range p.terms {
		terms = append(terms, polyTerm{t.mono, t.coef.Mul(factor)})
	}
	return terms
}

// Mul returns p·q.
func (p Poly) Mul(q Poly) Poly {
	if c, ok := q.Constant(); ok {
		return p.Scale(c)
	}
	if c, ok := p.Constant(); ok {
		return q.Scale(c)
	}
	right := make([]*big.Int, len(q.terms))
	for j, t := range q.terms {
		right[j], _ = t.coef.parts()
	}
	sums := make(map[string]*big.Int, len(p.terms)+len(q.terms))
	var key []byte
	var product big.Int
	for _, s := range p.terms {
		left, _ := s.coef.parts()
		for j, t := range q.terms {
			key = appendProduct(key[:0], s.mono, t.mono)
			if sum := sums[string(key)]; sum != nil {
				sum.Add(sum, product.Mul(left, right[j]))
			} else {
				sums[string(key)] = new(big.Int).Mul(left, right[j])
			}
		}
	}
	terms := make([]polyTerm, 0, len(sums))
	for packed, sum := range sums {
		if sum.Sign() != 0 {
			terms = append(terms, polyTerm{Monomial{packed}, lowest(sum, bigOne)})
		}
	}
	// By Gauss's lemma the coefficients are coprime already.
	slices.SortFunc(terms, func(a, b polyTerm) int { return strings.Compare(a.mono.packed, b.mono.packed) })
	return Poly{p.content.Mul(q.content), terms}
}

// Coefficients returns c such that p = Σ c[k]·v^k.
func (p Poly) Coefficients(v int) []Poly {
	var groups [][]polyTerm
	for _, t := range p.terms {
		exp, rest := t.mono.without(v)
		for len(groups) <= exp {
			groups = append(groups, nil)
		}
		groups[exp] = append(groups[exp], polyTerm{rest, t.coef})
	}
	coefs := make([]Poly, len(groups))
	for k, group := range groups {
		coefs[k] = collect(p.content, group)
	}
	return coefs
}

// Substitute replaces, all at once, the variables that values holds.
func (p Poly) Substitute(values map[int]Linear) Poly {
	return p.substitute(slices.DeleteFunc(p.Vars(), func(v int) bool { _, ok := values[v]; return !ok }), values)
}

// substitute is Horner's rule in each of vars.
func (p Poly) substitute(vars []int, values map[int]Linear) Poly {
	if _, constant := p.Constant(); constant || len(vars) == 0 {
		return p
	}
	value, result := values[vars[0]].Poly(), Poly{}
	for _, coef := range slices.Backward(p.Coefficients(vars[0])) {
		result = result.Mul(value).Add(coef.substitute(vars[1:], values))
	}
	return result
}

// Integral returns the antiderivative in v that is zero where v is.
func (p Poly) Integral(v int) Poly {
	terms, factor := make([]polyTerm, len(p.terms)), power(v, 1)
	for i, t := range p.terms {
		exp, _ := t.mono.without(v)
		terms[i] = polyTerm{Monomial{string(appendProduct(nil, t.mono, factor))}, t.coef.Quo(Int(int64(exp + 1)))}
	}
	return collect(p.content, terms)
}

// Derivative returns ∂p/∂v.
func (p Poly) Derivative(v int) Poly {
	var terms []polyTerm
	for _, t := range p.terms {
		if exp, rest := t.mono.without(v); exp > 0 {
			terms = append(terms, polyTerm{Monomial{string(appendProduct(nil, rest, power(v, exp-1)))}, t.coef.Mul(Int(int64(exp)))})
		}
	}
	return collect(p.content, terms)
}

// Eval returns the value of p at a point.
func (p Poly) Eval(at func(v int) Rat) Rat {
	var sum Rat
	for _, t := range p.terms {
		product := t.coef
		for v, exp := range t.mono.Powers() {
			product = product.Mul(at(v).Pow(exp))
		}
		sum = sum.Add(product)
	}
	return sum.Mul(p.content)
}

// Format writes p in infix notation, such as "1 - 2*x*y^2".
func (p Poly) Format(name func(v int) string) string {
	var text strings.Builder
	for m, c := range p.Terms() {
		var factors []string
		for v, exp := range m.Powers() {
			factor := name(v)
			if exp > 1 {
				factor += "^" + strconv.Itoa(exp)
			}
			factors = append(factors, factor)
		}
		writeTerm(&text, c, strings.Join(factors, "*"))
	}
	return cmp.Or(text.String(), "0")
}
