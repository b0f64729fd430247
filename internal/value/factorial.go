package value

import (
	"math/big"

	"github.com/xsdd-go/xsdd/symbolic"
)

// Factorial returns n!, exactly.
func Factorial(n int) symbolic.Rat {
	return symbolic.FromBig(new(big.Int).MulRange(1, int64(n)), big.NewInt(1))
}
