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
	t.points(job, key, after, count, func(b Batch, rows, excess []float64) {
		for i, own := range excess {
			b.Log[i] -= own
		}
		checkReach(t.program, rows, b.Log)
		visit(b)
	})
}

// fitTilt returns a mixture of proposals that are fitted to some points, in the shares that suit some others best.
// So many of the first count as one.
func fitTilt(job *work.Job, program *tape.Program, train, test [][]float64, dependence float64) tilt {
	const parts, rounds, guarded, least, few = 6, 30, 0.15, 0.01, 2048
	width := len(program.Labels)
	candidates := slices.Concat(guards.proposals, fitWarps(train, float64(len(train))/dependence), fitEllipses(train))
	candidates = append(candidates, fitSteps(train, float64(len(train))/dependence))
	test = thinned(test, few)
	for _, part := range clusters(thinned(train, few), parts) {
		if fits := fitEllipses(part); fits != nil && width <= 12 {
			candidates = append(candidates, fits...)
		} else if len(part) >= 32 {
			candidates = append(candidates, fitWarps(part, float64(len(part))/dependence)[:2]...)
		}
	}
	spend(job, (len(train)+len(test))*width, 300)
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

func thinned[T any](all []T, most int) (some []T) {
	for i := range min(most, len(all)) {
		some = append(some, all[i*len(all)/min(most, len(all))])
	}
	return some
}

// trial is how a tilt has done on some draws.
type trial struct {
	tilt
	mass   float64     // its logarithm
	waste  float64     // the draws for each that counts, as their own weights tell
	points [][]float64 // those that were kept, by chances that grow with their weights
}

// try draws until it has kept so many points, or has taken so many steps.
func (t tilt) try(job *work.Job, key Key, wanted int, steps float64) trial {
	const parts, size = 8, 4 * lanes
	width, result := len(t.program.Labels), trial{tilt: t}
	var all []float64
	for round, sure := uint64(0), math.Inf(1); round < 2 || len(result.points) < wanted && float64(len(all))*t.cost()/1000 < steps; round++ {
		logs, kept := make([][]float64, parts), make([][][]float64, parts)
		job.Each(parts, func(part int) {
			own := key.And(round).And(uint64(part))
			random := own.And(math.MaxUint32).random()
			t.points(job, own, 0, size, func(b Batch, rows, excess []float64) {
				for i, log := range b.Log {
					if logs[part] = append(logs[part], log-excess[i]); log-excess[i]-sure > -random.ExpFloat64() {
						kept[part] = append(kept[part], slices.Clone(rows[i*width:(i+1)*width]))
					}
				}
			})
		})
		if all, result.points = append(all, slices.Concat(logs...)...), append(result.points, slices.Concat(kept...)...); round == 0 {
			mass, share := exponentiate(make([]float64, len(all)), all)
			sure = mass + math.Log(min(2/share, 100))
		}
	}
	mass, share := exponentiate(all, all)
	result.mass, result.waste = mass, 1/share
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

// sample is points that have come from the weight, with the logarithm of that at each.
type sample struct {
	rows [][]float64
	logs []float64
}

// bestTilt returns the tilt that wastes least, of a few that learn from two samples and from each other, in about so many steps.
func bestTilt(job *work.Job, program *tape.Program, key Key, found [2]sample, steps float64) (best tilt, waste float64) {
	const rounds, good, enough = 5, 6, 400
	both := sample{slices.Concat(found[0].rows, found[1].rows), slices.Concat(found[0].logs, found[1].logs)}
	check, wanted := sample{thinned(both.rows, 4096), thinned(both.logs, 4096)}, max(4096, min(1<<21/len(program.Labels), 200*len(program.Labels)))
	waste = math.Inf(1)
	train, test, dependence := found[0].rows, found[1].rows, 6.0
	for round := range uint64(rounds) {
		t := fitTilt(job, program, train, test, dependence).try(job, key.And(round), wanted, steps/rounds)
		own := max(t.waste, t.wasteOn(check.rows, check.logs))
		improves := own < waste/1.3
		if own < waste {
			best, waste = t.tilt, own
		}
		switch third := len(t.points) / 3; {
		case waste < good, !improves && round > 1:
			return best, waste
		case len(t.points) >= max(enough, len(train)/int(dependence)):
			train, test, dependence = t.points[third:], slices.Concat(thinned(t.points[:third], 1024), thinned(both.rows, 1024)), 1.5
		case round == 0:
			train, test = both.rows, both.rows
		default:
			return best, waste
		}
	}
	return best, waste
}
