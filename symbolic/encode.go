package symbolic

import (
	"math/big"

	"github.com/xsdd-go/xsdd/internal/wire"
)

// Encode writes a.
func (a Rat) Encode(w *wire.Writer) {
	if a.wide == nil {
		w.Int(a.den1 + 1)
		w.Int(a.num)
		return
	}
	w.Int(0)
	w.Big(&a.wide.num)
	w.Big(&a.wide.den)
}

// DecodeRat reads what Rat.Encode wrote.
func DecodeRat(r *wire.Reader) Rat {
	if den := r.Int(); den != 0 {
		return Frac(r.Int(), den)
	}
	num, den := r.Big(new(big.Int)), r.Big(new(big.Int))
	if den.Sign() == 0 {
		r.Fail("a denominator is zero")
		return Rat{}
	}
	return FromBig(num, den)
}
