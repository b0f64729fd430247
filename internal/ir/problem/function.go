package problem

import (
	"math"
	"math/big"

	"github.com/xsdd-go/xsdd/internal/base/work"
	"github.com/xsdd-go/xsdd/symbolic"
)

// Function says what an Apply computes. Where one is undefined, the weight is 0.
type Function uint8

// The functions. Files hold their numbers.
const (
	ExpOf       Function = iota // an argument that does not make an Exp
	LogOf                       // one argument
	Raise                       // a base and an exponent
	GammaOf                     // one argument
	FloorOf                     // one argument
	Positive                    // 1 where its argument is positive, and 0 elsewhere
	NotPositive                 // 1 less that
	Checked                     // 1, but an error with the text of Note if its argument is negative
	Peaked                      // the first argument, which has its peak about where the second is 0, as wide as the third says
	functions
)

func (f Function) arity() int {
	switch f {
	case Raise:
		return 2
	case Peaked:
		return 3
	}
	return 1
}

// String returns the name of f.
func (f Function) String() string {
	return [...]string{"exp", "log", "pow", "Γ", "floor", "positive", "not positive", "checked", "peaked"}[f]
}

// Size bounds the exact values that take the place of functions.
type Size struct {
	Bits, Degree int
	Cases        float64 // that all the tables of polynomials in a problem have together
}

var small = Size{Bits: 512, Degree: 64}

// Applied returns a function of some weights. Their conditions move to the outside, so none lies under an Apply.
func Applied(job *work.Job, f Function, args ...*Weight) *Weight {
	return Shannon(job, small.apply(f, "", args), func(w *Weight) *Weight { return w }, Choose)
}

// Check returns the factor that is 1, or an error if a weight with no conditions is negative.
func Check(w *Weight, text string) *Weight { return small.apply(Checked, text, []*Weight{w}) }

// Is reports whether w applies f.
func (w *Weight) Is(f Function) bool { return w.Kind == Apply && w.Function == f }

// IsSwitch reports whether w is the indicator of a comparison that is not linear.
func (w *Weight) IsSwitch() bool { return w.Is(Positive) || w.Is(NotPositive) }

// Folded returns w with each function replaced by its value, if that is a fraction or a polynomial of at most this size.
func (s Size) Folded(job *work.Job, w *Weight) *Weight {
	return Memoised(job, func(w *Weight, self func(*Weight) *Weight) *Weight {
		if !w.Applies {
			return w
		}
		args := make([]*Weight, len(w.Args))
		for i, arg := range w.Args {
			if w.Is(Peaked) && i > 0 {
				args[i] = arg
			} else if args[i] = self(arg); args[i].Kind == Polynomial && len(w.Args) > 1 {
				job.Step(leading(args[i]).BitLen() >> 8)
			}
		}
		if w.Kind == Apply {
			return s.apply(w.Function, w.Note, args)
		}
		return w.With(args)
	})(w)
}

func leading(w *Weight) symbolic.Rat {
	for _, c := range w.Poly.Terms() {
		return c
	}
	return symbolic.Rat{}
}

func (s Size) apply(f Function, note string, args []*Weight) *Weight {
	arg := args[0]
	c, isConstant := arg.Constant()
	switch n, isWhole := c.Int64(); {
	case f == Raise:
		return s.raise(arg, args[1])
	case f == Peaked && (!arg.Applies || arg.Mask == 0):
		return arg
	case f == ExpOf && !arg.Piecewise && !arg.HasExp && arg.Degree <= 2:
		return Exponential(Expand(nil, arg), 0)
	case f == LogOf && arg.Kind == Exp && arg.N == 0:
		return FromPoly(arg.Poly)
	case f == LogOf && arg.Is(ExpOf):
		return arg.Args[0]
	case !isConstant:
	case f == LogOf && (c.IsOne() || c.Sign() <= 0), f == GammaOf && c.Sign() <= 0:
		return Int(0)
	case f == GammaOf && isWhole && float64(n)*math.Log2(float64(n)) <= float64(s.Bits):
		return Number(symbolic.FromBig(new(big.Int).MulRange(1, n-1), big.NewInt(1)))
	case f == FloorOf:
		return Number(c.Floor())
	case f == Positive || f == NotPositive:
		return Indicator(Truth((c.Sign() > 0) == (f == Positive)))
	case f == Checked && c.Sign() >= 0:
		return Int(1)
	}
	return sealed(&Weight{Kind: Apply, Function: f, Note: note, Args: args})
}

func (s Size) raise(base, exponent *Weight) *Weight {
	e, isConstant := exponent.Constant()
	n, isWhole := e.Int64()
	b, isNumber := base.Constant()
	switch {
	case base.IsOne() || exponent.IsZero():
		return Int(1)
	case exponent.IsOne():
		return base
	case base.Kind == Exp && base.N == 0 && isConstant:
		return Exponential(base.Poly.Scale(e), 0)
	case !isConstant:
	case isNumber:
		if power, ok := s.power(b, e); ok {
			return Number(power)
		}
	case base.Is(ExpOf):
		return s.apply(ExpOf, "", []*Weight{base.Args[0].Times(e)})
	case !isWhole || max(n, -n) > int64(s.Degree):
	case base.Is(Raise):
		return s.raise(base.Args[0], base.Args[1].Times(e))
	case base.Kind == Product:
		factors := []*Weight{s.raise(Number(base.Scale), exponent)}
		for _, arg := range base.Args {
			factors = append(factors, s.raise(arg, exponent))
		}
		return Mul(factors...)
	case n > 0:
		return base.Pow(int(n))
	}
	return sealed(&Weight{Kind: Apply, Function: Raise, Args: []*Weight{base, exponent}})
}

// power returns b to the power e, if that is a fraction and small enough. One that is undefined is 0.
func (s Size) power(b, e symbolic.Rat) (symbolic.Rat, bool) {
	const maxRoot = 16
	n, fits := e.Num().Int64()
	order, ok := e.Den().Int64()
	switch {
	case b.IsZero() || b.Sign() < 0 && !e.Den().IsOne():
		return symbolic.Rat{}, true
	case !fits || !ok || order > maxRoot || e.Abs().Cmp(symbolic.Int(2)) > 0 && math.Abs(e.Float64())*float64(b.BitLen()) > float64(s.Bits):
		return b, false
	case order > 1:
		root := symbolic.FromBig(wholeRoot(b.Big().Num(), order), wholeRoot(b.Big().Denom(), order))
		if !root.Pow(int(order)).Equal(b) {
			return b, false
		}
		b = root
	}
	if n < 0 {
		b, n = b.Inv(), -n
	}
	return b.Pow(int(n)), true
}

// wholeRoot returns the root of a positive number if that is whole and small, or a square root. Otherwise it is some positive number.
func wholeRoot(n *big.Int, order int64) *big.Int {
	if order == 2 {
		return new(big.Int).Sqrt(n)
	}
	x, _ := n.Float64()
	return big.NewInt(int64(math.Round(min(math.Pow(x, 1/float64(order)), 1<<52))))
}
