package family

import (
	"fmt"
	"math"
	"math/rand/v2"
)

// inputs declares reals with one density, and returns their names.
func (s *script) inputs(n int, density func(x string) string) (names []string) {
	var factors []string
	for i := range n {
		s.declare("Real", "x", i)
		names, factors = append(names, fmt.Sprint("x", i)), append(factors, density(fmt.Sprint("x", i)))
	}
	s.weight(factors)
	return names
}

// Forest returns a model with no query, which defines the prediction of full trees with 17-digit numbers, near 0.
// Its inputs are uniform on [-1, 1], or else normal. As in a trained forest, a few have most of the splits.
func Forest(trees, depth, inputs int, isNormal bool) string {
	var s script
	names, rng := s.inputs(inputs, func(x string) string {
		if isNormal {
			return "(normal " + x + " 0 0.6)"
		}
		return "(uniform " + x + " -1 1)"
	}), seeded(trees)
	var grow func(left int, value float64) string
	grow = func(left int, value float64) string {
		if left == 0 {
			return fmt.Sprint(value)
		}
		x, gain := names[int(math.Pow(rng.Float64(), 2)*float64(inputs))], rng.Float64()*float64(left)
		return fmt.Sprintf("(ite (<= %s %v) %s %s)", x, rng.Float64()-0.5, grow(left-1, value-gain), grow(left-1, value+gain))
	}
	terms := make([]string, trees)
	for i := range terms {
		terms[i] = grow(depth, 0)
	}
	s.linef("(define-fun prediction () Real (/ %s %d))", chain("+", terms), trees)
	return s.String()
}

// Network returns a model with no query, which defines the prediction of layers of ReLUs with 17-digit weights. Its inputs are uniform on [-1, 1].
func Network(inputs int, widths ...int) string {
	var s script
	layer, rng := s.inputs(inputs, func(x string) string { return "(uniform " + x + " -1 1)" }), seeded(inputs)
	for depth, width := range widths {
		next := make([]string, width)
		for i := range next {
			next[i] = fmt.Sprintf("h%d-%d", depth, i)
			s.linef("(define-fun %s () Real (max 0 (+ %v %s)))", next[i], 0.3*rng.NormFloat64(), weighted(rng, layer))
		}
		layer = next
	}
	s.linef("(define-fun prediction () Real %s)", weighted(rng, layer))
	return s.String()
}

func weighted(rng *rand.Rand, args []string) string {
	terms := make([]string, len(args))
	for i, arg := range args {
		terms[i] = fmt.Sprintf("(* %v %s)", rng.NormFloat64()*math.Sqrt(2/float64(len(args))), arg)
	}
	return chain("+", terms)
}
