package series

import (
	"errors"
	"math"
	"slices"

	"github.com/xsdd-go/xsdd/internal/base/work"
)

// ErrTooMany abandons a sum that cannot pass over enough of its terms.
var ErrTooMany = errors.New("too many values of an integer have to be taken one by one")

// Series is a sum to be taken.
type Series struct {
	Outline
	From, To int64 // both count; either may be ±Limit
	Term     func(n int64) Number
	// Depth is the logarithm of how many times smaller than the greatest term a stretch must be, to be left to the error.
	Depth float64
	// MaxTerms is how many terms it may look at.
	MaxTerms int64
	// Visit, unless it is nil, sees each term that is not left to the error, in no order.
	Visit func(n int64, x Number)
}

// summation works on blocks of as many terms as the grain says.
type summation struct {
	job             *work.Job
	f               func(n int64) Number
	from, to, grain int64
	visit           func(n int64, x Number)
	left            int64 // terms that it may still look at
	isSmooth        bool
	depth, top      float64 // in bits
	total           Total
}

// sample is a block that has been added already.
type sample struct {
	at     int64
	x      Number
	height float64
}

// Sum returns the sum.
func (s Series) Sum(job *work.Job) Number {
	const short = 48
	sum := summation{
		job: job, f: s.Term, from: s.From, to: s.To, grain: max(s.Grain, 1), visit: s.Visit, left: s.MaxTerms,
		isSmooth: !s.Jagged && s.Visit == nil, depth: s.Depth*math.Log2E + 4, top: math.Inf(-1),
	}
	switch count := s.To - s.From + 1; {
	case count > s.MaxTerms && s.Grain >= Irregular:
		work.Abandon(ErrTooMany)
	case count <= short*sum.grain:
		sum.grain = 1
		sum.between(s.From-1, s.To+1)
	default:
		sum.search(s.Marks)
	}
	return sum.total.Number()
}

func (s *summation) block(j int64) Number {
	if s.grain == 1 {
		if j < s.from || j > s.to {
			return Number{}
		}
		return s.term(j)
	}
	var total Total
	for n := max(j*s.grain, s.from); n < (j+1)*s.grain && n <= s.to; n++ {
		total.Add(s.term(n))
	}
	return total.Number()
}

func (s *summation) term(n int64) Number {
	if s.left--; s.left&63 == 0 {
		if s.job.Step(8); s.left == 0 {
			work.Abandon(ErrTooMany)
		}
	}
	x := s.f(n)
	if s.visit != nil && !x.IsZero() {
		s.visit(n, x)
	}
	return x
}

// take adds a block.
func (s *summation) take(j int64) sample {
	x := s.block(j)
	own := sample{j, x, x.height()}
	s.total.Add(x)
	s.top = max(s.top, own.height)
	return own
}

// between adds the blocks strictly between two.
func (s *summation) between(a, b int64) {
	for j := a + 1; j < b; j++ {
		s.total.Add(s.block(j))
	}
}

func (s *summation) search(marks []int64) {
	first, last := FloorDiv(s.from, s.grain), FloorDiv(s.to, s.grain)
	var places []int64
	for _, n := range append(slices.Clip(marks), s.from, s.to) {
		if j := FloorDiv(n, s.grain); max(n, -n) < Limit {
			places = append(places, j-1, j, j+1)
		}
	}
	if places = slices.DeleteFunc(places, func(j int64) bool { return j < first || j > last }); len(places) == 0 {
		places = []int64{0, 1}
	}
	slices.Sort(places)
	samples := make([]sample, 0, len(places)+32)
	for _, j := range slices.Compact(places) {
		samples = append(samples, s.take(j))
	}
	var endless [2]bool
	if s.from <= -Limit {
		slices.Reverse(samples)
		samples, endless[0] = s.gallop(samples, -1)
		slices.Reverse(samples)
	}
	if s.to >= Limit {
		samples, endless[1] = s.gallop(samples, 1)
	}
	if s.total.sum.IsInfinite() {
		return
	}
	samples = s.climb(samples)
	for i := range len(samples) - 1 {
		slopes := [2]float64{math.Inf(1), math.Inf(-1)}
		if i > 0 {
			slopes[0] = slope(samples[i-1], samples[i])
		}
		if i+2 < len(samples) {
			slopes[1] = slope(samples[i+1], samples[i+2])
		}
		s.stretch(samples[i], samples[i+1], slopes)
	}
	if n := len(samples); endless[1] {
		s.powerTail(samples[n-3], samples[n-2], samples[n-1])
	}
	if endless[0] {
		s.powerTail(samples[2], samples[1], samples[0])
	}
}

// gallop doubles its way out to one side until the terms are negligible, and reports if they never are. One alone may be a root.
func (s *summation) gallop(samples []sample, side int64) (_ []sample, endless bool) {
	const margin = 8 // in bits, for what lies beyond
	start, wasNegligible := samples[len(samples)-1].at, false
	for step := int64(8); step < Limit/s.grain && !s.total.sum.IsInfinite(); step *= 2 {
		before, own := samples[len(samples)-1], s.take(start+side*step)
		samples = append(samples, own)
		if own.x.IsZero() && before.x.IsZero() && (step > 1<<12 || !math.IsInf(s.top, -1)) {
			return samples, false
		}
		falls := own.height < before.height-1.05 || own.x.underflows()
		isNegligible := own.height+math.Log2(float64(step))+margin < s.top-s.depth
		if falls && isNegligible && wasNegligible {
			s.total.Add(own.x.Times(Scaled(float64(step), 0, margin)).Bounding())
			return samples, false
		}
		wasNegligible = isNegligible
	}
	return samples, true
}

// powerTail adds what lies beyond the last of three samples that are far out, each twice as far as the one before.
func (s *summation) powerTail(a, b, c sample) {
	power := b.height - c.height
	if doubt := math.Abs(power-(a.height-b.height)) + 1e-12; power > 1+64*doubt {
		s.total.Add(c.x.Times(Scaled(2*math.Abs(float64(c.at-b.at))/(power-1), 64*doubt/(power-1), 0)))
	} else if !c.x.IsZero() {
		s.total.Add(Infinite)
	}
}

func slope(a, b sample) float64 {
	if a.height == b.height {
		return 0
	}
	return (b.height - a.height) / float64(b.at-a.at)
}

// climb halves the stretches beside the highest sample, until that is about the top.
func (s *summation) climb(samples []sample) []sample {
	const near, fall = 8, 8
	for !math.IsInf(s.top, 0) {
		i, taken := slices.IndexFunc(samples, func(x sample) bool { return x.height == s.top }), false
		top := samples[i]
		for _, k := range []int{i + 1, i - 1} {
			if k >= 0 && k < len(samples) && max(samples[k].at-top.at, top.at-samples[k].at) > near && samples[k].height < top.height-fall {
				samples, taken = slices.Insert(samples, max(i, k), s.take(top.at+(samples[k].at-top.at)/2)), true
			}
		}
		if !taken {
			break
		}
	}
	return samples
}

// ceiling bounds the heights between two samples, given the slopes just outside them. A hump is taken to be concave.
func ceiling(a, b sample, slopes [2]float64) float64 {
	length, bound := float64(b.at-a.at), math.Inf(1)
	if rises, falls := slopes[0] > 0, slopes[1] < 0; !rises && b.height <= a.height || !falls && a.height <= b.height {
		return max(a.height, b.height)
	}
	if slopes[0] > 0 {
		bound = a.height + slopes[0]*length
	}
	if slopes[1] < 0 {
		bound = min(bound, b.height-slopes[1]*length)
	}
	if math.IsNaN(bound) {
		return math.Inf(1)
	}
	return max(bound, a.height, b.height)
}

// stretch adds the blocks between two samples.
func (s *summation) stretch(a, b sample, slopes [2]float64) {
	const short, gentle = 12, 12
	length := b.at - a.at
	if length <= 1 || a.x.IsZero() && b.x.IsZero() && length > short {
		return
	}
	bound := ceiling(a, b, slopes) + math.Log2(float64(length))
	switch {
	case bound < s.top-s.depth && !math.IsInf(bound, 0):
		s.total.Add(Scaled(2, 0, int64(bound)).Bounding())
		return
	case length <= short || length < 4*nodes && min(a.height, b.height) > s.top-s.depth:
		s.between(a.at, b.at)
		return
	case s.isSmooth && length >= 4*nodes && length%nodes == 0 && math.Abs(a.height-b.height) < gentle && s.extrapolate(a, b):
		return
	}
	half := length / 2
	if length >= 8*nodes {
		half -= half % nodes
	}
	middle := s.take(a.at + half)
	left, right := slope(a, middle), slope(middle, b)
	if a.height >= b.height { // the higher side first, since it may raise the top
		s.stretch(a, middle, [2]float64{slopes[0], right})
	}
	if s.stretch(middle, b, [2]float64{left, slopes[1]}); a.height < b.height {
		s.stretch(a, middle, [2]float64{slopes[0], right})
	}
}
