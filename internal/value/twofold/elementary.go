package twofold

import "math"

// Scaled returns a·2ⁿ.
func (a Number) Scaled(n int) Number { return Number{math.Ldexp(a.Hi, n), math.Ldexp(a.Lo, n)} }

// Abs returns |a|.
func (a Number) Abs() Number {
	if a.Hi < 0 {
		return a.Neg()
	}
	return a
}

// Floor returns the greatest whole number that is at most a.
func (a Number) Floor() Number {
	if hi := math.Floor(a.Hi); hi != a.Hi {
		return Of(hi)
	}
	return renormalised(a.Hi, math.Floor(a.Lo))
}

// Whole returns n exactly.
func Whole(n int64) Number { return Of(float64(n &^ 0xffff)).Plus(float64(n & 0xffff)) }

var inverseFactorials = func() (list [12]Number) {
	list[0] = Of(1)
	for k := 1; k < len(list); k++ {
		list[k] = list[k-1].Quo(Of(float64(k)))
	}
	return list
}()

// Exp returns e to the power a, for |a| ≤ 700, to a relative error of 4·Ulp·(1 + |a|).
func (a Number) Exp() Number {
	const halvings = 6
	twos := math.Round(a.Hi / math.Ln2)
	x := a.PlusProduct(Ln2, Of(-twos)).Mul(Of(1.0 / (1 << halvings)))
	var less Number // the power less 1
	for k := len(inverseFactorials) - 1; k > 0; k-- {
		less = inverseFactorials[k].PlusProduct(less, x)
	}
	less = less.Mul(x)
	for range halvings {
		less = less.Mul(less.Plus(2))
	}
	return less.Plus(1).Scaled(int(twos))
}

// Log returns the logarithm of a positive number, to an absolute error of 4·Ulp·(1 + its size).
func (a Number) Log() Number {
	frac, twos := math.Frexp(a.Hi)
	if frac < math.Sqrt2/2 {
		frac, twos = 2*frac, twos-1
	}
	guess := math.Log(frac)
	miss := a.Scaled(-twos).Mul(Of(-guess).Exp()).Plus(-1)
	return miss.Plus(-miss.Hi*miss.Hi/2).Plus(guess).PlusProduct(Ln2, Of(float64(twos)))
}

// LogGamma returns the logarithm of Γ(a) for a positive a, by Stirling's series.
// Its absolute error is 1e-22 and the rounding of a·log a.
func (a Number) LogGamma() Number {
	const least = 20
	halfLogTwoPi, shift := Number{0.9189385332046728, -3.8782941580672414e-17}, Of(1)
	for ; a.Hi < least; a = a.Plus(1) {
		shift = shift.Mul(a)
	}
	square, series := 1/(a.Hi*a.Hi), 0.0
	for _, c := range []float64{43867.0 / 244188, -3617.0 / 122400, 1.0 / 156, -691.0 / 360360, 1.0 / 1188, -1.0 / 1680, 1.0 / 1260, -1.0 / 360} {
		series = (series + c) * square
	}
	sum := halfLogTwoPi.Sub(a).PlusProduct(a.Plus(-0.5), a.Log()).Add(Of(1).Quo(a.Mul(Of(12)))).Plus(series / a.Hi)
	if shift != Of(1) {
		sum = sum.Sub(shift.Log())
	}
	return sum
}
