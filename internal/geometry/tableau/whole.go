package tableau

import (
	"encoding/binary"
	"math/big"
	"math/bits"
)

// whole is an integer in two's complement, lowest word first. Arithmetic on it wraps around.
type whole []uint64

func (z whole) sign() int {
	if int64(z[len(z)-1]) < 0 {
		return -1
	}
	for _, word := range z {
		if word != 0 {
			return 1
		}
	}
	return 0
}

// extend sets z, which is no shorter, to x.
func (z whole) extend(x whole) {
	for i, fill := copy(z, x), uint64(int64(x[len(x)-1])>>63); i < len(z); i++ {
		z[i] = fill
	}
}

// setSigned sets z to x or, if asked, to -x.
func (z whole) setSigned(x whole, negate bool) {
	if !negate {
		copy(z, x)
		return
	}
	var borrow uint64
	for i := range z {
		z[i], borrow = bits.Sub64(0, x[i], borrow)
	}
}

// add adds x to z or, if asked, -x.
func (z whole) add(x whole, negate bool) {
	var carry uint64
	for i := range z {
		if negate {
			z[i], carry = bits.Sub64(z[i], x[i], carry)
		} else {
			z[i], carry = bits.Add64(z[i], x[i], carry)
		}
	}
}

// addProduct adds a·x to z. All have one length.
func (z whole) addProduct(a, x whole) {
	for i, factor := range x {
		var carry uint64
		rest := z[i:]
		for k, word := range a[:len(rest)] {
			hi, lo := bits.Mul64(word, factor)
			lo, c := bits.Add64(lo, carry, 0)
			hi += c
			rest[k], c = bits.Add64(rest[k], lo, 0)
			carry = hi + c
		}
	}
}

// shift sets z to x over 2^n. It may be shorter than x.
func (z whole) shift(x whole, n int) {
	fill, skip, by := uint64(int64(x[len(x)-1])>>63), n/64, uint(n%64)
	word := func(i int) uint64 {
		if i < len(x) {
			return x[i]
		}
		return fill
	}
	for i := range z {
		z[i] = word(i+skip)>>by | word(i+skip+1)<<(64-by)
	}
}

// twos returns how often 2 divides z, which is not 0.
func (z whole) twos() (n int) {
	for ; z[0] == 0; z = z[1:] {
		n += 64
	}
	return n + bits.TrailingZeros64(z[0])
}

// invert sets z to the inverse of an odd number, by Newton's iteration. It needs twice its length in room.
func (z whole) invert(odd, room whole) {
	first := odd[0]*3 ^ 2 // right to five bits
	for range 4 {
		first *= 2 - odd[0]*first
	}
	clear(z)
	z[0] = first
	for right, n := 1, len(z); right < n; right *= 2 {
		miss, old := room[:n], room[n:2*n]
		clear(miss)
		miss.addProduct(odd, z)
		miss[0]--
		miss.setSigned(miss, true)
		copy(old, z)
		z.addProduct(old, miss)
	}
}

func (z whole) setBig(x *big.Int) {
	if x.IsInt64() {
		z.extend(whole{uint64(x.Int64())})
		return
	}
	bytes := x.FillBytes(make([]byte, 8*len(z)))
	for i := range z {
		z[i] = binary.BigEndian.Uint64(bytes[8*(len(z)-1-i):])
	}
	z.setSigned(z, x.Sign() < 0)
}

// big sets x to z and returns it.
func (z whole) big(x *big.Int) *big.Int {
	if len(z) == 1 {
		return x.SetInt64(int64(z[0]))
	}
	negative, words := z.sign() < 0, x.Bits()[:0]
	var borrow uint64
	for _, word := range z {
		if negative {
			word, borrow = bits.Sub64(0, word, borrow)
		}
		for at := 0; at < 64; at += bits.UintSize {
			words = append(words, big.Word(word>>at))
		}
	}
	if x.SetBits(words); negative {
		x.Neg(x)
	}
	return x
}
