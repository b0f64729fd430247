package symbolic

import (
	"math"
	"math/big"
	"math/bits"
)

func magnitude(n int64) uint64 { return uint64(max(n, -n)) }

// mul64 returns a·b and whether it fits in 63 bits.
func mul64(a, b int64) (int64, bool) {
	hi, lo := bits.Mul64(magnitude(a), magnitude(b))
	return a * b, hi == 0 && lo <= math.MaxInt64
}

// gcd64 is Stein's binary algorithm.
func gcd64(a, b int64) int64 {
	x, y := magnitude(a), magnitude(b)
	switch {
	case x == 1 || y == 1:
		return 1
	case x == 0 || y == 0:
		return int64(x | y)
	}
	twos := bits.TrailingZeros64(x | y)
	x >>= bits.TrailingZeros64(x)
	for y != 0 && x != 1 {
		y >>= bits.TrailingZeros64(y)
		x, y = min(x, y), max(x, y)-min(x, y)
	}
	return int64(x << twos)
}

func isOne(n *big.Int) bool { return n.Sign() > 0 && n.BitLen() == 1 }

// gcdBig returns a value that the caller must not change. Powers of two, the
// denominators of every float64, need no division.
func gcdBig(a, b *big.Int) *big.Int {
	switch {
	case a.BitLen() == 1 || b.BitLen() == 1:
		return bigOne
	case a.Sign() != 0 && b.Sign() != 0 && (isPowerOfTwo(a) || isPowerOfTwo(b)):
		return new(big.Int).Lsh(bigOne, min(a.TrailingZeroBits(), b.TrailingZeroBits()))
	}
	return new(big.Int).GCD(nil, nil, a, b)
}

func isPowerOfTwo(n *big.Int) bool { return int(n.TrailingZeroBits()) == n.BitLen()-1 }

// quoBig returns a/b for a positive divisor b of a. The result may be a itself.
func quoBig(a, b *big.Int) *big.Int {
	switch {
	case isOne(b):
		return a
	case isPowerOfTwo(b):
		return new(big.Int).Rsh(a, b.TrailingZeroBits())
	}
	return new(big.Int).Quo(a, b)
}

// frexpBig returns n as f·2^exp, from its leading words.
func frexpBig(n *big.Int) (f float64, exp int) {
	words := n.Bits()
	low := max(0, len(words)-1-64/bits.UintSize)
	for i := len(words) - 1; i >= low; i-- {
		f = f*(1<<bits.UintSize) + float64(words[i])
	}
	f, exp = math.Frexp(f * float64(n.Sign()))
	return f, exp + low*bits.UintSize
}

// newInts returns n zeros that share one allocation, each with room for size bits.
func newInts(n, size int) []big.Int {
	ints, stride := make([]big.Int, n), size/bits.UintSize+3
	slab := make([]big.Word, n*stride)
	for i := range ints {
		ints[i].SetBits(slab[i*stride : i*stride : (i+1)*stride])
	}
	return ints
}
