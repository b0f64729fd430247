// Package family generates models of any size, as SMT-LIB text, for benchmarks
// and tests. The text depends only on the family and the size.
package family

import (
	"fmt"
	"math/rand/v2"
	"strings"
)

// Family is a series of models that differ in size.
type Family struct {
	Name     string
	Sizes    []int              // the sizes that are benchmarked, in increasing order
	Generate func(n int) string // the model of size n ≥ 1
}

// All returns the structured families, whose circuits stay small.
func All() []Family {
	return []Family{
		{"xor", []int{4, 8, 16, 32, 100}, xor},
		{"mutex", []int{4, 8, 16, 32, 100}, mutex},
		{"dual", []int{4, 8, 16, 32, 200}, dual},
		{"click", []int{4, 8, 16, 32, 100, 1000}, click},
		{"path", []int{5, 10, 20, 100}, tree("path", func(i int) int { return i - 1 })},
		{"star", []int{5, 10, 20, 100}, tree("star", func(int) int { return 0 })},
		{"snow", []int{5, 10, 20, 100}, tree("ternary tree", func(i int) int { return (i - 1) / 3 })},
		{"sums", []int{2, 3, 4, 8, 16}, journey((*script).defineArrival)},
		{"equalities", []int{4, 8, 16}, journey((*script).declareArrival)},
		{"plan", []int{2, 4, 8}, plan},
	}
}

// script is SMT-LIB text under construction.
type script struct{ strings.Builder }

func (s *script) linef(format string, args ...any) {
	s.WriteString(fmt.Sprintf(format, args...) + "\n")
}

func (s *script) assertf(format string, args ...any) { s.linef("(assert "+format+")", args...) }

func (s *script) declare(sort, name string, index int) {
	s.linef("(declare-const %s%d %s)", name, index, sort)
}

func (s *script) weight(factors []string) {
	s.linef("(weight (* 1 %s))", strings.Join(factors, "\n  "))
}

// exactlyOne asserts a clause of all the conditions, and one against each pair.
func (s *script) exactlyOne(conditions []string) {
	s.assertf("%s", chain("or", conditions))
	for i, a := range conditions {
		for _, b := range conditions[i+1:] {
			s.assertf("(not (and %s %s))", a, b)
		}
	}
}

// chain applies an associative operator, which SMT-LIB does not allow on one operand.
func chain(op string, operands []string) string {
	if len(operands) == 1 {
		return operands[0]
	}
	return "(" + op + " " + strings.Join(operands, " ") + ")"
}

// tenths is a decimal with one place that is not negative.
type tenths int

func (t tenths) String() string { return fmt.Sprintf("%d.%d", t/10, t%10) }

func seeded(n int) *rand.Rand { return rand.New(rand.NewPCG(2019, uint64(n))) }
