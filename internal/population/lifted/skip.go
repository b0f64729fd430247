package lifted

import (
	"container/heap"
	"math"
	"slices"

	"github.com/xsdd-go/xsdd/internal/base/work"
	"github.com/xsdd-go/xsdd/symbolic"
)

// maxRun is the most terms that are stepped through from one computed directly.
const maxRun = 256

// run is terms that differ by moving individuals, one at a time, from a population's last cell to another.
type run struct {
	counts   []int64 // of the first term
	to, from int
	length   int64
}

// block is a box of counts. Those of the last cells follow from the others.
type block struct {
	lo, hi []int64
	bound  float64 // on the logarithm of the magnitude of its terms
}

type blocks []block

func (b blocks) Len() int           { return len(b) }
func (b blocks) Less(i, j int) bool { return b[i].bound > b[j].bound }
func (b blocks) Swap(i, j int)      { b[i], b[j] = b[j], b[i] }
func (b *blocks) Push(x any)        { *b = append(*b, x.(block)) }

func (b *blocks) Pop() any {
	last := (*b)[len(*b)-1]
	*b = (*b)[:len(*b)-1]
	return last
}

// survey finds the terms of a sum that matter, by branch and bound on their logarithms in float64.
type survey struct {
	counting[symbolic.Rat]
	logWeights []float64
	logPairs   [][]float64 // 0 for a pair of weight zero, whose powers are at most 1
}

func logAbs(r symbolic.Rat) float64 {
	if r.IsZero() {
		return 0
	}
	frac, exp := r.Float(0).Frexp()
	return math.Log(math.Abs(frac)) + float64(exp)*math.Ln2
}

func logFactorial(n int64) float64 {
	log, _ := math.Lgamma(float64(n) + 1)
	return log
}

func newSurvey(c counting[symbolic.Rat]) survey {
	s := survey{counting: c, logPairs: make([][]float64, len(c.pairs))}
	for i, w := range c.weights {
		s.logWeights = append(s.logWeights, logAbs(w))
		for _, r := range c.pairs[i] {
			s.logPairs[i] = append(s.logPairs[i], logAbs(r))
		}
	}
	return s
}

// runs returns the terms that may be within a factor 2^-prec of the largest,
// and the logarithm of a bound on the sum of the others.
func (s survey) runs(job *work.Job, prec int) (runs []run, rest float64) {
	whole := block{lo: make([]int64, len(s.weights)), hi: make([]int64, len(s.weights))}
	for i, p := range s.populations {
		whole.hi[i] = s.sizes[p]
	}
	var queue blocks
	offer := func(b block) {
		if job.Step(len(b.lo)); s.complete(b) {
			b.bound, _ = s.bound(b)
			heap.Push(&queue, b)
		}
	}
	offer(whole)
	largest, spread := math.Inf(-1), math.Log(s.terms())
	for len(queue) > 0 && queue[0].bound+spread > largest-float64(prec)*math.Ln2 {
		b := heap.Pop(&queue).(block)
		widest, open := 0, 0
		for i := range b.lo {
			if !s.last(i) && b.hi[i] > b.lo[i] {
				if open++; open == 1 || b.hi[i]-b.lo[i] > b.hi[widest]-b.lo[widest] {
					widest = i
				}
			}
		}
		if open == 0 && !s.isInside(b) {
			continue
		} else if r, ok := s.asRun(b, widest, open); ok {
			_, least := s.bound(block{lo: r.counts, hi: r.counts})
			runs, largest = append(runs, r), max(largest, least)
			continue
		}
		widest = s.nextSplit(b, widest, open)
		lower, upper := block{lo: slices.Clone(b.lo), hi: slices.Clone(b.hi)}, b
		lower.hi[widest] = (b.lo[widest] + b.hi[widest]) / 2
		upper.lo[widest] = lower.hi[widest] + 1
		offer(lower)
		offer(upper)
	}
	if len(queue) == 0 {
		return runs, math.Inf(-1)
	}
	return runs, queue[0].bound + spread
}

// nextSplit keeps a short side whole while others are open, so that it ends up as a run.
func (s survey) nextSplit(b block, widest, open int) int {
	if open > 1 && b.hi[widest]-b.lo[widest] < maxRun {
		for i := range b.lo {
			if !s.last(i) && b.hi[i] > b.lo[i] && i != widest {
				return i
			}
		}
	}
	return widest
}

// complete sets the counts of the last cells, trims the others to them, and reports whether b may hold a term that is not zero.
func (s survey) complete(b block) bool {
	if !s.narrow(b) {
		return false
	}
	first := 0
	var least, most int64
	for i, p := range s.populations {
		if !s.last(i) {
			least, most = least+b.lo[i], most+b.hi[i]
			continue
		}
		if b.lo[i], b.hi[i] = max(0, s.sizes[p]-most), s.sizes[p]-least; b.hi[i] < 0 {
			return false
		}
		for j := first; j < i; j++ {
			b.hi[j] = min(b.hi[j], b.lo[j]+b.hi[i])
		}
		first, least, most = i+1, 0, 0
	}
	return !s.meetsZero(b.lo)
}

// span returns the least and the greatest value of count j in b, with what each individual adds by leaving the last cell for another.
func (s survey) span(b block, j int) (lo, hi int64, slopes []int64) {
	slopes = make([]int64, len(s.tallies))
	var last int64
	for i, own := range slices.Backward(s.tallies) {
		if s.last(i) {
			last = own[j]
			lo, hi = lo+last*s.sizes[s.populations[i]], hi+last*s.sizes[s.populations[i]]
			continue
		}
		slopes[i] = own[j] - last
		lo, hi = lo+min(slopes[i]*b.lo[i], slopes[i]*b.hi[i]), hi+max(slopes[i]*b.lo[i], slopes[i]*b.hi[i])
	}
	return lo, hi, slopes
}

// narrow trims b towards the window, and reports whether the two may meet.
func (s survey) narrow(b block) bool {
	const rounds = 4
	for round := 0; s.window != everything; round++ {
		changed := false
		for j := range maxCounts {
			lo, hi, slopes := s.span(b, j)
			if hi < s.window.lo[j] || lo > s.window.hi[j] {
				return false
			}
			for i, slope := range slopes {
				if slope == 0 || round == rounds {
					continue
				}
				up, down := min(s.window.hi[j], hi)-lo, hi-max(s.window.lo[j], lo) // how far the count may rise from lo, and fall from hi
				if slope < 0 {
					slope, up, down = -slope, down, up
				}
				from, to := max(b.lo[i], b.hi[i]-down/slope), min(b.hi[i], b.lo[i]+up/slope)
				if from > to {
					return false
				}
				b.lo[i], b.hi[i], changed = from, to, changed || from != b.lo[i] || to != b.hi[i]
			}
		}
		if !changed {
			break
		}
	}
	return true
}

// isInside reports whether all the terms of b lie in the window.
func (s survey) isInside(b block) bool {
	for j := range maxCounts {
		if lo, hi, _ := s.span(b, j); lo < s.window.lo[j] || hi > s.window.hi[j] {
			return false
		}
	}
	return true
}

// meetsZero reports whether the term of some counts has a pair of weight zero.
func (s survey) meetsZero(counts []int64) bool {
	for i, row := range s.pairs {
		for j, r := range row {
			if r.IsZero() && counts[i] > 0 && counts[j] > 0 && (i != j || counts[i] > 1) {
				return true
			}
		}
	}
	return false
}

// asRun returns b as a run, if at most one count is open and no term on the way is zero.
func (s survey) asRun(b block, to, open int) (run, bool) {
	r := run{counts: slices.Clone(b.lo), to: to, from: to, length: 1}
	if open == 0 {
		return r, true
	}
	for !s.last(r.from) {
		r.from++
	}
	r.length, r.counts[r.from] = b.hi[to]-b.lo[to]+1, b.hi[r.from]
	atLeastTwo := slices.Clone(b.hi) // the ratio divides by the pairs within both cells
	atLeastTwo[r.to], atLeastTwo[r.from] = 2, 2
	return r, open == 1 && r.length <= maxRun && !s.meetsZero(atLeastTwo) && s.isInside(b)
}

// bound returns an upper bound on the logarithms of a block, and a lower one on that of its middle.
// The logarithm is a quadratic less the log-factorials, which lie above their tangents.
func (s survey) bound(b block) (upper, lower float64) {
	n := len(b.lo)
	middle, radius, slope, lastOf := make([]float64, n), make([]float64, n), make([]float64, n), make([]int, n)
	log, noise := 0.0, 0.0
	add := func(x float64) { log, noise = log+x, noise+math.Abs(x) }
	placed, first := 0.0, 0
	for i, p := range s.populations {
		if !s.last(i) {
			middle[i], radius[i] = float64(b.lo[i]+b.hi[i])/2, float64(b.hi[i]-b.lo[i])/2
			placed += middle[i]
			continue
		}
		middle[i], placed = float64(s.sizes[p])-placed, 0
		for add(logFactorial(s.sizes[p])); first <= i; first++ {
			lastOf[first] = i
		}
	}
	for i, k := range middle {
		at := int64(max(k, 0))
		tangent := math.Log(float64(at) + 1)
		add(-logFactorial(at))
		add(k*s.logWeights[i] - (k-float64(at))*tangent)
		add(-k * s.logPairs[i][i] / 2)
		slope[i] = s.logWeights[i] - tangent - s.logPairs[i][i]/2
		for j, l := range middle {
			add(k * l * s.logPairs[i][j] / 2)
			slope[i] += l * s.logPairs[i][j]
		}
	}
	upper = log
	for i, r := range radius {
		upper += r * math.Abs(slope[i]-slope[lastOf[i]])
		for j, q := range radius {
			curvature := s.logPairs[i][j] - s.logPairs[i][lastOf[j]] - s.logPairs[lastOf[i]][j] + s.logPairs[lastOf[i]][lastOf[j]]
			upper += r * q * math.Abs(curvature) / 2
		}
	}
	noise = 1e-13*(noise+math.Abs(upper-log)) + 1e-9
	return upper + noise, log - noise
}
