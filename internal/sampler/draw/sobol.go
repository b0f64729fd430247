package draw

import (
	"math/bits"
	"sync"

	"github.com/xsdd-go/xsdd/internal/sampler/tape"
)

// maxSobol is the number of coordinates that have a sequence of their own. Further ones are plainly random.
const maxSobol = 4096

// sequence is one coordinate of Sobol's points, with the first digit in the lowest bit.
type sequence struct {
	directions [32]uint32
	first      [lanes]uint32
}

var sobol struct {
	sync.Mutex
	sequences  []*sequence
	polynomial uint32 // the last that was used
}

// sequences returns those of the first n coordinates. Their polynomials rise, and their initial numbers are arbitrary.
func sequences(n int) []*sequence {
	sobol.Lock()
	defer sobol.Unlock()
	for len(sobol.sequences) < min(n, maxSobol) {
		for sobol.polynomial++; sobol.polynomial > 1 && !isPrimitive(sobol.polynomial); {
			sobol.polynomial++
		}
		sobol.sequences = append(sobol.sequences, newSequence(sobol.polynomial))
	}
	return sobol.sequences
}

// isPrimitive reports whether x has the greatest order modulo a polynomial over the two-element field.
func isPrimitive(p uint32) bool {
	degree := bits.Len32(p) - 1
	times := func(a, b uint32) (product uint32) {
		for i := degree; i >= 0; i-- {
			product <<= 1
			product ^= p*(product>>degree) ^ a*(b>>i&1)
		}
		return product
	}
	isOne := func(n uint32) bool {
		power := uint32(1)
		for i := bits.Len32(n) - 1; i >= 0; i-- {
			power = times(times(power, power), 1+n>>i&1)
		}
		return power == 1
	}
	order := uint32(1)<<degree - 1
	if p&1 == 0 || !isOne(order) {
		return false
	}
	for factor := uint32(3); factor*factor <= order; factor += 2 {
		if order%factor == 0 && (isOne(factor) || isOne(order/factor)) {
			return false
		}
	}
	return true
}

func newSequence(p uint32) *sequence {
	s, degree := &sequence{}, bits.Len32(p)-1
	for i := range s.directions {
		own := uint32(1) << i
		if i < degree {
			own |= uint32(Key(p).And(uint64(i))) & (own - 1)
		} else if degree > 0 {
			own = s.directions[i-degree] << degree
			for k := 1; k <= degree; k++ {
				own ^= s.directions[i-k] * (p >> (degree - k) & 1)
			}
		}
		s.directions[i] = own
	}
	for i := range s.first {
		s.first[i] = s.at(uint32(i))
	}
	return s
}

func (s *sequence) at(index uint32) (digits uint32) {
	for ; index != 0; index &= index - 1 {
		digits ^= s.directions[bits.TrailingZeros32(index)]
	}
	return digits
}

// scrambled returns the source of lanes points of a replicate, after so many. A carry runs only to later
// digits, so sums and even multiples permute each digit by those before it, as Owen's scrambling does.
func scrambled(all []*sequence, key Key, after int) tape.Source {
	return func(coordinate int, form tape.Input, to []float64) {
		own := key.And(uint64(coordinate))
		if coordinate >= maxSobol {
			randomly(own.And(uint64(after)))(coordinate, form, to)
			return
		}
		s, shift, odd := all[coordinate], uint64(own), uint64(own.And(0))|1
		block := s.at(uint32(after))
		for i, digits := range s.first[:len(to)] {
			x := uint64(digits ^ block)
			x ^= x * 0x6a09e667f3bcc90a
			x = (x + shift) * odd
			x ^= x * 0xbb67ae8584caa73e
			x ^= x * 0x3c6ef372fe94f82c
			to[i] = uniform(bits.Reverse64(x))
		}
		convert(form, to)
	}
}

// randomly returns a source of independent points.
func randomly(key Key) tape.Source {
	return func(coordinate int, form tape.Input, to []float64) {
		own := key.And(uint64(coordinate))
		for i := range to {
			to[i] = uniform(uint64(own.And(uint64(i))))
		}
		convert(form, to)
	}
}
