package curve

import (
	"math"
	"testing"
)

func TestRoughFunctionsErrUpwards(t *testing.T) {
	for x := -705.0; x < 705; x += 0.0137 {
		if ratio := expAbove(x) / math.Exp(x); !(ratio >= 1 && ratio <= 1.07) {
			t.Fatalf("expAbove(%g) is %g times the truth", x, ratio)
		}
		if y := math.Exp(x); !(logAbove(y) >= math.Log(y) && logAbove(y) <= math.Log(y)+0.06) {
			t.Fatalf("logAbove(%g) is %g", y, logAbove(y))
		}
	}
}
