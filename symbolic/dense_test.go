package symbolic_test

import (
	"bytes"
	"math/big"
	"slices"
	"testing"

	"github.com/xsdd-go/xsdd/symbolic"
)

func (r random) coefs() []symbolic.Rat {
	coefs := make([]symbolic.Rat, r.IntN(8))
	for k := range coefs {
		coefs[k] = r.coef()
	}
	return coefs
}

func horner(coefs []symbolic.Rat, x symbolic.Rat) (sum symbolic.Rat) {
	for _, c := range slices.Backward(coefs) {
		sum = sum.Mul(x).Add(c)
	}
	return sum
}

func TestDenseAgreesWithItsValues(t *testing.T) {
	r := seeded()
	for range 2000 {
		p, q, a, b, x := r.coefs(), r.coefs(), r.coef(), r.coef(), r.coef()
		d, e := symbolic.NewDense(p...), symbolic.NewDense(q...)
		before := encoded(d)
		same(t, "Eval", d.Eval(x), horner(p, x))
		same(t, "Add", d.Add(e).Eval(x), horner(p, x).Add(horner(q, x)))
		same(t, "Mul", d.Mul(e).Eval(x), horner(p, x).Mul(horner(q, x)))
		same(t, "Scale", d.Scale(a).Eval(x), horner(p, x).Mul(a))
		same(t, "Compose", d.Compose(a, b).Eval(x), horner(p, a.Mul(x).Add(b)))
		same(t, "Poly", point{x}.poly(d.Poly(0)), horner(p, x))
		antiderivative := make([]symbolic.Rat, len(p)+1)
		for k, c := range p {
			antiderivative[k+1] = c.Quo(symbolic.Int(int64(k + 1)))
		}
		same(t, "Integral", d.Integral().Eval(x), horner(antiderivative, x))
		if !d.Integral().Derivative().Equal(d) || !d.Poly(2).Dense().Equal(d) {
			t.Fatalf("%v does not survive a round trip", p)
		}
		if difference := d.Add(e.Scale(symbolic.Int(-1))); d.Equal(e) != (difference.Len() == 0) {
			t.Fatalf("Equal is wrong on %v and %v", p, q)
		}
		if !bytes.Equal(encoded(d), before) {
			t.Fatalf("an operation changed its operand %v", p)
		}
	}
}

func TestReduceGivesLowestTerms(t *testing.T) {
	r := seeded()
	for range 2000 {
		d := symbolic.NewDense(r.coefs()...).Mul(symbolic.NewDense(r.coefs()...)).Compose(r.coef(), r.coef()).Integral()
		coefs := make([]symbolic.Rat, d.Len())
		for k := range coefs {
			coefs[k] = d.Coef(k)
		}
		if !bytes.Equal(encoded(d.Reduce()), encoded(symbolic.NewDense(coefs...))) {
			t.Fatalf("%v is reduced wrongly", coefs)
		}
	}
}

func TestLargeProductsAgreeWithTheSchoolMethod(t *testing.T) {
	r := seeded()
	wide := func(n int) []symbolic.Rat {
		coefs := make([]symbolic.Rat, n)
		for k := range coefs {
			coefs[k] = symbolic.FromBig(r.bits(2100), big.NewInt(1))
		}
		return coefs
	}
	for _, size := range [][2]int{{8, 8}, {9, 8}, {15, 8}, {15, 9}, {16, 9}, {17, 9}, {17, 10}, {33, 18}, {31, 31}, {8, 70}, {64, 37}} {
		p, q := wide(size[0]), wide(size[1])
		want := make([]symbolic.Rat, len(p)+len(q)-1)
		for i, a := range p {
			for j, b := range q {
				want[i+j] = want[i+j].Add(a.Mul(b))
			}
		}
		if !symbolic.NewDense(p...).Mul(symbolic.NewDense(q...)).Equal(symbolic.NewDense(want...)) {
			t.Errorf("the product of lengths %v is wrong", size)
		}
	}
}
