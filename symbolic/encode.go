package symbolic

import (
	"math/big"

	"github.com/xsdd-go/xsdd/internal/base/wire"
)

// Encode writes a.
func (a Rat) Encode(w *wire.Writer) {
	if a.wide == nil {
		w.Int(a.den1 + 1)
		w.Int(a.num)
		return
	}
	w.Int(0)
	w.Big(&a.wide.num)
	w.Big(&a.wide.den)
}

// DecodeRat reads what Rat.Encode wrote.
func DecodeRat(r *wire.Reader) Rat {
	if den := r.Int(); den != 0 {
		return Frac(r.Int(), den)
	}
	num, den := r.Big(new(big.Int)), r.Big(new(big.Int))
	if den.Sign() == 0 {
		r.Fail("a denominator is zero")
		return Rat{}
	}
	return FromBig(num, den)
}

// maxExponent bounds the exponents of an encoding, so that a few bytes cannot ask for a huge dense form.
const maxExponent = 1 << 18

// Encode writes l.
func (l Linear) Encode(w *wire.Writer) {
	w.Uint(len(l.Terms))
	for _, t := range l.Terms {
		w.Uint(t.Var)
		t.Coef.Encode(w)
	}
	l.Const.Encode(w)
}

// DecodeLinear reads what Linear.Encode wrote, over variables below vars.
func DecodeLinear(r *wire.Reader, vars int) Linear {
	terms := make([]Term, r.Count())
	for i := range terms {
		terms[i] = Term{r.Below(vars), DecodeRat(r)}
		if terms[i].Coef.IsZero() || i > 0 && terms[i-1].Var >= terms[i].Var {
			r.Fail("a linear form is malformed")
			return Linear{}
		}
	}
	return Linear{terms, DecodeRat(r)}
}

// Encode writes p. Equal polynomials give equal bytes.
func (p Poly) Encode(w *wire.Writer) {
	p.content.Encode(w)
	w.Uint(len(p.terms))
	for _, t := range p.terms {
		w.Uint(len(t.mono.packed) / powerSize)
		for v, exp := range t.mono.Powers() {
			w.Uint(v)
			w.Uint(exp)
		}
		t.coef.Encode(w)
	}
}

// DecodePoly reads what Poly.Encode wrote, over variables below vars.
func DecodePoly(r *wire.Reader, vars int) Poly {
	content := DecodeRat(r)
	terms := make([]polyTerm, r.Count())
	for i := range terms {
		for range r.Count() {
			factor := power(r.Below(vars), r.Below(maxExponent))
			terms[i].mono = Monomial{string(appendProduct(nil, terms[i].mono, factor))}
		}
		terms[i].coef = DecodeRat(r)
	}
	return collect(Int(1), terms).Scale(content)
}

// Encode writes d.
func (d Dense) Encode(w *wire.Writer) {
	w.Uint(len(d.coefs))
	for k := range d.coefs {
		w.Big(&d.coefs[k])
	}
	if len(d.coefs) > 0 {
		w.Big(d.den)
	}
}

// DecodeDense reads what Dense.Encode wrote.
func DecodeDense(r *wire.Reader) Dense {
	coefs := make([]big.Int, r.Count())
	if len(coefs) == 0 {
		return Dense{}
	}
	for k := range coefs {
		r.Big(&coefs[k])
	}
	den := r.Big(new(big.Int))
	if den.Sign() <= 0 {
		r.Fail("a denominator is not positive")
		return Dense{}
	}
	return trimmed(coefs, den)
}

// Encode writes f.
func (f Float) Encode(w *wire.Writer) {
	w.Big(&f.mid)
	w.Big(&f.rad)
	w.Int(f.exp)
	w.Uint(f.prec)
}

// DecodeFloat reads what Float.Encode wrote.
func DecodeFloat(r *wire.Reader) (f Float) {
	r.Big(&f.mid)
	r.Big(&f.rad)
	f.exp, f.prec = r.Int(), r.Below(1<<20)
	if f.rad.Sign() < 0 || max(f.exp, -f.exp) > 1<<60 {
		r.Fail("a floating-point number is malformed")
		return Float{}
	}
	return f
}
