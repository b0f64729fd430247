package forest

import (
	"math/big"
	"math/bits"

	"github.com/xsdd-go/xsdd/symbolic"
)

// score is a whole number of 128 bits. That holds sums of decimals with 17 digits exactly, over a dozen orders of magnitude.
type score struct {
	hi int64
	lo uint64
}

// scoreBits is the length up to which scores may be added and subtracted.
const scoreBits = 124

// scoreOf returns the floor of x, or the nearest number of scoreBits+1 bits.
func scoreOf(x symbolic.Rat) score {
	whole := x.Floor()
	if n, small := whole.Int64(); small {
		return score{n >> 63, uint64(n)}
	}
	n := whole.Big().Num()
	if n.BitLen() > scoreBits+1 {
		return score{hi: int64(n.Sign()) << (scoreBits + 1 - 64)}
	}
	hi := new(big.Int).Rsh(n, 64)
	return score{hi.Int64(), new(big.Int).Sub(n, new(big.Int).Lsh(hi, 64)).Uint64()}
}

func (a score) add(b score) score {
	lo, carry := bits.Add64(a.lo, b.lo, 0)
	return score{a.hi + b.hi + int64(carry), lo}
}

func (a score) sub(b score) score {
	lo, borrow := bits.Sub64(a.lo, b.lo, 0)
	return score{a.hi - b.hi - int64(borrow), lo}
}

func (a score) less(b score) bool { return a.sub(b).hi < 0 }

// size returns a score that is not negative, roughly.
func (a score) size() float64 {
	return float64(float64(a.hi)*0x1p64) + float64(a.lo>>1)*2 + float64(a.lo&1)
}

func least(a, b score) score {
	if b.less(a) {
		return b
	}
	return a
}

func greatest(a, b score) score {
	if a.less(b) {
		return b
	}
	return a
}
