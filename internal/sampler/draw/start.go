package draw

import (
	"math"
	"slices"

	"github.com/xsdd-go/xsdd/internal/base/work"
	"github.com/xsdd-go/xsdd/internal/sampler/tape"
)

// Task is an integral to be estimated.
type Task struct {
	Program *tape.Program
	Guided  func() *tape.Program // the same, with the gap to the points with weight as a last output
	Key     Key
	Aim     float64 // the relative error that is wanted
	Budget  float64 // the steps that the search for a method may take
}

// fewWasted is the number of draws for each that counts, up to which no method would beat the direct one by much.
const fewWasted = 16

// Start returns the first draws of the method that seems quickest. If none gives a sound error, it is the one that came nearest.
func (t Task) Start(job *work.Job) *Run {
	best, probed := t.direct(job)
	s := best.Sums()
	if len(t.Program.Labels) == 0 || s.IsSound() && min(s.Mass.Count, fewWasted*s.Mass.Carriers)*fewWasted > float64(best.Points()) {
		return best
	}
	const usualLevels = 12
	searchSteps := 2 * usualLevels * scouts * sweeps * kinds * pointCost(t.Program) / 1000
	for !s.IsSound() && s.Mass.Count >= 25 && 2*best.Steps() < min(searchSteps/2, t.Budget) {
		best.Double(job)
		s = best.Sums()
	}
	beyond := above(probed, s.Level)
	consider := func(r *Run) {
		if r != nil && r.method.interacts() && len(beyond) > 0 {
			r.confront(s, beyond)
		}
		if r != nil && (r.stepsTo(t.Aim) < best.stepsTo(t.Aim) || !best.Sums().IsSound() && r.merit() > best.merit()) {
			best = r
		}
	}
	if best.stepsTo(t.Aim) > best.Steps() && t.Program.Stages > 2 {
		steps := t.Budget
		if 4*searchSteps < t.Budget {
			steps = searchSteps
		}
		consider(t.filter(job, steps))
	}
	if best.stepsTo(t.Aim) > 4*searchSteps && 2*searchSteps < t.Budget {
		r, reach := t.searched(job, int(usualLevels*t.Budget/2/searchSteps), chief(beyond))
		best.Reach = reach
		consider(r)
	}
	return best
}

// merit ranks runs that are not sound.
func (r *Run) merit() float64 {
	switch s := r.Sums(); {
	case isDead(s.Level):
		return 0
	case s.Interacts:
		return Replicates / (1 + s.scatter() + Replicates*s.Mass.Unseen/s.Mass.Magnitude)
	default:
		return min(Replicates, s.Mass.Count/(1+s.Mass.Unseen/s.Mass.Magnitude))
	}
}

// direct also probes, unless the ranges of the weight and of the output leave no room for a surprise.
func (t Task) direct(job *work.Job) (r *Run, probed []witness) {
	const room = 64
	p := t.Program
	r = newRun(job, p, direct{p}, t.Key.And(0), lanes)
	s := r.Sums()
	if isDead(s.Level) || len(p.Labels) == 0 {
		return r, nil
	}
	most := p.Ceiling - s.Level
	if len(p.Outputs) > 0 {
		most += math.Log(max(1, (p.Outputs[0].Hi-p.Outputs[0].Lo)/s.Unit))
	}
	if most > math.Log(room) {
		probed = probe(job, p, t.Key.And(1), s.Level)
	}
	for _, w := range probed {
		r.hear(w, 0, false)
	}
	if math.IsInf(most, 1) {
		checkTails(job, p, r.frame, t.Key.And(2), s.mass())
	}
	return r, probed
}

// filter grows its populations until their masses agree, or they cease to come nearer, or so many steps are spent.
func (t Task) filter(job *work.Job, steps float64) (r *Run) {
	f, before := filter{t.Program}, math.Inf(1)
	for size, spent := lanes, 0.0; size <= f.largest(); {
		if spent += float64(size) * Replicates * f.cost() / 1000; spent > steps {
			break
		}
		r = newRun(job, t.Program, f, t.Key.And(3).And(uint64(size)), size)
		s, logs := r.Sums(), [Replicates]float64{}
		for i, mass := range s.Mass.Means {
			logs[i] = math.Log(math.Abs(mass))
		}
		_, variance, _ := Spread(&logs)
		if variance *= Replicates; s.IsSound() || !(variance < before/1.5) || variance*float64(size) > float64(f.largest()) {
			break
		}
		before, size = variance, 2*size
		for float64(size) < 5*variance*float64(r.points) && size < min(8*r.points, f.largest()) {
			size *= 2
		}
	}
	return r
}

// searched sends two populations to the points with weight. It returns a run from a tilt towards them, or else one
// that goes their way again. If they do not arrive, it returns how near they came.
func (t Task) searched(job *work.Job, maxLevels int, probed []witness) (r *Run, reach float64) {
	guided := t.Guided()
	guided.Calibrate(4*lanes, randomly(t.Key.And(4)))
	var ways [2][]level
	var found [2]*population
	job.Each(2, func(i int) { ways[i], found[i] = search(job, guided, t.Key.And(5).And(uint64(i)), maxLevels) })
	if ways[0] == nil {
		ways[0], ways[1], found[0], found[1] = ways[1], ways[0], found[1], found[0]
	}
	if ways[0] == nil {
		return nil, max(found[0].mass, found[1].mass)
	} else if ways[1] == nil {
		ways[1], found[1] = ways[0], found[0].twin(t.Key.And(9))
	}
	var samples [2]sample
	job.Each(2, func(i int) {
		width := len(t.Program.Labels)
		samples[i].rows, samples[i].logs = found[i].roam(&ways[i][len(ways[i])-1], max(2, min(12, width/4, 2048/width)), width)
	})
	if t.restsOnRounding(thinned(slices.Concat(samples[0].rows, samples[1].rows), lanes)) {
		return nil, max(found[0].mass, found[1].mass)
	}
	// A search may pass by a small region of great weight.
	lacking := above(probed, slices.Max(slices.Concat(samples[0].logs, samples[1].logs)))
	_, lacked, _ := weigh(lacking)
	reached := sample{rows: slices.Concat(samples[0].rows, samples[1].rows)}
	for i := range samples {
		samples[i] = samples[i].joined(lacking, found[i].mass)
	}
	split := splitting{guided, ways[0]}
	splitWork := 3 * float64(len(split.levels)) * split.cost() // a level adds about that to the relative variance of a point
	if lacked > found[0].mass+math.Log(t.Aim) {
		splitWork = math.Inf(1)
	}
	if best, waste := bestTilt(job, t.Program, t.Key.And(6), samples, t.Budget/6); best.program != nil && waste*best.cost() < splitWork && 400*waste*best.cost()/1000 < t.Budget/3 {
		r = newRun(job, t.Program, best, t.Key.And(7), lanes)
		spare := make([]float64, len(t.Program.Labels))
		for _, w := range slices.Concat(probed, reached.witnesses(job, t.Program, r.Sums().mass())) {
			r.hear(w, best.excess(w.row, spare), false)
		}
		for (float64(r.Points()) < 400*waste || !r.Sums().IsSound()) && 2*r.Steps() < t.Budget/3 {
			r.Double(job)
		}
		if r.Sums().IsSound() {
			return r, 0
		}
	}
	for size := lanes; float64(2*size)*Replicates*split.cost()/1000 < t.Budget && size <= 8*lanes; size *= 2 {
		own := newRun(job, t.Program, split, t.Key.And(8).And(uint64(size)), size)
		for _, w := range lacking {
			own.hear(w, 0, true)
		}
		if r == nil || own.merit() > r.merit() || own.Sums().IsSound() {
			r = own
		}
		if own.Sums().IsSound() {
			break
		}
	}
	return r, 0
}

// restsOnRounding reports whether many of the points that a search has found owe their
// weight to it. They then lie on the margin of a region that is empty, or thinner still.
func (t Task) restsOnRounding(rows [][]float64) bool {
	return 4*t.Program.Doubtful(len(rows), fromDeviates(slices.Concat(rows...), len(t.Program.Labels))) > len(rows)
}
