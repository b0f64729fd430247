package draw

import (
	"math"
	"math/rand/v2"
	"slices"

	"github.com/xsdd-go/xsdd/internal/base/work"
	"github.com/xsdd-go/xsdd/internal/sampler/tape"
)

const (
	scouts   = 1024 // the points of a search
	sweeps   = 3    // of each move, at each level
	kinds    = 4    // of move
	partners = 64
	wide     = 5 // the deviation of a jump
)

// splitting leads a population to the points with weight through levels: first of falling gaps, and then
// of rising powers of the weight. At each it resamples, and moves every point by Metropolis' rule.
// A search has fixed the levels and the moves, so that each replicate is unbiased.
type splitting struct {
	guided *tape.Program
	levels []level
}

// level is the normal density, times a power of the weight, where the gap is within a limit.
type level struct {
	limit, power float64
	steps        [kinds]float64
	partners     [][]float64 // points that are typical of it
}

func (l *level) log(gap, weight float64) float64 {
	if gap > l.limit {
		return math.Inf(-1)
	} else if l.power == 0 {
		return 0
	}
	return l.power * weight
}

// moves change z at random, by about a step up to 1. Each returns the logarithm of what the normal density and its own lopsidedness add to Metropolis' ratio.
var moves = [kinds]func(z []float64, step float64, l *level, random *rand.Rand) float64{
	func(z []float64, step float64, _ *level, random *rand.Rand) float64 { // Crank and Nicolson's
		kept := math.Sqrt(1 - step*step)
		for i := range z {
			z[i] = kept*z[i] + step*random.NormFloat64()
		}
		return 0
	},
	func(z []float64, step float64, l *level, random *rand.Rand) (log float64) { // along the difference of two typical points
		a, b := l.partners[random.IntN(partners)], l.partners[random.IntN(partners)]
		for i, before := range z {
			z[i] += step * (a[i] - b[i])
			log += (before*before - z[i]*z[i]) / 2
		}
		return log
	},
	func(z []float64, step float64, l *level, random *rand.Rand) (log float64) { // the same in some coordinates, with longer steps
		a, b, length := l.partners[random.IntN(partners)], l.partners[random.IntN(partners)], random.Float64()
		for range 1 + int(step*float64(len(z))) {
			i := random.IntN(len(z))
			before := z[i]
			z[i] += length * (a[i] - b[i])
			log += (before*before - z[i]*z[i]) / 2
		}
		return log
	},
	func(z []float64, step float64, _ *level, random *rand.Rand) float64 { // some coordinates afresh, or one far out
		if i := random.IntN(len(z)); random.IntN(4) == 0 {
			before := z[i]
			z[i] = wide * random.NormFloat64()
			return (before*before - z[i]*z[i]) / 2 * (1 - 1.0/(wide*wide))
		}
		for range 1 + int(step*float64(len(z))) {
			z[random.IntN(len(z))] = random.NormFloat64()
		}
		return 0
	},
}

// population is some points, as rows of normal deviates.
type population struct {
	job     *work.Job
	program *tape.Program
	machine *tape.Machine
	random  *rand.Rand
	width   int

	rows, gaps, logs []float64
	mass             float64 // the logarithm of that of its level
}

func newPopulation(job *work.Job, guided *tape.Program, key Key, size int) *population {
	p := &population{job: job, program: guided, machine: guided.Machine(lanes), random: key.random(), width: len(guided.Labels)}
	p.rows, p.gaps, p.logs = make([]float64, size*p.width), make([]float64, size), make([]float64, size)
	for i := range p.rows {
		p.rows[i] = p.random.NormFloat64()
	}
	for start := 0; start < size; start += lanes {
		p.evaluate(p.rows[start*p.width:], p.gaps[start:], p.logs[start:])
	}
	return p
}

// twin returns a copy of p that goes its own way.
func (p *population) twin(key Key) *population {
	own := *p
	own.machine, own.random = p.program.Machine(lanes), key.random()
	own.rows, own.gaps, own.logs = slices.Clone(p.rows), slices.Clone(p.gaps), slices.Clone(p.logs)
	return &own
}

func pointCost(p *tape.Program) float64 { return float64(p.Cost + deviateCost*(1+len(p.Labels))) }

// evaluate takes the first lanes rows.
func (p *population) evaluate(rows, gaps, logs []float64) {
	spend(p.job, lanes, pointCost(p.program))
	p.machine.Run(fromDeviates(rows, p.width))
	for i, log := range p.machine.Log {
		if gaps[i], logs[i] = 0, log; isDead(log) {
			gaps[i] = max(math.SmallestNonzeroFloat64, p.machine.Outputs[len(p.machine.Outputs)-1][i])
		}
	}
}

func (p *population) row(i int) []float64 { return p.rows[i*p.width : (i+1)*p.width] }

// reweigh returns the weights that take p from one level to another, the logarithm of their mean, and their effective share.
func (p *population) reweigh(from, to *level) (weights []float64, mean, share float64) {
	weights = make([]float64, len(p.gaps))
	for i, gap := range p.gaps {
		weights[i] = to.log(gap, p.logs[i]) - from.log(gap, p.logs[i])
	}
	mean, share = exponentiate(weights, weights)
	return weights, mean, share
}

// descend resamples p for the next level, and reports whether any point is left.
func (p *population) descend(from, to *level) bool {
	weights, mean, _ := p.reweigh(from, to)
	if p.mass += mean; isDead(mean) {
		return false
	}
	before := *p
	p.rows, p.gaps, p.logs = make([]float64, 0, len(p.rows)), nil, nil
	for _, a := range resample(make([]int32, len(weights)), weights, p.random.Float64()) {
		p.rows, p.gaps, p.logs = append(p.rows, before.row(int(a))...), append(p.gaps, before.gaps[a]), append(p.logs, before.logs[a])
	}
	return true
}

// move tries one move on each point, and returns the share that took it.
func (p *population) move(l *level, kind int) (accepted float64) {
	rows := make([]float64, lanes*p.width)
	var ratios, gaps, logs [lanes]float64
	for start := 0; start < len(p.gaps); start += lanes {
		copy(rows, p.rows[start*p.width:])
		for i := range ratios {
			step := min(1, l.steps[kind]*[...]float64{0.25, 0.5, 1, 2}[p.random.IntN(4)])
			ratios[i] = moves[kind](rows[i*p.width:(i+1)*p.width], step, l, p.random)
		}
		p.evaluate(rows, gaps[:], logs[:])
		for i, ratio := range ratios {
			k := start + i
			if ratio+l.log(gaps[i], logs[i])-l.log(p.gaps[k], p.logs[k]) > -p.random.ExpFloat64() {
				copy(p.row(k), rows[i*p.width:])
				p.gaps[k], p.logs[k], accepted = gaps[i], logs[i], accepted+1
			}
		}
	}
	return accepted / float64(len(p.gaps))
}

func (s splitting) cost() float64 {
	return float64(len(s.levels)*sweeps*kinds) * pointCost(s.guided)
}

func (splitting) interacts() bool { return true }

func (s splitting) draw(job *work.Job, key Key, after, count int, visit func(Batch)) {
	size := min(count, 8*lanes)
	for start := after; start < after+count; start += size {
		p, from := newPopulation(job, s.guided, key.And(uint64(start)), size), &level{limit: math.Inf(1)}
		for i := 0; i < len(s.levels) && p.descend(from, &s.levels[i]); i++ {
			from = &s.levels[i]
			for k := range sweeps * kinds {
				p.move(from, k%kinds)
			}
		}
		for first := 0; first < size && !isDead(p.mass); first += lanes {
			p.evaluate(p.rows[first*p.width:], p.gaps[first:], p.logs[first:])
			b := batchOf(p.machine)
			for i := range b.Log {
				b.Log[i] = p.mass
			}
			checkReach(s.guided, p.rows[first*p.width:], b.Log)
			b.Outputs = b.Outputs[:len(b.Outputs)-1]
			visit(b)
		}
	}
}

// search returns levels that lead to the points with weight, and a population of those. If it finds none within
// so many levels, the levels are nil, and the population is as near as it got.
func search(job *work.Job, guided *tape.Program, key Key, maxLevels int) (levels []level, p *population) {
	const maxStalls, aim = 8, 0.3
	p = newPopulation(job, guided, key, scouts)
	from, stalls := level{limit: math.Inf(1), steps: [...]float64{0.7, 0.5, 0.3, 0.3}}, 0
	for from.power < 1 {
		to := p.next(from)
		if to.limit > 0 && (to.limit >= from.limit || to.steps[0] < 1e-7) {
			stalls++
		}
		if stalls > maxStalls || len(levels) >= maxLevels || p.mass < -750 && to.limit > 0 {
			return nil, p
		}
		p.descend(&from, &to)
		to.partners = make([][]float64, partners)
		for k := range sweeps * kinds {
			for i := 0; i < partners && k%kinds == 0; i++ {
				to.partners[i] = slices.Clone(p.row(p.random.IntN(scouts)))
			}
			step := &to.steps[k%kinds]
			*step = max(1e-12, min(2, *step*math.Exp(2*(p.move(&to, k%kinds)-aim))))
		}
		if levels, from = append(levels, to), to; !p.isResolved(&to) {
			return nil, p
		}
	}
	return levels, p
}

// isResolved reports whether p lies in a region that is wide beside the rounding of its coordinates. A thinner one may be made by that rounding.
func (p *population) isResolved(l *level) bool {
	const thin, farOut = 1e-10, 6.4 // a deviate with so thin a tail
	for i, form := range p.program.Forms {
		if form == tape.Uniform && !slices.ContainsFunc(l.partners, func(z []float64) bool { return math.Abs(z[i]) < farOut }) {
			return false
		}
	}
	return l.steps[0] > thin
}

// roam returns so many sets of rows of p, which it moves between two, each cut to a width.
func (p *population) roam(l *level, sets, width int) (rows [][]float64, logs []float64) {
	for set := range sets {
		for k := 0; k < 2*kinds && set > 0; k++ {
			p.move(l, k%kinds)
		}
		for i := range p.gaps {
			rows, logs = append(rows, slices.Clone(p.row(i)[:width])), append(logs, p.logs[i])
		}
	}
	return rows, logs
}

// next returns the level that about a third of p would reach.
func (p *population) next(from level) level {
	to := from
	if from.limit > 0 {
		gaps := slices.Sorted(slices.Values(p.gaps))
		if to.limit = gaps[len(gaps)/3]; gaps[len(gaps)/6] == 0 {
			to.limit = 0
		} else if first, _ := slices.BinarySearch(gaps, gaps[len(gaps)-1]); first <= len(gaps)/3 {
			to.limit = gaps[max(0, first-1)] // the way down from a plateau
		}
		if to.limit > 0 {
			return to
		}
	}
	_, _, alive := p.reweigh(&from, &to)
	for rise := 1 - from.power; ; rise *= 0.7 {
		to.power = min(1, from.power+rise)
		if _, _, share := p.reweigh(&from, &to); share >= 0.4*alive {
			return to
		}
	}
}
