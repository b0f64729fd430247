package draw

import (
	"math"
	"slices"

	"github.com/xsdd-go/xsdd/internal/base/work"
	"github.com/xsdd-go/xsdd/internal/sampler/tape"
)

// tilt is importance sampling from a mixture of proposals, by randomised quasi-Monte Carlo.
type tilt struct {
	program   *tape.Program
	proposals []proposal
	shares    []float64
}

// guards are in every mixture. They bound the weights, and reach what a fit has missed.
var guards = tilt{proposals: []proposal{widened(1), widened(2), widened(5), jump{}}, shares: []float64{0.1, 0.2, 0.1, 0.6}}

func (t tilt) cost() float64 {
	return pointCost(t.program) + float64(len(t.proposals)*(20+4*len(t.program.Labels)))
}

func (tilt) interacts() bool { return false }

func (t tilt) excess(z, spare []float64) float64 {
	sum := math.Inf(-1)
	for k, p := range t.proposals {
		sum = tape.LogAdd(sum, math.Log(t.shares[k])+p.excess(z, spare))
	}
	return sum
}

// points visits batches with the weights of the program, their rows, and the excess of the mixture at each.
func (t tilt) points(job *work.Job, key Key, after, count int, visit func(b Batch, rows, excess []float64)) {
	width := len(t.program.Labels)
	m, all := t.program.Machine(lanes), sequences(width+2)
	defer m.Release()
	rows, spare := make([]float64, lanes*width), make([]float64, width)
	var column, picks, excess [lanes]float64
	for start := after; start < after+count; start += lanes {
		spend(job, lanes, t.cost())
		source := scrambled(all, key, start)
		for i := range width {
			source(1+i, tape.Normal, column[:])
			for k, z := range column {
				rows[k*width+i] = z
			}
		}
		source(0, tape.Uniform, picks[:])
		for i, u := range picks {
			k := 0
			for ; k+1 < len(t.shares) && u >= t.shares[k]; k++ {
				u -= t.shares[k]
			}
			t.proposals[k].bend(rows[i*width:(i+1)*width], min(u/t.shares[k], 1-0x1p-53))
		}
		m.Run(fromDeviates(rows, width))
		for i, log := range m.Log {
			if excess[i] = 0; !isDead(log) {
				excess[i] = t.excess(rows[i*width:(i+1)*width], spare)
			}
		}
		visit(batchOf(m), rows, excess[:])
	}
}

func (t tilt) draw(job *work.Job, key Key, after, count int, visit func(Batch)) {
	t.points(job, key, after, count, func(b Batch, _, excess []float64) {
		for i, own := range excess {
			b.Log[i] -= own
		}
		visit(b)
	})
}

// fitTilt returns a mixture of proposals that are fitted to some points, in the shares that suit some others best.
func fitTilt(job *work.Job, program *tape.Program, train, test [][]float64) tilt {
	const parts, rounds, guarded, least, dependence = 6, 30, 0.15, 0.01, 4
	width := len(program.Labels)
	candidates := slices.Concat(guards.proposals, fitWarps(train, float64(len(train))/dependence), fitEllipses(train))
	for _, part := range clusters(train, parts) {
		if fits := fitEllipses(part); fits != nil && width <= 12 {
			candidates = append(candidates, fits...)
		} else if len(part) >= 32 {
			candidates = append(candidates, fitWarps(part, float64(len(part))/dependence)[:2]...)
		}
	}
	spend(job, (len(train)+len(test))*width, 200)
	densities, spare := make([][]float64, len(test)), make([]float64, width)
	for i, z := range test {
		for _, p := range candidates {
			densities[i] = append(densities[i], p.excess(z, spare))
		}
		exponentiate(densities[i], densities[i])
	}
	shares := slices.Repeat([]float64{1}, len(candidates))
	for range rounds { // expectation and maximisation
		next := make([]float64, len(shares))
		for _, own := range densities {
			sum := 1e-300
			for k, d := range own {
				sum += shares[k] * d
			}
			for k, d := range own {
				next[k] += shares[k] * d / sum / float64(len(test))
			}
		}
		shares = next
	}
	t, total := tilt{program: program}, 0.0
	for k, p := range candidates {
		if k < len(guards.shares) {
			shares[k] += guarded * guards.shares[k]
		} else if isWider := k == len(guards.shares)+1; isWider {
			shares[k] += guarded / 2
		} else if shares[k] < least {
			continue
		}
		t.proposals, t.shares, total = append(t.proposals, p), append(t.shares, shares[k]), total+shares[k]
	}
	for k := range t.shares {
		t.shares[k] /= total
	}
	return t
}

// trial is how a tilt has done on some draws.
type trial struct {
	tilt
	mass   float64     // its logarithm
	waste  float64     // the draws for each that counts, as their own weights tell
	points [][]float64 // resampled; nil if too few count
}

func (t tilt) try(job *work.Job, key Key) trial {
	const parts, enough = 8, 100
	width := len(t.program.Labels)
	size := lanes * max(1, min(16, 1<<12/width))
	rows, logs := make([]float64, parts*size*width), make([]float64, parts*size)
	job.Each(parts, func(part int) {
		at := part * size
		t.points(job, key.And(uint64(part)), 0, size, func(b Batch, own, excess []float64) {
			copy(rows[at*width:], own)
			for i, log := range b.Log {
				logs[at+i] = log - excess[i]
			}
			at += lanes
		})
	})
	mass, share := exponentiate(logs, logs)
	result := trial{tilt: t, mass: mass, waste: 1 / share}
	if count := share * float64(len(logs)); count >= enough {
		for _, i := range resample(make([]int32, min(8192, 4*int(count))), logs, 0.5) {
			result.points = append(result.points, rows[int(i)*width:(int(i)+1)*width])
		}
	}
	return result
}

// wasteOn returns the waste as some points tell that have come from the weight by another way. Unlike its own draws, they show what it misses.
func (t trial) wasteOn(points [][]float64, logs []float64) float64 {
	own, spare := make([]float64, len(points)), make([]float64, len(t.program.Labels))
	for i, z := range points {
		own[i] = logs[i] - t.excess(z, spare)
	}
	mean, _ := exponentiate(own, own)
	return math.Exp(mean - t.mass)
}

// bestTilt returns the tilt that wastes least, of a few that learn from two populations and from each other.
func bestTilt(job *work.Job, program *tape.Program, key Key, found [2]*population) (best tilt, waste float64) {
	const rounds, good = 4, 8
	var sets [2][][]float64
	for k, p := range found {
		for i := range p.gaps {
			sets[k] = append(sets[k], p.row(i)[:len(program.Labels)])
		}
	}
	waste = math.Inf(1)
	train, test := sets[0], sets[1]
	for round := range uint64(rounds) {
		t := fitTilt(job, program, train, test).try(job, key.And(round))
		own := max(t.waste, t.wasteOn(slices.Concat(sets[:]...), slices.Concat(found[0].logs, found[1].logs)))
		improves := own < waste/1.5
		if own < waste {
			best, waste = t.tilt, own
		}
		switch half := len(t.points) / 2; {
		case waste < good && round > 0, !improves && round > 1:
			return best, waste
		case t.points != nil:
			train, test = slices.Concat(t.points[:half], sets[1]), slices.Concat(t.points[half:], sets[0])
		case round == 0:
			train, test = slices.Concat(sets[:]...), slices.Concat(sets[:]...)
		default:
			return best, waste
		}
	}
	return best, waste
}
