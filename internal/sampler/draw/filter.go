package draw

import (
	"math"
	"slices"

	"github.com/xsdd-go/xsdd/internal/base/work"
	"github.com/xsdd-go/xsdd/internal/sampler/tape"
)

// filter is a particle filter. Whenever the weights of a replicate have drifted apart, its points go on from the heavy ones.
type filter struct{ *tape.Program }

func (f filter) cost() float64 { return float64(f.Cost + f.Stages*(12+f.Registers/4)) }

func (filter) interacts() bool { return true }

// largest returns the most points that may go together, for the sake of memory.
func (f filter) largest() int {
	size := 1 << 16
	for size > lanes && size*(2*f.Registers+2*len(f.Outputs)+f.Stages/2) > 1<<24 {
		size /= 2
	}
	return size
}

func (f filter) draw(job *work.Job, key Key, after, count int, visit func(Batch)) {
	size := min(count, f.largest())
	m, weights, ancestors := f.Machine(size), make([]float64, size), make([]int32, size)
	for start := after; start < after+count; start += size {
		own := key.And(uint64(start))
		random := own.And(math.MaxUint32).random()
		m.Resample = func() []int32 {
			spend(job, size, f.cost()/float64(f.Stages))
			level, share := exponentiate(weights, m.Log)
			if isDead(level) || share > 0.5 {
				return nil
			}
			for i := range m.Log {
				m.Log[i] = level
			}
			return resample(ancestors, weights, random.Float64())
		}
		m.Run(randomly(own))
		visit(wholeBatchOf(m))
	}
}

// exponentiate sets weights in proportion to the exponentials of logs. It returns the logarithm of the mean of
// those, and the effective sample size as a share of their number.
func exponentiate(weights, logs []float64) (level, share float64) {
	top, sum, squares := slices.Max(logs), 0.0, 0.0
	if isDead(top) {
		return top, 0
	}
	for i, log := range logs {
		w := math.Exp(log - top)
		weights[i], sum, squares = w, sum+w, squares+w*w
	}
	n := float64(len(logs))
	return top + math.Log(sum/n), sum * sum / squares / n
}

// resample chooses indexes in proportion to weights, at even steps from a random start.
func resample(chosen []int32, weights []float64, start float64) []int32 {
	total, last := 0.0, 0
	for i, w := range weights {
		if total += w; w > 0 {
			last = i
		}
	}
	k, below := 0, weights[0]
	for i := range chosen {
		for level := (float64(i) + start) * total / float64(len(chosen)); below <= level && k < last; below += weights[k] {
			k++
		}
		chosen[i] = int32(k)
	}
	return chosen
}
