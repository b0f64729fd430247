package tables

import (
	"math/bits"
	"slices"

	"github.com/xsdd-go/xsdd/internal/solver"
	"github.com/xsdd-go/xsdd/internal/value"
	"github.com/xsdd-go/xsdd/internal/value/long"
	"github.com/xsdd-go/xsdd/symbolic"
)

const (
	bytesPerFloat = 16
	// maxExponent leaves room for the sum of two exponents.
	maxExponent = 1 << 29
)

func floatsOf(numbers []symbolic.Rat) []long.Float {
	floats := make([]long.Float, len(numbers))
	for i, x := range numbers {
		floats[i] = long.Of(x)
	}
	return floats
}

// floating is the arithmetic of floats.
type floating struct{ products []long.Float }

func (f *floating) accumulate(sum block[long.Float], factors []block[long.Float]) int {
	f.products = slices.Grow(f.products[:0], len(sum.offsets))
	products := f.products[:len(sum.offsets)]
	if len(factors) == 0 {
		for i := range products {
			products[i] = long.One()
		}
	} else {
		for i, offset := range factors[0].offsets {
			products[i] = factors[0].entries[offset]
		}
		for _, factor := range factors[1:] {
			for i, offset := range factor.offsets {
				products[i] = products[i].Mul(factor.entries[offset])
			}
		}
	}
	for i, offset := range sum.offsets {
		if !products[i].IsZero() {
			sum.entries[offset] = sum.entries[offset].Add(products[i])
		}
	}
	return len(products) * (1 + len(factors)) / 2
}

// roundings returns the most operations through which one product of the network's entries passes on its way to the result.
func (s *schedule) roundings() int64 {
	count := len(s.leaves)
	for i := range s.buckets {
		count += len(s.buckets[i].tables) + s.terms(&s.buckets[i]) - 1
	}
	return int64(count)
}

// terms returns the most products that are added into one entry of a message.
func (s *schedule) terms(b *bucket) int {
	if b.node == none || slices.ContainsFunc(b.functions, func(f *factor) bool { return f.out == b.node || s.risesWith(f, b.node) }) {
		return 1
	}
	return s.sizes[b.node]
}

// risesWith reports whether a function rises strictly with its argument v, so that its result and the other arguments tell v.
func (s *schedule) risesWith(f *factor, v int) bool {
	stride, size := s.stride(f.scope, v), s.sizes[v]
	for row := range len(f.states) / size {
		last, start := int32(none), row/stride*stride*size+row%stride
		for state := range size {
			if next := f.states[start+state*stride]; next > last {
				last = next
			} else if next != none {
				return false
			}
		}
	}
	return true
}

// floats returns the network's own tables in floating point, and whether one has both signs.
// Those with no positive entry are negated, and odd reports whether an odd number are.
func (s *schedule) floats(keep bool) (leaves [][]long.Float, signed, odd bool, err error) {
	reach := 64 * s.roundings() // a sum that cancels loses up to 64 bits of exponent
	for _, entries := range s.leaves {
		reach += int64(longest(entries))
	}
	for _, size := range s.sizes {
		reach += int64(bits.Len(uint(size)))
	}
	if reach > maxExponent {
		return nil, false, false, solver.TooDear("the weights are too extreme for floating point")
	}
	if s.peak(keep, func(int) float64 { return bytesPerFloat }) > maxMessageBytes {
		return nil, false, false, errTooWide
	}
	for _, entries := range s.leaves {
		s.job.Step(len(entries))
		table := floatsOf(entries)
		if !hasSign(entries, 1) {
			dropSigns(table)
			odd = !odd
		}
		leaves, signed = append(leaves, table), signed || slices.ContainsFunc(table, long.Float.IsNegative)
	}
	return leaves, signed, odd, nil
}

func hasSign(numbers []symbolic.Rat, sign int) bool {
	return slices.ContainsFunc(numbers, func(x symbolic.Rat) bool { return x.Sign() == sign })
}

func dropSigns(table []long.Float) {
	for i := range table {
		table[i] = table[i].Abs()
	}
}

// approximately returns the value of the network for each row of the kept nodes, with a bound on its error.
//
// Let A be the value with each entry replaced by its magnitude. After n roundings
// the error is at most ((1+u)^n - 1)·A, and A as computed is at least (1-u)^n·A
// (Higham 2002, chapter 3). Since n < 2^23, the error is below (n+1)·u times the latter.
// Nothing underflows, so that is 0 only if A is.
func (s *schedule) approximately() ([]value.Value, error) {
	leaves, signed, odd, err := s.floats(false)
	if err != nil {
		return nil, err
	}
	run := func() []long.Float { return eliminate(s, new(floating), leaves, false)[len(s.scopes)-1] }
	sums := run()
	magnitudes := sums
	if signed {
		for _, table := range leaves {
			dropSigns(table)
		}
		magnitudes = run()
	}
	scale, relative := s.scale.Float(value.Prec), symbolic.Int(s.roundings()+1).Float(value.Prec).Shift(-63)
	if odd {
		scale = scale.Neg()
	}
	results := make([]value.Value, len(sums))
	for i, sum := range sums {
		if s.job.Step(2); !magnitudes[i].IsZero() {
			results[i] = value.Near(sum.Wide().Widen(magnitudes[i].Wide().Mul(relative)).Mul(scale))
		}
	}
	return results, nil
}
