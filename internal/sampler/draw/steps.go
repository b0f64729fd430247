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
		a := steppedAxis{coordinate: i, from: slices.Concat([]float64{0}, jumpsOf(column, 0, 1, 8*n/count, 4), []float64{1})}
		if len(a.from) == 2 {
			continue
		}
		for k, u := range a.from {
			below, _ := slices.BinarySearch(column, u)
			if k == len(a.from)-1 {
				below = len(column)
			}
			if a.to = append(a.to, kept*u+(1-kept)*(float64(below)+n/count*float64(k))/(n+n/count*float64(len(a.from)-1))); k > 0 {
				a.log = append(a.log, math.Log((a.to[k]-a.to[k-1])/(u-a.from[k-1])))
				a.cuts = append(a.cuts, tape.NormalOf(tape.TailOf(u, 1-u)))
			}
		}
		a.cuts = a.cuts[:len(a.cuts)-1]
		s = append(s, a)
	}
	return s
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
