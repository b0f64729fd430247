package draw

import (
	"math"
	"slices"

	"github.com/xsdd-go/xsdd/internal/sampler/tape"
)

// stepped multiplies the density of some coordinates by a step function each. That suits a Boolean, a count or a cut.
type stepped []steppedAxis

type steppedAxis struct {
	coordinate int
	cuts       []float64 // between the steps, as deviates
	from, to   []float64 // the probability below each step and after the last: the standard one, and its own
	log        []float64 // of each factor
}

func cdf(z float64) float64 { return math.Erfc(-z/math.Sqrt2) / 2 }

func (s stepped) bend(z []float64, _ float64) {
	for _, a := range s {
		u, k := cdf(z[a.coordinate]), 0
		for k < len(a.cuts) && a.to[k+1] <= u {
			k++
		}
		u = a.from[k] + (u-a.to[k])/(a.to[k+1]-a.to[k])*(a.from[k+1]-a.from[k])
		z[a.coordinate] = tape.NormalOf(tape.TailOf(max(u, 1e-300), max(1-u, 1e-16)))
	}
}

func (s stepped) excess(z, _ []float64) (log float64) {
	for _, a := range s {
		k, _ := slices.BinarySearch(a.cuts, z[a.coordinate])
		log += a.log[k]
	}
	return log
}

// fitSteps finds the places at which the density of some points, which count as so many independent ones, jumps significantly.
func fitSteps(points [][]float64, count float64) (s stepped) {
	const kept = 0.003 // of the standard density, in every step
	column, n := make([]float64, len(points)), float64(len(points))
	for i := range points[0] {
		for k, z := range points {
			column[k] = cdf(z[i])
		}
		slices.Sort(column)
		ends := slices.Concat([]float64{0}, jumpsOf(column, 0, 1, 8*n/count, 4), []float64{1})
		if len(ends) == 2 {
			continue
		}
		steps := make([]step, len(ends)-1)
		for k := range steps {
			first, _ := slices.BinarySearch(column, ends[k])
			last, _ := slices.BinarySearch(column, ends[k+1])
			if k == len(steps)-1 {
				last = len(column)
			}
			share := (float64(last-first) + n/count) / (n + n/count*float64(len(steps)))
			steps[k] = step{ends[k], ends[k+1], kept + (1-kept)*share/(ends[k+1]-ends[k])}
		}
		s = append(s, newSteppedAxis(i, skirted(steps)))
	}
	return s
}

// step is a factor on an interval of a uniform coordinate.
type step struct{ lo, hi, factor float64 }

// skirted returns the steps with two lesser ones at the foot of each cliff. A cliff that was fitted to
// points lies a little short of the true one, and draws would all but never meet the sliver between.
func skirted(steps []step) (all []step) {
	for k, own := range steps {
		var after []step
		for _, skirt := range [...]struct{ length, factor float64 }{{1.0 / 8, 1.0 / 8}, {1.0 / 2, 1.0 / 128}} {
			if left := steps[max(k-1, 0)]; left.factor*skirt.factor > 2*own.factor {
				end := own.lo + min(skirt.length*(left.hi-left.lo), (own.hi-own.lo)/2)
				all, own.lo = append(all, step{own.lo, end, left.factor * skirt.factor}), end
			}
			if right := steps[min(k+1, len(steps)-1)]; right.factor*skirt.factor > 2*own.factor {
				end := own.hi - min(skirt.length*(right.hi-right.lo), (own.hi-own.lo)/2)
				after, own.hi = slices.Insert(after, 0, step{end, own.hi, right.factor * skirt.factor}), end
			}
		}
		all = append(append(all, own), after...)
	}
	return all
}

func newSteppedAxis(coordinate int, steps []step) steppedAxis {
	a, total := steppedAxis{coordinate: coordinate, from: []float64{0}, to: []float64{0}}, 0.0
	for k, s := range steps {
		total += s.factor * (s.hi - s.lo)
		if a.from, a.to = append(a.from, s.hi), append(a.to, total); k > 0 {
			a.cuts = append(a.cuts, tape.NormalOf(tape.TailOf(s.lo, 1-s.lo)))
		}
	}
	for k, s := range steps {
		a.to[k+1], a.log = a.to[k+1]/total, append(a.log, math.Log(s.factor/total))
	}
	return a
}

// jumpsOf splits an interval of rising uniform coordinates where that gains at least so much in their logarithmic likelihood, so many levels deep.
func jumpsOf(column []float64, lo, hi, least float64, depth int) []float64 {
	const stride, margin = 4, 1e-9
	best, at, n := -1, 0.0, float64(len(column))
	gain := func(count, length float64) float64 {
		if count == 0 {
			return 0
		}
		return count * math.Log(count/n*(hi-lo)/length)
	}
	try := func(k int, u float64) {
		if own := gain(float64(k), u-lo) + gain(n-float64(k), hi-u); own > least && lo+margin < u && u < hi-margin {
			best, at, least = k, u, own
		}
	}
	if depth == 0 || len(column) < 2*stride {
		return nil
	}
	before, last := least, len(column)-1
	try(0, column[0]-(column[stride]-column[0]))
	try(len(column), column[last]+(column[last]-column[last-stride]))
	for k := stride; k+stride <= len(column); k += stride {
		if column[k-1] < column[k] {
			try(k, column[k-1]+(column[k]-column[k-1])/2)
		}
	}
	if best < 0 {
		return nil
	}
	return slices.Concat(jumpsOf(column[:best], lo, at, before, depth-1), []float64{at}, jumpsOf(column[best:], at, hi, before, depth-1))
}
