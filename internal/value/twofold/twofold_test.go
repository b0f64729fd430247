package twofold

import (
	"math"
	"math/big"
	"testing"
)

// The values are from mpmath. The error of a logarithm counts absolutely, as that of its exponential counts relatively.
func TestElementaryFunctionsKeepTheirErrors(t *testing.T) {
	for _, c := range []struct {
		name string
		f    func(Number) Number
		x    float64
		want string
	}{
		{"Exp", Number.Exp, 1e-20, "1.00000000000000000001"},
		{"Exp", Number.Exp, -0.375, "0.68728927879097219854520233914651359"},
		{"Exp", Number.Exp, 1, "2.7182818284590452353602874713526625"},
		{"Exp", Number.Exp, 30.5, "17619017951355.6314121609847609319352"},
		{"Exp", Number.Exp, -600, "2.6503965530043108163386794472695827e-261"},
		{"Log", Number.Log, 1e-300, "-690.775527898213705180338344570100503"},
		{"Log", Number.Log, 0.75, "-0.287682072451780927439219005993827432"},
		{"Log", Number.Log, 1.0000000009313226, "0.00000000093132257418179764690006274852437848"},
		{"Log", Number.Log, 10, "2.30258509299404568401799145468436421"},
		{"Log", Number.Log, 1e+200, "460.517018598809136773331413149383203"},
		{"LogGamma", Number.LogGamma, 1e-08, "18.4206807381802088844527450222387153"},
		{"LogGamma", Number.LogGamma, 0.1, "2.25271265173420590200623795689547638"},
		{"LogGamma", Number.LogGamma, 2.5, "0.284682870472919159632494669682701924"},
		{"LogGamma", Number.LogGamma, 171.25, "707.857929622710086722636184515248401"},
		{"LogGamma", Number.LogGamma, 1000001.0, "12815518.3846581696242510758929658413"},
		{"LogGamma", Number.LogGamma, 1000000000000000.0, "33538776394910668.9098202075695956581"},
	} {
		want, _ := new(big.Rat).SetString(c.want)
		size, _ := want.Float64()
		if c.name != "Exp" {
			size = max(1, math.Abs(size))
		}
		if miss, _ := want.Sub(want, c.f(Of(c.x)).Rat().Big()).Float64(); !(math.Abs(miss) <= 1e-28*size || c.name == "LogGamma" && math.Abs(miss) <= 1e-22) {
			t.Errorf("%s(%v) misses %s by %.1g", c.name, c.x, c.want, miss)
		}
	}
}
