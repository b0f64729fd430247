package numeric

import (
	"math"
	"slices"

	"github.com/xsdd-go/xsdd/internal/base/work"
	"github.com/xsdd-go/xsdd/internal/ir/problem"
	"github.com/xsdd-go/xsdd/internal/value/tracked"
	"github.com/xsdd-go/xsdd/internal/value/twofold"
	"github.com/xsdd-go/xsdd/symbolic"
)

// far is the distance past which no root is sought.
const far = 1e100

// zeros returns the places in a span where a weight in the variable 0 is zero or changes its sign, and those where it only comes near.
func zeros(job *work.Job, w *problem.Weight, within Span) (roots, near []symbolic.Rat) {
	if l, linear := w.Linear(); linear && len(l.Terms) == 1 {
		return []symbolic.Rat{l.Solve(0).Const}, nil
	}
	within = Span{max(within.Lo, -far), min(within.Hi, far)}
	if s := Range(job, w, func(int) Span { return within }); s.Lo > 0 || s.Hi < 0 || w.Mask == 0 {
		return nil, nil
	}
	f := Compile(w, 0).Evaluator()
	if !w.HasExp && w.Degree <= 32 { // it is monotone between the zeros of its derivative
		turns, _ := zeros(job, problem.FromPoly(problem.Expand(job, w).Derivative(0)), within)
		places := []twofold.Number{twofold.Of(within.Lo), twofold.Of(within.Hi)}
		for _, x := range turns {
			if x := twofold.Near(x); within.Lo < x.Hi && x.Hi < within.Hi {
				places = append(places, x)
			}
		}
		slices.SortFunc(places, twofold.Number.Cmp)
		return crossings(job, f, places), turns
	}
	for _, run := range suspects(job, w, within) {
		own := crossings(job, f, run)
		if roots = append(roots, own...); len(own) == 0 {
			near = append(near, run[len(run)/2].Rat())
		}
	}
	return roots, near
}

// rank numbers the values of float64 in their order.
func rank(x float64) int64 {
	if x < 0 {
		return -int64(math.Float64bits(-x))
	}
	return int64(math.Float64bits(math.Abs(x)))
}

// between returns the number that is halfway in rank, so that halving finds any scale.
func between(a, b float64) float64 {
	middle := rank(a)/2 + rank(b)/2
	return math.Copysign(math.Float64frombits(uint64(max(middle, -middle))), float64(middle))
}

// suspects returns runs of near places, outside which w is not zero. It halves the spans on which the range of w holds 0.
func suspects(job *work.Job, w *problem.Weight, within Span) (runs [][]twofold.Number) {
	const rounds, most = 40, 256
	live := []Span{within}
	for round := 0; round < rounds && len(live) > 0 && len(live) < most; round++ {
		job.Step(4 * len(live))
		var next []Span
		for _, s := range live {
			middle := between(s.Lo, s.Hi)
			for _, half := range []Span{{s.Lo, middle}, {middle, s.Hi}} {
				slack := 1e-12 * max(-half.Lo, half.Hi)
				if r := Range(job, w, func(int) Span { return Span{half.Lo - slack, half.Hi + slack} }); r.Lo <= 0 && r.Hi >= 0 && half.Lo < half.Hi {
					next = append(next, half)
				}
			}
		}
		live = next
	}
	for i, s := range live {
		if i == 0 || live[i-1].Hi != s.Lo {
			runs = append(runs, []twofold.Number{twofold.Of(s.Lo)})
		}
		runs[len(runs)-1] = append(runs[len(runs)-1], twofold.Of(s.Hi))
	}
	return runs
}

// crossings returns a root between each two of some rising places at which the signs differ, and a place that is a zero between two that are none.
func crossings(job *work.Job, f *Evaluator, places []twofold.Number) (roots []symbolic.Rat) {
	last, lastSign := -1, 0
	for i, x := range places {
		sign := f.Fine(tracked.Of(x)).Sign()
		switch {
		case sign == 0:
			continue
		case sign == -lastSign:
			roots = append(roots, snappedPlace(root(job, f, places[last], x, sign)))
		case last >= 0 && last == i-2:
			roots = append(roots, snappedPlace(places[i-1]))
		}
		last, lastSign = i, sign
	}
	return roots
}

func snappedPlace(x twofold.Number) symbolic.Rat {
	return Snapped(x.Rat(), 1e-29*math.Abs(x.Hi)+1e-200)
}

// root returns where f takes on a sign between two places. It halves, and once they are near it takes secants in turn.
func root(job *work.Job, f *Evaluator, lo, hi twofold.Number, sign int) twofold.Number {
	var values [2]twofold.Number
	for i := 0; i < 400 && hi.Gap(lo) > 1e-31*math.Abs(lo.Hi); i++ {
		job.Step(1)
		width := hi.Sub(lo)
		x := lo.PlusProduct(width, twofold.Of(0.5))
		if width.Hi > math.Abs(lo.Hi)/2 {
			x = twofold.Of(between(lo.Hi, hi.Hi))
		} else if guess := lo.PlusProduct(width, values[0].Quo(values[0].Sub(values[1]))); i%3 > 0 && lo.Less(guess) && guess.Less(hi) {
			x = guess
		}
		y := f.Fine(tracked.Of(x))
		switch y.Sign() {
		case 0:
			return x
		case sign:
			hi = x
			values[1], _ = y.Number()
		default:
			lo = x
			values[0], _ = y.Number()
		}
	}
	return lo
}
