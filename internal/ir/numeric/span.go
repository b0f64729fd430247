package numeric

import (
	"math"

	"github.com/xsdd-go/xsdd/internal/base/work"
	"github.com/xsdd-go/xsdd/internal/geometry/axis"
	"github.com/xsdd-go/xsdd/internal/ir/problem"
	"github.com/xsdd-go/xsdd/symbolic"
)

// Span is a closed interval, up to rounding. Its ends may be infinite.
type Span struct{ Lo, Hi float64 }

var line = Span{math.Inf(-1), math.Inf(1)}

// SpanOf returns an interval as a Span.
func SpanOf(i axis.Interval) Span {
	s := line
	if i.Lo.Finite() {
		s.Lo = i.Lo.At.Float64()
	}
	if i.Hi.Finite() {
		s.Hi = i.Hi.At.Float64()
	}
	return s
}

func at(x float64) Span { return Span{x, x} }

func hull(ends ...float64) Span {
	s := at(ends[0])
	for _, x := range ends {
		s = Span{min(s.Lo, x), max(s.Hi, x)}
	}
	if math.IsNaN(s.Lo) {
		return line
	}
	return s
}

func (s Span) add(t Span) Span { return hull(s.Lo+t.Lo, s.Hi+t.Hi) }

func (s Span) mul(t Span) Span {
	times := func(a, b float64) float64 {
		if a == 0 || b == 0 {
			return 0
		}
		return a * b
	}
	return hull(times(s.Lo, t.Lo), times(s.Lo, t.Hi), times(s.Hi, t.Lo), times(s.Hi, t.Hi))
}

func (s Span) rising(f func(float64) float64) Span { return hull(f(s.Lo), f(s.Hi)) }

func (s Span) positive() Span { return Span{max(s.Lo, 0), max(s.Hi, 0)} }

func (s Span) pow(e Span) Span {
	n := e.Lo
	switch isOdd := math.Mod(n, 2) != 0; {
	case s.Lo < 0 && e.Lo != e.Hi:
		return line
	case e.Lo != e.Hi:
		return s.rising(math.Log).mul(e).rising(math.Exp)
	case n != math.Floor(n):
		s = s.positive()
	case s.Lo < 0 && s.Hi > 0 && !isOdd:
		s = Span{0, max(-s.Lo, s.Hi)}
	case s.Lo < 0 && s.Hi >= 0 && isOdd && n < 0:
		return line
	}
	return hull(math.Pow(s.Lo, n), math.Pow(s.Hi, n))
}

func polySpan(p symbolic.Poly, box func(v int) Span) (sum Span) {
	for m, c := range p.Terms() {
		term := at(c.Float64())
		for v, n := range m.Powers() {
			term = term.mul(box(v).pow(at(float64(n))))
		}
		sum = sum.add(term)
	}
	return sum
}

// Range returns a span that holds the values of a weight with no point masses on a box.
func Range(job *work.Job, w *problem.Weight, box func(v int) Span) Span {
	const small = 64
	var self func(w *problem.Weight) Span
	if self = func(w *problem.Weight) Span { return rangeOf(w, self, box) }; w.Unfolded > small {
		self = problem.Memoised(job, func(w *problem.Weight, self func(*problem.Weight) Span) Span { return rangeOf(w, self, box) })
	}
	return self(w)
}

func rangeOf(w *problem.Weight, self func(*problem.Weight) Span, box func(v int) Span) (s Span) {
	switch w.Kind {
	case problem.Sum:
		for _, arg := range w.Args {
			s = s.add(self(arg))
		}
	case problem.Product:
		s = at(w.Scale.Float64())
		for _, arg := range w.Args {
			s = s.mul(self(arg))
		}
	case problem.Power:
		return self(w.Args[0]).pow(at(float64(w.N)))
	case problem.Choice:
		a, b := self(w.Args[0]), self(w.Args[1])
		return hull(a.Lo, a.Hi, b.Lo, b.Hi)
	case problem.Exp:
		return polySpan(w.Poly, box).rising(math.Exp).mul(at(math.Pow(2*math.Pi, -float64(w.N)/2)))
	case problem.Apply:
		return functionRange(w, self)
	default:
		return polySpan(w.Poly, box)
	}
	return s
}

func functionRange(w *problem.Weight, self func(*problem.Weight) Span) Span {
	const leastOfGamma, placeOfLeast = 0.8856, 1.46163
	switch arg := self(w.Args[0]); w.Function {
	case problem.ExpOf:
		return arg.rising(math.Exp)
	case problem.LogOf:
		return arg.positive().rising(math.Log)
	case problem.Raise:
		return arg.pow(self(w.Args[1]))
	case problem.GammaOf:
		s := arg.positive().rising(math.Gamma)
		if arg.Lo < placeOfLeast && placeOfLeast < arg.Hi {
			s.Lo = leastOfGamma
		}
		return s
	case problem.FloorOf:
		return arg.rising(math.Floor)
	case problem.Peaked:
		return arg
	case problem.Checked:
		return at(1)
	}
	return Span{0, 1}
}

// Unchecked returns w without the checks that hold everywhere on a box.
func Unchecked(job *work.Job, w *problem.Weight, box axis.Box) *problem.Weight {
	const rounding = 1e-14
	return problem.Memoised(job, func(w *problem.Weight, self func(*problem.Weight) *problem.Weight) *problem.Weight {
		if !w.Applies {
			return w
		} else if w.Is(problem.Checked) {
			if s := Range(job, w.Args[0], func(v int) Span { return SpanOf(box.At(v)) }); s.Lo >= -rounding*min(1, s.Hi) && s.Hi >= 0 {
				return problem.Int(1)
			}
		}
		args, same := make([]*problem.Weight, len(w.Args)), true
		for i, arg := range w.Args {
			args[i] = self(arg)
			same = same && args[i] == arg
		}
		if same {
			return w
		}
		return w.With(args)
	})(w)
}
