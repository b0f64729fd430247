package tables

import (
	"math"
	"math/big"
	"math/bits"
	"slices"

	"github.com/xsdd-go/xsdd/internal/solver"
	"github.com/xsdd-go/xsdd/internal/value"
	"github.com/xsdd-go/xsdd/symbolic"
)

// float is ±mant·2^exp, where mant is 0 or has its top bit set.
//
// Each operation truncates, and errs by less than u = 2^-63 times its result on
// the magnitudes of the operands. That is 1024 times less than a float64 errs,
// which keeps a million operations within the default tolerance. All machines compute alike.
type float struct {
	mant     uint64
	exp      int32
	negative bool
}

const (
	bytesPerFloat = 16
	// maxExponent leaves room for the sum of two exponents.
	maxExponent = 1 << 29
)

func one() float { return float{mant: 1 << 63, exp: -63} }

func floatOf(x symbolic.Rat) float {
	if x.IsZero() {
		return float{}
	}
	r := x.Big()
	num, den := new(big.Int).Abs(r.Num()), r.Denom()
	shift := 64 + den.BitLen() - num.BitLen() // the quotient gets 64 bits or 65
	if shift >= 0 {
		num.Lsh(num, uint(shift))
	} else {
		num.Rsh(num, uint(-shift))
	}
	extra := num.Quo(num, den).BitLen() - 64
	return float{num.Rsh(num, uint(extra)).Uint64(), int32(extra - shift), x.Sign() < 0}
}

func floatsOf(numbers []symbolic.Rat) []float {
	floats := make([]float, len(numbers))
	for i, x := range numbers {
		floats[i] = floatOf(x)
	}
	return floats
}

func (a float) times(b float) float {
	hi, lo := bits.Mul64(a.mant, b.mant)
	short := ^hi >> 63
	return float{hi<<short | lo>>63&short, a.exp + b.exp + 64 - int32(short), a.negative != b.negative}
}

func (a float) plus(b float) float {
	switch {
	case a.mant == 0:
		return b
	case b.mant == 0:
		return a
	case a.exp < b.exp:
		a, b = b, a
	}
	small := b.mant >> uint32(a.exp-b.exp)
	if a.negative == b.negative {
		sum, carry := bits.Add64(a.mant, small, 0)
		return float{sum>>carry | carry<<63, a.exp + int32(carry), a.negative}
	}
	if a.mant < small {
		a.mant, small, a.negative = small, a.mant, b.negative
	}
	shift := bits.LeadingZeros64(a.mant - small)
	return float{(a.mant - small) << shift, a.exp - int32(shift), a.negative}
}

// wide returns a with no error.
func (a float) wide() symbolic.Float {
	f := symbolic.FromBig(new(big.Int).SetUint64(a.mant), big.NewInt(1)).Float(value.Prec).Shift(int64(a.exp))
	if a.negative {
		return f.Neg()
	}
	return f
}

// over returns |a/b|, roughly, or 0 if a is 0.
func (a float) over(b float) float64 {
	if a.mant == 0 {
		return 0
	}
	return math.Ldexp(float64(a.mant)/float64(b.mant), int(a.exp-b.exp))
}

// floating is the arithmetic of floats.
type floating struct{ products []float }

func (f *floating) accumulate(sum block[float], factors []block[float]) int {
	f.products = slices.Grow(f.products[:0], len(sum.offsets))
	products := f.products[:len(sum.offsets)]
	if len(factors) == 0 {
		for i := range products {
			products[i] = one()
		}
	} else {
		for i, offset := range factors[0].offsets {
			products[i] = factors[0].entries[offset]
		}
		for _, factor := range factors[1:] {
			for i, offset := range factor.offsets {
				products[i] = products[i].times(factor.entries[offset])
			}
		}
	}
	for i, offset := range sum.offsets {
		if products[i].mant != 0 {
			sum.entries[offset] = sum.entries[offset].plus(products[i])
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
func (s *schedule) floats(keep bool) (leaves [][]float, signed, odd bool, err error) {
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
		leaves, signed = append(leaves, table), signed || slices.ContainsFunc(table, func(x float) bool { return x.negative })
	}
	return leaves, signed, odd, nil
}

func hasSign(numbers []symbolic.Rat, sign int) bool {
	return slices.ContainsFunc(numbers, func(x symbolic.Rat) bool { return x.Sign() == sign })
}

func dropSigns(table []float) {
	for i := range table {
		table[i].negative = false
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
	run := func() []float { return eliminate(s, new(floating), leaves, false)[len(s.scopes)-1] }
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
		if s.job.Step(2); magnitudes[i].mant != 0 {
			results[i] = value.Near(sum.wide().Widen(magnitudes[i].wide().Mul(relative)).Mul(scale))
		}
	}
	return results, nil
}
