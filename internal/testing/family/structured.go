package family

import "fmt"

// The families in this file are those of Kolb et al., "How to Exploit Structure
// while Solving Weighted Model Integration Problems" (UAI 2019).

func xor(n int) string {
	var s script
	s.linef("; xor of the %d conditions x <= c_i", n)
	s.assertf("%s", chain("xor", s.thresholds(n)))
	return s.String()
}

func mutex(n int) string {
	var s script
	s.linef("; exactly one of the %d conditions x <= c_i", n)
	s.exactlyOne(s.thresholds(n))
	return s.String()
}

// thresholds declares x and c1 … cn, and returns the conditions x ≤ ci.
// The ranges of the ci are nested, so that no two are interchangeable.
func (s *script) thresholds(n int) []string {
	scale := 1000
	for scale <= 3*n {
		scale *= 10
	}
	s.linef("(declare-const x Real)")
	s.assertf("(<= 0 x 1)")
	var conditions []string
	for i := 1; i <= n; i++ {
		s.declare("Real", "c", i)
		s.assertf("(<= (/ %d %d) c%d (/ %d %[2]d))", i, scale, i, scale-2*i)
		conditions = append(conditions, fmt.Sprintf("(<= x c%d)", i))
	}
	return conditions
}

func dual(n int) string {
	var s script
	s.linef("; exactly one of %d conditions x_i <= y_i", n)
	var conditions []string
	for i := range n {
		s.declare("Real", "x", i)
		s.declare("Real", "y", i)
		s.assertf("(and (<= 0 x%d 1) (<= 0 y%[1]d %v))", i, tenths(10+i%7))
		conditions = append(conditions, fmt.Sprintf("(<= x%d y%[1]d)", i))
	}
	s.exactlyOne(conditions)
	return s.String()
}

func click(n int) string {
	var s script
	s.linef("; click graph: %d users each see two pages, which are alike with probability s", n)
	s.linef("(declare-const s Real)")
	s.assertf("(<= 0 s 1)")
	rng := seeded(n)
	observed := func(name string, i int) string {
		if rng.IntN(3) == 0 {
			return fmt.Sprintf("(not %s%d)", name, i)
		}
		return fmt.Sprintf("%s%d", name, i)
	}
	var factors []string
	for i := range n {
		s.declare("Real", "p", i)
		s.declare("Real", "q", i)
		for _, name := range []string{"same", "a", "b", "first", "second"} {
			s.declare("Bool", name, i)
		}
		s.assertf("(and (<= 0 p%d 1) (<= 0 q%[1]d 1) (= first%[1]d a%[1]d) "+
			"(= second%[1]d (or (and same%[1]d a%[1]d) (and (not same%[1]d) b%[1]d))))", i)
		s.assertf("(and %s %s)", observed("first", i), observed("second", i))
		factors = append(factors, fmt.Sprintf(
			"(ite same%d s (- 1 s)) (ite a%[1]d p%[1]d (- 1 p%[1]d)) (ite b%[1]d q%[1]d (- 1 q%[1]d))", i))
	}
	s.weight(factors)
	s.linef("(query (<= s 0.5))")
	return s.String()
}
