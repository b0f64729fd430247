package lifted

import (
	"errors"
	"math"
	"math/big"
	"slices"

	"github.com/xsdd-go/xsdd/internal/base/work"
	"github.com/xsdd-go/xsdd/internal/value"
	"github.com/xsdd-go/xsdd/symbolic"
)

// stepper evaluates runs of terms in floating point.
type stepper struct {
	counting[symbolic.Rat]
	prec       int
	factorials map[int64]symbolic.Float
}

// approximate returns a sum with a rigorous bound, which covers the terms that it skips.
func approximate(job *work.Job, c counting[symbolic.Rat], prec int) symbolic.Float {
	if c.extent(func(r symbolic.Rat) float64 { return math.Abs(logAbs(r)) }) > 1<<58 {
		work.Abandon(errors.New("the integral is past the limit of 2^58 on its exponent"))
	}
	const spare = 120 // bits: a power may lose 64, and the rest leave room for the rounding of many terms
	runs, rest := newSurvey(c).runs(job, prec-spare)
	var needed []int64
	for _, r := range runs {
		for i, k := range r.counts {
			if !c.alone(i) {
				needed = append(needed, k, c.sizes[c.populations[i]])
			}
		}
	}
	s := stepper{c, prec, factorials(job, needed, prec)}
	sums := make([]symbolic.Float, len(runs))
	job.Each(len(runs), func(i int) { sums[i] = s.sum(job, runs[i]) })
	var total symbolic.Float
	for _, sum := range sums {
		total = total.Add(sum)
	}
	if !math.IsInf(rest, -1) {
		total = total.Widen(symbolic.Int(2).Float(prec).Shift(int64(math.Ceil(rest / math.Ln2))))
	}
	return total
}

// alone reports whether cell i is the only one of its population.
func (c counting[T]) alone(i int) bool { return c.last(i) && (i == 0 || c.last(i-1)) }

// stirling returns n! to 33 digits, for n from leastForStirling on.
func stirling(n int64) symbolic.Float {
	x := symbolic.Int(n)
	log := x.Neg()
	for k, divisor := range []int64{12, -360, 1260, -1680} {
		log = log.Add(x.Pow(2*k + 1).Mul(symbolic.Int(divisor)).Inv())
	}
	rest := symbolic.Int(1).Float(firstPrec).Widen(x.Pow(9).Mul(symbolic.Int(1000)).Inv().Float(firstPrec)) // the next term is 1/1188n⁹
	return value.Exp(log).Mul(value.Sqrt(x)).Mul(value.RootOfTwoPi()).Float().Mul(x.Float(firstPrec).Pow(n)).Mul(rest)
}

const leastForStirling = 1 << 12

// factorials returns those of some numbers. Beyond the first precision they come from one sweep up to the largest.
func factorials(job *work.Job, needed []int64, prec int) map[int64]symbolic.Float {
	const stretch = 1 << 16 // the factors that one core takes at a time
	table, stops := map[int64]symbolic.Float{}, []int64{0}
	for _, n := range needed {
		if _, known := table[n]; n < leastForStirling || prec > firstPrec {
			stops = append(stops, n)
		} else if !known {
			job.Step(50)
			table[n] = stirling(n)
		}
	}
	for n, top := int64(stretch), slices.Max(stops); n < top; n += stretch {
		stops = append(stops, n)
	}
	slices.Sort(stops)
	stops = slices.Compact(stops)
	products := make([]symbolic.Float, len(stops))
	job.Each(len(stops), func(i int) {
		const chunk = 64
		products[i] = symbolic.Int(1).Float(prec)
		for from := stops[max(i-1, 0)] + 1; from <= stops[i]; from += chunk {
			job.Step(4)
			var whole, next, factor big.Int
			whole.SetInt64(1)
			for n := from; n < from+chunk && n <= stops[i]; n++ {
				whole.Set(next.Mul(&whole, factor.SetInt64(n)))
			}
			products[i] = products[i].Mul(symbolic.FromBig(&whole, big.NewInt(1)).Float(prec))
		}
	})
	for i, n := range stops {
		if i > 0 {
			products[i] = products[i].Mul(products[i-1])
		}
		table[n] = products[i]
	}
	return table
}

func (s stepper) quo(a, b symbolic.Float) symbolic.Float {
	q, _ := a.Quo(b) // no divisor is zero, or near it at this precision
	return q
}

// power returns r to a power of either sign.
func (s stepper) power(r symbolic.Rat, n int64) symbolic.Float {
	if n < 0 {
		r, n = r.Inv(), -n
	}
	return r.Float(s.prec).Pow(n).Mul(symbolic.Int(1).Float(s.prec))
}

func (s stepper) term(counts []int64) symbolic.Float {
	term := symbolic.Int(1).Float(s.prec)
	for i, k := range counts {
		term = term.Mul(s.power(s.weights[i], k)).Mul(s.power(s.pairs[i][i], int64(uint64(k)*uint64(max(k-1, 0))/2)))
		for j, l := range counts[:i] {
			term = term.Mul(s.power(s.pairs[i][j], k*l))
		}
		if !s.alone(i) {
			if term = s.quo(term, s.factorials[k]); s.last(i) {
				term = term.Mul(s.factorials[s.sizes[s.populations[i]]])
			}
		}
	}
	return term
}

// sum goes from term to term by their ratio, which itself changes by a constant factor.
func (s stepper) sum(job *work.Job, r run) symbolic.Float {
	job.Step(50 + int(r.length)*s.prec/64)
	term := s.term(r.counts)
	if r.length == 1 {
		return term
	}
	a, b := r.to, r.from
	ratio := s.weights[a].Quo(s.weights[b]).Float(s.prec)
	for j, k := range r.counts {
		if j == b {
			k-- // the individual that moves
		}
		if k > 0 {
			ratio = ratio.Mul(s.power(s.pairs[a][j].Quo(s.pairs[b][j]), k))
		}
	}
	change := s.pairs[a][a].Mul(s.pairs[b][b]).Quo(s.pairs[a][b].Pow(2)).Float(s.prec)
	sum := term
	for step := range r.length - 1 {
		term = term.Mul(ratio).Mul(symbolic.Frac(r.counts[b]-step, r.counts[a]+step+1).Float(s.prec))
		sum, ratio = sum.Add(term), ratio.Mul(change)
	}
	return sum
}
