package family

import (
	"fmt"
	"math/rand/v2"
	"strings"
)

// Dense returns the families whose atoms or weight tie all the reals together.
func Dense() []Family {
	return []Family{
		{"dense", []int{2, 4, 6, 8}, dense},
		{"degree", []int{8, 32, 128}, degree},
		{"tree", []int{4, 6, 12}, decisionTree},
	}
}

// cube declares n reals on the unit cube.
func (s *script) cube(n int) {
	for i := range n {
		s.declare("Real", "x", i)
		s.assertf("(<= 0 x%d 1)", i)
	}
}

// halfSpace returns an atom over n reals, with 16-digit coefficients, that passes near the middle of the cube.
func halfSpace(random *rand.Rand, n int) string {
	terms, middle := make([]string, n), 0.0
	for i := range terms {
		c := 2*random.Float64() - 1
		terms[i], middle = fmt.Sprintf("(* %.16f x%d)", c, i), middle+c/2
	}
	return fmt.Sprintf("(<= %s %.16f)", chain("+", terms), middle+(random.Float64()-0.5)/4)
}

// dense is three clauses over six half-spaces in n reals, with a quartic weight in two pieces.
func dense(n int) string {
	var s script
	random := seeded(n)
	s.cube(n)
	for range 3 {
		s.assertf("(or %s %s)", halfSpace(random, n), halfSpace(random, n))
	}
	s.linef("(weight (ite %s (pow (* x0 x%d) 2) (pow x%d 4)))", halfSpace(random, n), n-1, n/2)
	return s.String()
}

// degree is a union of two half-spaces in three reals, with a product of squares of degree about n.
func degree(n int) string {
	var s script
	random := seeded(n)
	s.cube(3)
	s.assertf("(or %s %s)", halfSpace(random, 3), halfSpace(random, 3))
	factors := make([]string, (n+3)/4)
	for i := range factors {
		factors[i] = fmt.Sprintf("(pow (+ %.16f (* %.16f x%d x%d) (* %.16f x%d)) 2)",
			random.Float64(), 2*random.Float64()-1, random.IntN(3), random.IntN(3), 2*random.Float64()-1, random.IntN(3))
	}
	s.weight(factors)
	return s.String()
}

// decisionTree is a piecewise-constant density with 64 leaves in n reals, and an oblique query.
func decisionTree(n int) string {
	var s script
	random := seeded(n)
	s.cube(n)
	var tree strings.Builder
	var grow func(depth int)
	grow = func(depth int) {
		if depth == 0 {
			fmt.Fprintf(&tree, " %.16f", random.Float64())
			return
		}
		fmt.Fprintf(&tree, " (ite (<= x%d %.16f)", random.IntN(n), random.Float64())
		grow(depth - 1)
		grow(depth - 1)
		tree.WriteString(")")
	}
	grow(6)
	s.linef("(weight%s)\n(query %s)", tree.String(), halfSpace(random, n))
	return s.String()
}
