package draw

import (
	"cmp"
	"math"
	"slices"

	"github.com/xsdd-go/xsdd/internal/base/work"
	"github.com/xsdd-go/xsdd/internal/sampler/tape"
)

// witness is a point that a probe or a search has found. It tells a run what its own draws have not met.
type witness struct {
	row    []float64 // its normal deviates; nil if it was not kept
	weight float64   // the logarithm
	output float64   // the first, if there is one
	mass   float64   // the logarithm of what it stands for
}

// sighting is a witness for one run, in logarithms: the weight that it would have there, that times the
// deviation of its output, and what turns either into its part of an integral.
type sighting struct {
	weight, deviation, share float64
	isMissed                 bool // the run does not go there, however large its own weights are
}

func witnessOf(b Batch, i int, row []float64, mass float64) witness {
	w := witness{row: row, weight: b.Log[i], mass: mass}
	if len(b.Outputs) > 0 {
		w.output = b.Outputs[0][i]
	}
	return w
}

// hear adds a witness at which the density of the run's draws has some excess.
func (r *Run) hear(w witness, excess float64, isMissed bool) {
	s := sighting{w.weight - excess, math.Inf(-1), w.mass - w.weight + excess, isMissed}
	if len(r.program.Outputs) > 0 {
		s.deviation = s.weight + r.frame.logDeviation(w.output)
	}
	r.seen = append(r.seen, s)
}

// above returns the witnesses with over twice some weight.
func above(all []witness, weight float64) []witness {
	return slices.DeleteFunc(slices.Clone(all), func(w witness) bool { return w.weight <= weight+math.Ln2 })
}

// chief returns the witnesses with rows that stand for most.
func chief(all []witness) []witness {
	all = slices.DeleteFunc(slices.Clone(all), func(w witness) bool { return w.row == nil })
	slices.SortStableFunc(all, func(a, b witness) int { return cmp.Compare(b.mass, a.mass) })
	return all[:min(len(all), 4*lanes)]
}

// weigh returns the proportions of some witnesses, the logarithm of what they stand for together, and their effective number.
func weigh(all []witness) (weights []float64, mass, count float64) {
	if len(all) == 0 {
		return nil, math.Inf(-1), 0
	}
	for _, w := range all {
		weights = append(weights, w.mass)
	}
	mean, share := exponentiate(weights, weights)
	return weights, mean + math.Log(float64(len(all))), share * float64(len(all))
}

// joined returns a sample of some mass with witnesses of what it lacks, so that a fit covers both.
func (s sample) joined(lacking []witness, mass float64) sample {
	const fewest = 8
	weights, own, count := weigh(lacking)
	n := int(float64(len(s.rows)) * min(1, math.Exp(own-mass)))
	if count < fewest || n == 0 {
		return s
	}
	for _, i := range resample(make([]int32, n), weights, 0.5) {
		s.rows, s.logs = append(s.rows, lacking[i].row), append(s.logs, lacking[i].weight)
	}
	return s
}

// witnesses returns some points of a sample whose mass is known.
func (s sample) witnesses(job *work.Job, p *tape.Program, mass float64) (all []witness) {
	rows, m := thinned(s.rows, min(16, len(s.rows)/lanes)*lanes), p.Machine(lanes)
	defer m.Release()
	for batch := range slices.Chunk(rows, lanes) {
		spend(job, lanes, pointCost(p))
		m.Run(fromDeviates(slices.Concat(batch...), len(p.Labels)))
		for i, row := range batch {
			if !isDead(m.Log[i]) {
				all = append(all, witnessOf(batchOf(m), i, row, mass-math.Log(float64(len(rows)))))
			}
		}
	}
	return all
}

// mass returns the logarithm of the mean magnitude of the weight.
func (s Sums) mass() float64 { return s.Level + math.Log(s.Mass.Magnitude) }

// confront tells a run whose points interact about the witnesses that are beyond some direct draws, if both together show that it falls short.
func (r *Run) confront(direct Sums, beyond []witness) {
	const sigmas = 3
	s := r.Sums()
	_, mass, count := weigh(beyond)
	least := func(mass, count float64) float64 { return math.Exp(mass-s.mass()) * max(0, 1-sigmas/math.Sqrt(count)) }
	largest := direct.Mass.Largest / direct.Mass.Magnitude
	shown := least(direct.mass(), 1/(direct.scatter()/Replicates+largest*largest)) + least(mass, count)
	if len(r.seen) == 0 && shown > 1+sigmas*math.Sqrt(s.scatter()/Replicates) {
		for _, w := range beyond {
			r.hear(w, 0, true)
		}
	}
}
