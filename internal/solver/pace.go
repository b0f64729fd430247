package solver

import (
	"math"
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
	hasBranched  bool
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
		p.dive.paths, p.dive.hasBranched = 2*p.dive.paths, true
		take(p.dive.IntN(2), nil)
		p.dive.paths /= 2
	case p.forks > 0:
		p.Job.Each(2, func(side int) { take(side, &Pace{Job: p.Job, forks: p.forks - 1}) })
	default:
		take(0, nil)
		take(1, nil)
	}
}

// Expedition is a search that is worth starting.
type Expedition struct {
	request Request
	tooDear error
	odds    int     // how many steps each of its own counts as
	steps   float64 // that it is expected to take
}

// IsShort reports whether a search in floating point is so short that one in fractions would not be noticed either.
func (e Expedition) IsShort() bool { return e.steps < 1000 }

// Scout returns the expedition for a search, or an error if the patience of the request has a limit and the search is far past that.
// It dives a few times to see. The error names what would be listed.
func Scout(r Request, what string, search func(*Pace)) (Expedition, error) {
	const (
		fewDives, dives = 6, 24
		// expected is a multiple of the patience. A computed value is worth a longer wait than a hopeless one gets.
		expected = 8
		// longOdds is how many times its own steps a long search leaves to the sampler, if the two race.
		longOdds = 8
	)
	e, patience := Expedition{r, TooDear("the %s are too many to list", what), 1, 0}, float64(r.Patience)
	if patience == 0 {
		patience = math.Inf(1)
	}
	for n, total := 1, 0.0; n <= dives && (n <= fewDives || e.steps > patience/expected); n++ {
		d := &dive{Rand: rand.New(rand.NewPCG(uint64(n), 0)), paths: 1}
		search(&Pace{Job: r.Job, dive: d})
		total += d.ticks / ticksPerStep
		if e.steps = total / float64(n); !d.hasBranched {
			break
		} else if total/dives > expected*patience {
			return e, e.tooDear
		}
	}
	if r.Tolerance > 0 && e.steps > patience/4 {
		e.odds = longOdds
	}
	return e, nil
}

// Run makes a search in up to 2^forks parts. It gives up if the dives have been far too hopeful.
func (e Expedition) Run(forks int, search func(*Pace)) (err error) {
	const most = 24 // times the patience
	run := func(job *work.Job) { search(&Pace{Job: job, forks: forks}) }
	if r := e.request; r.Patience == 0 {
		run(r.Job)
	} else {
		r.Job.Handicapped(e.odds, func(job *work.Job) {
			if !job.Within(most*r.Patience, run) {
				err = e.tooDear
			}
		})
	}
	return err
}
