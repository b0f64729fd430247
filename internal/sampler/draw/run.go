package draw

import (
	"math"
	"math/bits"
	"slices"

	"github.com/xsdd-go/xsdd/internal/base/work"
	"github.com/xsdd-go/xsdd/internal/sampler/tape"
)

// Run is the draws of one method so far. It can go on to more.
type Run struct {
	program *tape.Program
	method  method
	key     Key
	frame   frame
	points  int // of each replicate
	tallies [Replicates]tally
	seen    []sighting

	// Reach is the logarithm of the probability of coming as near to the points with weight as a search has, in vain; otherwise 0.
	Reach float64
}

func newRun(job *work.Job, p *tape.Program, m method, key Key, points int) *Run {
	r := &Run{program: p, method: m, key: key, frame: frame{unit: 1}}
	for i := range r.tallies {
		r.tallies[i].level = math.Inf(-1)
	}
	if len(p.Outputs) > 0 {
		r.frame = frameOf(job, m, key.And(Replicates))
	}
	r.extend(job, points)
	return r
}

// frameOf takes the median of some draws, so that the deviations of an output that is mostly one value are 0.
func frameOf(job *work.Job, m method, key Key) frame {
	var values, logs []float64
	m.draw(job, key, 0, lanes, func(b Batch) { values, logs = append(values, b.Outputs[0]...), append(logs, b.Log...) })
	if len(logs) == 0 || isDead(slices.Max(logs)) {
		return frame{unit: 1}
	}
	exponentiate(logs, logs)
	var chosen []float64
	for _, i := range resample(make([]int32, lanes), logs, 0.5) {
		chosen = append(chosen, values[i])
	}
	slices.Sort(chosen)
	f := frame{centre: chosen[lanes/2], unit: chosen[lanes-1] - chosen[0]}
	if !(f.unit > 0 && f.unit < math.MaxFloat64) {
		f.unit = max(math.Abs(f.centre), 1e-300)
		if f.centre == 0 {
			f.unit = 1
		}
	}
	return f
}

func (r *Run) extend(job *work.Job, count int) {
	job.Each(Replicates, func(i int) {
		r.method.draw(job, r.key.And(uint64(i)), r.points, count, func(b Batch) { r.tallies[i].add(b, r.frame) })
	})
	r.points += count
}

// Grow draws on towards so many times the points. It stops at each power of two, where they are spread best.
func (r *Run) Grow(job *work.Job, times float64) {
	power := 1 << (bits.Len(uint(r.points)) - 1)
	count, unit := 2*power-r.points, max(lanes, power/4)
	if wanted := (times - 1) * float64(r.points); r.method.interacts() {
		count = r.points
	} else if wanted < float64(count) {
		count = min(count, (int(max(wanted, 0))/unit+1)*unit)
	}
	r.extend(job, count)
}

// Double is Grow as far as it goes.
func (r *Run) Double(job *work.Job) { r.Grow(job, 2) }

// Points returns how many there are, in all the replicates.
func (r *Run) Points() int { return r.points * Replicates }

// Steps returns those that the points have taken, and so the most that Grow would.
func (r *Run) Steps() float64 {
	if r.points >= 1<<31 {
		return math.Inf(1)
	}
	return float64(r.Points()) * r.method.cost() / 1000
}

// Replay visits the points of a replicate again, or as many others like them.
func (r *Run) Replay(job *work.Job, replicate int, visit func(Batch)) {
	r.method.draw(job, r.key.And(uint64(replicate)), 0, r.points, visit)
}

// Fresh visits new points, enough that about so many count.
func (r *Run) Fresh(job *work.Job, key Key, count float64, visit func(Batch)) {
	n := lanes
	for !r.method.interacts() && float64(n) < count && n < r.Points() {
		n *= 2
	}
	if r.method.interacts() {
		n = min(r.points, 8*lanes)
	}
	r.method.draw(job, key, 0, n, visit)
}

// IsDirect reports whether the points are those of the cube itself.
func (r *Run) IsDirect() bool { _, is := r.method.(direct); return is }

// Sums is what a run has found, as means over its points, in units of exp(Level).
type Sums struct {
	Level        float64 // -Inf if no point has weight
	Centre, Unit float64 // an output is Centre + Unit times its deviation
	Mass, Part   Column  // of the weight, and of that times the deviation of the first output
	Interacts    bool    // only the spread of the replicates tells the error
}

// Column is one integral.
type Column struct {
	Means     [Replicates]float64
	Magnitude float64 // the mean of the magnitudes
	Largest   float64 // what the largest point adds to the mean of all
	Unseen    float64 // what points far larger than that seem to add, which only a probe or a search has met
	Count     float64 // the effective number of points
	Carriers  float64 // that of those which make up the variance
}

// Sums returns them.
func (r *Run) Sums() Sums {
	s := Sums{Level: math.Inf(-1), Centre: r.frame.centre, Unit: r.frame.unit, Interacts: r.method.interacts()}
	for _, t := range r.tallies {
		s.Level = max(s.Level, t.level)
	}
	var weights, deviations powers
	for i, t := range r.tallies {
		t = t.at(s.Level)
		s.Mass.Means[i], s.Part.Means[i] = t.mass/float64(r.points), t.part/float64(r.points)
		weights, deviations = weights.plus(t.weights), deviations.plus(t.deviations)
	}
	fill := func(c *Column, p powers, size func(sighting) float64) {
		n := float64(r.Points())
		c.Magnitude, c.Largest, c.Count, c.Carriers = p.first/n, p.top/n, p.count(), p.carriers()
		for _, own := range r.seen {
			if log := size(own) - s.Level; own.isMissed || log > math.Log(2*p.top) {
				c.Unseen += math.Exp(log + own.share)
			}
		}
	}
	fill(&s.Mass, weights, func(own sighting) float64 { return own.weight })
	fill(&s.Part, deviations, func(own sighting) float64 { return own.deviation })
	return s
}

// Spread returns the mean of some replicates, its variance, and their skewness.
func Spread(values *[Replicates]float64) (mean, variance, skewness float64) {
	const n = Replicates
	size := 0.0
	for _, x := range values {
		mean += x / n
	}
	for _, x := range values {
		size = max(size, math.Abs(x-mean))
	}
	if size == 0 {
		return mean, 0, 0
	}
	var second, third float64
	for _, x := range values {
		d := (x - mean) / size
		second, third = second+d*d/n, third+d*d*d/n
	}
	return mean, second * size * size / (n - 1), third / math.Pow(second, 1.5)
}

// scatter returns the variance of a replicate's mass, over the square of the mean magnitude.
func (s Sums) scatter() float64 {
	_, variance, _ := Spread(&s.Mass.Means)
	return variance * Replicates / (s.Mass.Magnitude * s.Mass.Magnitude)
}

// IsSound reports whether enough points count for the spread of the replicates to tell the error of the mass.
func (s Sums) IsSound() bool {
	switch {
	case isDead(s.Level):
		return false
	case s.Interacts:
		return s.scatter() < 0.25 && s.Mass.Unseen < s.Mass.Magnitude/10
	}
	return s.Mass.IsSound()
}

// IsSound reports whether enough points count, and those that only a probe has met do not.
func (c Column) IsSound() bool {
	return c.Count >= 200 && (c.Carriers >= 10 || c.Count >= 1000) && c.Unseen < c.Magnitude/math.Sqrt(c.Count)
}

// stepsTo estimates the further steps to a relative error of the mass.
func (r *Run) stepsTo(aim float64) float64 {
	s := r.Sums()
	if !s.IsSound() {
		return math.Inf(1)
	}
	variance := s.scatter() / Replicates
	if s.Interacts && len(r.program.Outputs) > 0 { // the error of the mass cancels in a mean
		variance = min(variance, 4/s.Mass.Count)
	}
	return r.Steps() * max(0, variance/(aim*aim)-1)
}
