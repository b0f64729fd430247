package xadd_test

import (
	"fmt"

	"github.com/xsdd-go/xsdd/symbolic"
	"github.com/xsdd-go/xsdd/xadd"
)

// Evaluate (x + y)·x at x = 2 and y = 3, where it is 5·2.
func Example() {
	s := xadd.NewSpace(nil, nil)
	x, y := s.Poly(symbolic.Variable(0).Poly()), s.Poly(symbolic.Variable(1).Poly())
	f := s.Mul(s.Sum(x, y), x)

	fmt.Println(s.Fix(f, map[int]symbolic.Rat{0: symbolic.Int(2), 1: symbolic.Int(3)}).Number())
	// Output: 10
}

// Point masses need no bounds. With 1/4 at x = 1 and 3/4 at x = 2, the mean is
// 1/4 + 6/4 and the median is 2.
func Example_pointMasses() {
	s, x := xadd.NewSpace(nil, nil), symbolic.Variable(0)
	mass := func(at int64, weight symbolic.Rat) xadd.Function {
		return s.Mul(s.Poly(symbolic.Constant(weight)), s.Delta(x.Sub(symbolic.Linear{Const: symbolic.Int(at)})))
	}
	f := s.Sum(mass(1, symbolic.Frac(1, 4)), mass(2, symbolic.Frac(3, 4)))

	fmt.Println("mean:", s.Integrate(s.Mul(f, s.Poly(x.Poly())), []int{0}).Number())
	fmt.Println("median:", s.Measure(f, 0).Quantiles().At(0.5))
	// Output:
	// mean: 7/4
	// median: 2
}
