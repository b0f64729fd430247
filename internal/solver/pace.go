package solver

import (
	"math/rand/v2"

	"github.com/xsdd-go/xsdd/internal/base/work"
)

// Pace counts the work of one goroutine in a depth-first search, and says how it takes two branches.
// The branches near the root become parts for other cores. They are the same parts on any number of those.
type Pace struct {
	Job *work.Job

	forks int // how often it may still halve its work
	ticks int // that the job has not been told of
	dive  *dive
}

// dive is one random path through a search, which estimates the cost of the whole (Knuth 1975).
type dive struct {
	*rand.Rand
	paths, ticks float64 // that it stands for
	branches     int
}

const ticksPerStep = 100

// Tick counts work in units of roughly ten nanoseconds.
func (p *Pace) Tick(n int) {
	const batch = 64 * ticksPerStep
	if p.dive != nil {
		p.dive.ticks += p.dive.paths * float64(n)
	}
	if p.ticks += n; p.ticks > batch {
		p.Job.Step(p.ticks / ticksPerStep)
		p.ticks %= ticksPerStep
	}
}

// Branch calls take for the sides 0 and 1, or in an estimate for one of them. If it passes a
// pace, the call may be on another goroutine, and must only read the state of the search.
func (p *Pace) Branch(take func(side int, fork *Pace)) {
	switch {
	case p.dive != nil:
		p.dive.paths, p.dive.branches = 2*p.dive.paths, p.dive.branches+1
		take(p.dive.IntN(2), nil)
		p.dive.paths /= 2
	case p.forks > 0:
		p.Job.Each(2, func(side int) { take(side, &Pace{Job: p.Job, forks: p.forks - 1}) })
	default:
		take(0, nil)
		take(1, nil)
	}
}

// Searched returns the result of a search in up to 2^forks parts. If the patience of the request has a limit,
// a search that is far past that is too dear, and what names the things that it would list. It is called several times then.
func Searched[T any](r Request, what string, forks int, search func(*Pace) T) (result T, err error) {
	const (
		dives = 24
		// A computed value is worth a longer wait than a hopeless one gets. These are multiples of the patience.
		expected, most = 8, 24
		// longOdds is how many times its own steps a long search leaves to the sampler, if the two race.
		longOdds = 8
	)
	run := func(job *work.Job) { result = search(&Pace{Job: job, forks: forks}) }
	if r.Patience == 0 {
		run(r.Job)
		return result, nil
	}
	steps, patience, isFinished := 0.0, float64(r.Patience), false
	for seed := uint64(0); seed < dives && steps <= expected*patience; seed++ {
		d := &dive{Rand: rand.New(rand.NewPCG(seed, 0)), paths: 1}
		if result = search(&Pace{Job: r.Job, dive: d}); seed == 0 && d.branches == 0 {
			return result, nil
		}
		steps += d.ticks / ticksPerStep / dives
	}
	odds := 1
	if r.Tolerance > 0 && steps > patience/4 {
		odds = longOdds
	}
	if steps <= expected*patience {
		r.Job.Handicapped(odds, func(job *work.Job) { isFinished = job.Within(most*r.Patience, run) })
	}
	if !isFinished {
		return result, TooDear("the %s are too many to list", what)
	}
	return result, nil
}
