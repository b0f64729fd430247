package hull

import (
	"iter"
	"math/bits"
)

// Set is a set of small numbers. Sets that meet in an operation have the same length.
type Set []uint64

// NewSet returns an empty set with room for the numbers below n.
func NewSet(n int) Set { return make(Set, (n+63)/64) }

// Add puts i into s.
func (s Set) Add(i int) { s[i>>6] |= 1 << (i & 63) }

// Has reports whether s holds i.
func (s Set) Has(i int) bool { return s[i>>6]>>(i&63)&1 != 0 }

// Meet makes s the intersection of a and b, and returns its size.
func (s Set) Meet(a, b Set) (n int) {
	a, b = a[:len(s)], b[:len(s)]
	for i := range s {
		s[i] = a[i] & b[i]
		n += bits.OnesCount64(s[i])
	}
	return n
}

// Common returns the size of the intersection.
func (s Set) Common(t Set) (n int) {
	t = t[:len(s)]
	for i, word := range s {
		n += bits.OnesCount64(word & t[i])
	}
	return n
}

// Within reports whether t holds all of s.
func (s Set) Within(t Set) bool {
	t = t[:len(s)]
	for i, word := range s {
		if word&^t[i] != 0 {
			return false
		}
	}
	return true
}

// All yields the members in rising order.
func (s Set) All() iter.Seq[int] {
	return func(yield func(int) bool) {
		for i, word := range s {
			for ; word != 0; word &= word - 1 {
				if !yield(i<<6 + bits.TrailingZeros64(word)) {
					return
				}
			}
		}
	}
}
