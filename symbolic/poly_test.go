package symbolic_test

import (
	"bytes"
	"testing"

	"github.com/xsdd-go/xsdd/symbolic"
)

const vars = 4

func (r random) linear() symbolic.Linear {
	l := symbolic.Linear{Const: r.coef()}
	for range r.IntN(4) {
		l = l.AddScaled(symbolic.Variable(r.IntN(vars)), r.coef())
	}
	return l
}

func (r random) poly() (p symbolic.Poly) {
	for range r.IntN(4) {
		product := symbolic.Constant(r.coef())
		for range r.IntN(4) {
			product = product.Mul(r.linear().Poly())
		}
		p = p.Add(product)
	}
	return p
}

type point [vars]symbolic.Rat

func (r random) point() (x point) {
	for v := range x {
		x[v] = r.coef()
	}
	return x
}

func (x point) linear(l symbolic.Linear) symbolic.Rat {
	sum := l.Const
	for _, t := range l.Terms {
		sum = sum.Add(t.Coef.Mul(x[t.Var]))
	}
	return sum
}

func (x point) poly(p symbolic.Poly) (sum symbolic.Rat) {
	for m, c := range p.Terms() {
		for v, n := range m.Powers() {
			c = c.Mul(x[v].Pow(n))
		}
		sum = sum.Add(c)
	}
	return sum
}

// substitution returns values for some variables, and the image of x under them.
func (r random) substitution(x point) (map[int]symbolic.Linear, point) {
	values, image := map[int]symbolic.Linear{}, x
	for range r.IntN(4) {
		v := r.IntN(vars)
		values[v] = r.linear()
		image[v] = x.linear(values[v])
	}
	return values, image
}

func TestLinearAgreesWithItsValues(t *testing.T) {
	r := seeded()
	for range 1000 {
		l, m, c, x := r.linear(), r.linear(), r.coef(), r.point()
		values, image := r.substitution(x)
		same(t, "AddScaled", x.linear(l.AddScaled(m, c)), x.linear(l).Add(c.Mul(x.linear(m))))
		same(t, "Sub", x.linear(l.Sub(m)), x.linear(l).Sub(x.linear(m)))
		same(t, "Scale", x.linear(l.Scale(c)), x.linear(l).Mul(c))
		same(t, "Substitute", x.linear(l.Substitute(values)), image.linear(l))
		same(t, "Poly", x.poly(l.Poly()), x.linear(l))
		if back, ok := l.Poly().Linear(); !ok || !bytes.Equal(encoded(back), encoded(l)) {
			t.Fatalf("%v comes back from Poly as %v, %v", l, back, ok)
		}
		for _, term := range l.Terms {
			x[term.Var] = x.linear(l.Solve(term.Var))
			same(t, "a form at its root", x.linear(l), symbolic.Rat{})
			same(t, "Coef", l.Coef(term.Var), term.Coef)
		}
	}
}

func TestLinearFormat(t *testing.T) {
	l := symbolic.Linear{Const: symbolic.Int(1)}.AddScaled(symbolic.Variable(0), symbolic.Int(2)).Sub(symbolic.Variable(1))
	if got, want := l.Format(func(v int) string { return "xy"[v : v+1] }), "2*x - y + 1"; got != want {
		t.Errorf("got %q, want %q", got, want)
	}
}

func TestPolyAgreesWithItsValues(t *testing.T) {
	r := seeded()
	for range 500 {
		p, q, c, x, v := r.poly(), r.poly(), r.coef(), r.point(), r.IntN(vars)
		values, image := r.substitution(x)
		same(t, "Eval", p.Eval(func(v int) symbolic.Rat { return x[v] }), x.poly(p))
		same(t, "Add", x.poly(p.Add(q, q)), x.poly(p).Add(x.poly(q)).Add(x.poly(q)))
		same(t, "Mul", x.poly(p.Mul(q)), x.poly(p).Mul(x.poly(q)))
		same(t, "Scale", x.poly(p.Scale(c)), x.poly(p).Mul(c))
		same(t, "Substitute", x.poly(p.Substitute(values)), image.poly(p))
		var value, slope, area symbolic.Rat
		for k, coef := range p.Coefficients(v) {
			c := x.poly(coef)
			value = value.Add(c.Mul(x[v].Pow(k)))
			slope = slope.Add(c.Mul(x[v].Pow(max(0, k-1))).Mul(symbolic.Int(int64(k))))
			area = area.Add(c.Mul(x[v].Pow(k + 1)).Quo(symbolic.Int(int64(k + 1))))
		}
		same(t, "Coefficients", value, x.poly(p))
		same(t, "Derivative", x.poly(p.Derivative(v)), slope)
		same(t, "Integral", x.poly(p.Integral(v)), area)
	}
}

func TestEqualPolysHaveEqualBytes(t *testing.T) {
	r := seeded()
	for range 300 {
		p, q, s, v := r.poly(), r.poly(), r.poly(), r.IntN(vars)
		for law, sides := range map[string][2]symbolic.Poly{
			"distribution":   {p.Mul(q.Add(s)), s.Mul(p).Add(q.Mul(p))},
			"cancellation":   {p.Add(q).Add(q.Scale(symbolic.Int(-1))), p},
			"antiderivative": {p.Integral(v).Derivative(v), p},
			"zero":           {p.Scale(symbolic.Rat{}), {}},
		} {
			if !bytes.Equal(encoded(sides[0]), encoded(sides[1])) {
				t.Fatalf("%s: %v and %v differ", law, sides[0], sides[1])
			}
		}
	}
}
