package family

import "fmt"

// tree returns a generator of models whose primal graph joins each variable
// but the first to its parent, after Zeng et al. (ICML 2020).
func tree(shape string, parent func(i int) int) func(n int) string {
	return func(n int) string {
		var s script
		s.linef("; %d variables on a %s: neighbours keep a distance, and one side weighs more", n, shape)
		for i := range n {
			s.declare("Real", "x", i)
			s.assertf("(<= 0 x%d 1)", i)
		}
		rng := seeded(n)
		var factors []string
		for i := 1; i < n; i++ {
			p, above, below := parent(i), tenths(1+rng.IntN(3)), tenths(1+rng.IntN(3))
			s.assertf("(or (<= (+ x%d %v) x%d) (<= (+ x%d %v) x%d))", p, above, i, i, below, p)
			factors = append(factors, fmt.Sprintf("(ite (<= x%d x%d) (+ %d x%[2]d) 1)", p, i, 1+rng.IntN(3)))
		}
		if n > 1 {
			s.weight(factors)
		}
		return s.String()
	}
}
