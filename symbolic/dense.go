package symbolic

import (
	"math"
	"math/big"
	"math/bits"
)

// Dense is a polynomial in one variable, as integers over one denominator.
// Operations leave common factors in place, since a GCD costs more than most
// of them; call Reduce on a result that will be used again.
type Dense struct {
	coefs []big.Int // by rising power; the last is not zero
	den   *big.Int  // positive, unless there are no coefficients
}

// NewDense returns Σ coefs[k]·x^k.
func NewDense(coefs ...Rat) Dense {
	common := Int(1)
	for _, c := range coefs {
		common = common.GCD(c)
	}
	ints := make([]big.Int, len(coefs))
	for k, c := range coefs {
		num, _ := c.Quo(common).parts()
		ints[k] = *num
	}
	_, den := common.parts()
	return trimmed(ints, den)
}

func trimmed(coefs []big.Int, den *big.Int) Dense {
	for len(coefs) > 0 && coefs[len(coefs)-1].Sign() == 0 {
		coefs = coefs[:len(coefs)-1]
	}
	return Dense{coefs, den}
}

// Dense returns p, which must have at most one variable, in dense form.
func (p Poly) Dense() Dense {
	coefs := make([]big.Int, p.Degree()+1)
	num, den := p.content.parts()
	for _, t := range p.terms {
		c, _ := t.coef.parts()
		coefs[t.mono.Degree()].Mul(c, num)
	}
	return trimmed(coefs, den)
}

// Poly returns d as a polynomial in the variable v.
func (d Dense) Poly(v int) Poly {
	if len(d.coefs) == 0 {
		return Poly{}
	}
	terms := make([]polyTerm, len(d.coefs))
	for k := range d.coefs {
		terms[k] = polyTerm{power(v, k), lowest(&d.coefs[k], bigOne)}
	}
	return collect(lowest(bigOne, d.den), terms)
}

// Len returns the number of coefficients: 0 for zero, and otherwise the degree plus one.
func (d Dense) Len() int { return len(d.coefs) }

// Coef returns the coefficient of x^k.
func (d Dense) Coef(k int) Rat {
	if k >= len(d.coefs) {
		return Rat{}
	}
	return FromBig(&d.coefs[k], d.den)
}

// Float64 returns the coefficient of x^k to a relative 2^-50, without the GCD of Coef.
func (d Dense) Float64(k int) float64 {
	if k >= len(d.coefs) {
		return 0
	}
	num, numExp := frexpBig(&d.coefs[k])
	den, denExp := frexpBig(d.den)
	return math.Ldexp(num/den, numExp-denExp)
}

func (d Dense) bitLen() int {
	size := 0
	for k := range d.coefs {
		size = max(size, d.coefs[k].BitLen())
	}
	return size
}

// Equal reports whether d and e are the same polynomial.
func (d Dense) Equal(e Dense) bool {
	if len(d.coefs) != len(e.coefs) {
		return false
	}
	if len(d.coefs) == 0 || &d.coefs[0] == &e.coefs[0] && d.den == e.den {
		return true
	}
	var x, y big.Int
	for k := range d.coefs {
		if x.Mul(&d.coefs[k], e.den).Cmp(y.Mul(&e.coefs[k], d.den)) != 0 {
			return false
		}
	}
	return true
}

// Reduce returns d in lowest terms.
func (d Dense) Reduce() Dense {
	if len(d.coefs) == 0 {
		return d
	}
	g := gcdBig(d.den, &d.coefs[0])
	if g = gcdBig(g, &d.coefs[len(d.coefs)-1]); isOne(g) {
		return d
	}
	// The guess is nearly always right. Where it is not, what is done already is scaled back.
	coefs := make([]big.Int, len(d.coefs))
	var rem big.Int
	for k := range coefs {
		if coefs[k].QuoRem(&d.coefs[k], g, &rem); rem.Sign() == 0 {
			continue
		}
		smaller := gcdBig(g, &rem)
		if isOne(smaller) {
			return d
		}
		excess := quoBig(g, smaller)
		for j := range k {
			coefs[j].Mul(&coefs[j], excess)
		}
		g = smaller
		coefs[k].Quo(&d.coefs[k], g)
	}
	return Dense{coefs, quoBig(d.den, g)}
}

// Scale returns c·d.
func (d Dense) Scale(c Rat) Dense {
	if len(d.coefs) == 0 || c.IsZero() {
		return Dense{}
	}
	if c.IsOne() {
		return d
	}
	num, den := c.parts()
	g := gcdBig(num, d.den)
	den = new(big.Int).Mul(quoBig(d.den, g), den)
	if num = quoBig(num, g); isOne(num) {
		return Dense{d.coefs, den}
	}
	coefs := newInts(len(d.coefs), d.bitLen()+num.BitLen())
	for k := range coefs {
		coefs[k].Mul(&d.coefs[k], num)
	}
	return Dense{coefs, den}
}

// Add returns d+e.
func (d Dense) Add(e Dense) Dense {
	if len(d.coefs) < len(e.coefs) {
		d, e = e, d
	}
	if len(e.coefs) == 0 {
		return d
	}
	dFactor, eFactor := bigOne, bigOne
	if d.den.Cmp(e.den) != 0 {
		g := gcdBig(d.den, e.den)
		dFactor, eFactor = quoBig(e.den, g), quoBig(d.den, g)
	}
	coefs := newInts(len(d.coefs), max(d.bitLen()+dFactor.BitLen(), e.bitLen()+eFactor.BitLen()))
	var product big.Int
	for k := range coefs {
		coefs[k].Mul(&d.coefs[k], dFactor)
		if k < len(e.coefs) {
			coefs[k].Add(&coefs[k], product.Mul(&e.coefs[k], eFactor))
		}
	}
	return trimmed(coefs, new(big.Int).Mul(d.den, dFactor))
}

// Mul returns d·e.
func (d Dense) Mul(e Dense) Dense {
	if len(d.coefs) < len(e.coefs) {
		d, e = e, d
	}
	if len(e.coefs) == 0 {
		return Dense{}
	}
	if len(e.coefs) == 1 && e.coefs[0].Cmp(e.den) == 0 {
		return d
	}
	coefs := newInts(len(d.coefs)+len(e.coefs)-1, d.bitLen()+e.bitLen()+bits.Len(uint(len(e.coefs))))
	convolve(coefs, d.coefs, e.coefs, min(d.bitLen(), e.bitLen()))
	return Dense{coefs, new(big.Int).Mul(d.den, e.den)}
}

// convolve adds the product of a and b to sum. It is Karatsuba's method while
// a product of coefficients of that many bits costs much more than their sum.
func convolve(sum, a, b []big.Int, size int) {
	if len(a) < len(b) {
		a, b = b, a
	}
	half := (len(a) + 1) / 2
	switch {
	case len(b) < 8 || len(b)*size < 16_000:
		var product big.Int
		for i := range a {
			for j := range b {
				sum[i+j].Add(&sum[i+j], product.Mul(&a[i], &b[j]))
			}
		}
	case len(b) <= half:
		convolve(sum, a[:half], b, size)
		convolve(sum[half:], a[half:], b, size)
	default:
		convolve(sum[half:], folded(a, half), folded(b, half), size)
		for _, part := range []struct {
			a, b []big.Int
			at   int
		}{{a[:half], b[:half], 0}, {a[half:], b[half:], 2 * half}} {
			product := newInts(len(part.a)+len(part.b)-1, 2*size+bits.UintSize)
			convolve(product, part.a, part.b, size)
			for k := range product {
				sum[part.at+k].Add(&sum[part.at+k], &product[k])
				sum[half+k].Sub(&sum[half+k], &product[k])
			}
		}
	}
}

// folded returns the sum of the two halves of a.
func folded(a []big.Int, half int) []big.Int {
	sum := make([]big.Int, half)
	for k := range a {
		sum[k%half].Add(&sum[k%half], &a[k])
	}
	return sum
}

// Derivative returns d′.
func (d Dense) Derivative() Dense {
	if len(d.coefs) < 2 {
		return Dense{}
	}
	coefs := newInts(len(d.coefs)-1, d.bitLen())
	var factor big.Int
	for k := range coefs {
		coefs[k].Mul(&d.coefs[k+1], factor.SetInt64(int64(k+1)))
	}
	return Dense{coefs, d.den}
}

// Integral returns the antiderivative that is zero at 0.
func (d Dense) Integral() Dense {
	if len(d.coefs) == 0 {
		return d
	}
	// common is the least factor after which every coefficient divides by its new power.
	common := big.NewInt(1)
	var power, rem, product big.Int
	for k := range d.coefs {
		n := int64(k + 1)
		power.SetInt64(n)
		missing := n / gcd64(rem.Rem(&d.coefs[k], &power).Int64(), n)
		missing /= gcd64(rem.Rem(common, power.SetInt64(missing)).Int64(), missing)
		common.Mul(common, power.SetInt64(missing))
	}
	coefs := newInts(len(d.coefs)+1, d.bitLen()+common.BitLen())
	for k := range d.coefs {
		coefs[k+1].QuoRem(product.Mul(&d.coefs[k], common), power.SetInt64(int64(k+1)), &rem)
	}
	return Dense{coefs, common.Mul(common, d.den)}
}

// Laplace returns the Laplace transform of d as a polynomial in 1/s: x^k becomes k!·x^(k+1).
func (d Dense) Laplace() Dense {
	coefs := make([]big.Int, len(d.coefs)+1)
	factorial := big.NewInt(1)
	var next big.Int
	for k := range d.coefs {
		coefs[k+1].Mul(&d.coefs[k], factorial)
		factorial.Mul(factorial, next.SetInt64(int64(k+1)))
	}
	return trimmed(coefs, d.den)
}

// InverseLaplace undoes Laplace. It ignores a constant term.
func (d Dense) InverseLaplace() Dense {
	if len(d.coefs) < 2 {
		return Dense{}
	}
	coefs := make([]big.Int, len(d.coefs)-1)
	factor := big.NewInt(1) // n!/k!, for the degree n
	var next big.Int
	for k := len(coefs) - 1; k >= 0; k-- {
		coefs[k].Mul(&d.coefs[k+1], factor)
		factor.Mul(factor, next.SetInt64(int64(max(k, 1))))
	}
	return Dense{coefs, factor.Mul(factor, d.den)}
}

// At returns the constant polynomial d(x), which is Eval without its GCD.
func (d Dense) At(x Rat) Dense {
	if len(d.coefs) < 2 {
		return d
	}
	if x.IsZero() {
		return trimmed(d.coefs[:1], d.den)
	}
	num, den := x.parts()
	sum, scale := make([]big.Int, 1), big.NewInt(1)
	sum[0].Set(&d.coefs[len(d.coefs)-1])
	var left, right big.Int
	for k := len(d.coefs) - 2; k >= 0; k-- {
		scale.Set(left.Mul(scale, den))
		sum[0].Add(left.Mul(&sum[0], num), right.Mul(&d.coefs[k], scale))
	}
	return trimmed(sum, scale.Mul(scale, d.den))
}

// Eval returns d(x).
func (d Dense) Eval(x Rat) Rat { return d.At(x).Coef(0) }

// Compose returns the polynomial x ↦ d(a·x + b).
func (d Dense) Compose(a, b Rat) Dense {
	switch {
	case a.IsZero() || len(d.coefs) < 2:
		return d.At(b)
	case b.IsZero():
		return d.stretch(a, 0)
	}
	// With b = p/q, the polynomial q^n·d(b·x) has integer coefficients, and its shift by 1 needs only additions.
	p, q := b.parts()
	e := d.stretch(b, len(d.coefs)+1)
	if b.IsOne() {
		e = d.scaled(bigOne, bigOne, len(d.coefs)+1)
	}
	c := e.coefs
	for i := range len(c) - 1 {
		for k := len(c) - 2; k >= i; k-- {
			c[k].Add(&c[k], &c[k+1])
		}
	}
	pPower, qPower := big.NewInt(1), big.NewInt(1)
	var quotient, rem big.Int
	for k := 1; k < len(c); k++ {
		quotient.QuoRem(&c[k], pPower.Mul(pPower, p), &rem)
		c[k].Mul(&quotient, qPower.Mul(qPower, q))
	}
	return e.stretch(a, 0)
}

// stretch returns x ↦ d(a·x), in new storage with spare bits unless a is 1.
func (d Dense) stretch(a Rat, spare int) Dense {
	if a.IsOne() {
		return d
	}
	num, den := a.parts()
	return d.scaled(num, den, spare)
}

// scaled returns x ↦ d(x·num/den) in new storage.
func (d Dense) scaled(num, den *big.Int, spare int) Dense {
	n := len(d.coefs) - 1
	coefs := newInts(n+1, d.bitLen()+n*max(num.BitLen(), den.BitLen())+spare)
	factor := new(big.Int).Exp(den, big.NewInt(int64(n)), nil) // num^k·den^(n-k)
	common := new(big.Int).Mul(factor, d.den)
	var quotient, rem big.Int
	for k := range coefs {
		coefs[k].Mul(&d.coefs[k], factor)
		quotient.QuoRem(factor, den, &rem)
		factor.Mul(&quotient, num)
	}
	return Dense{coefs, common}
}
