package gauss

import (
	"math"
	"sync"

	"gonum.org/v1/gonum/integrate/quad"
)

const (
	// quadratureGoal is the error that quadrature aims for, relative to the integral of the magnitude.
	quadratureGoal = 1e-11
	maxPanels      = 200
)

// estimate is an integral with its error, and the integral of the integrand's magnitude.
type estimate struct{ value, err, size float64 }

func (e estimate) plus(f estimate) estimate {
	return estimate{e.value + f.value, e.err + f.err, e.size + f.size}
}

type rule struct{ nodes, weights []float64 }

// rules returns Gauss–Legendre rules on [0, 1], of which the first is for flat integrands, and the second checks the third.
var rules = sync.OnceValue(func() (rules [3]rule) {
	for i, n := range []int{6, 12, 20} {
		rules[i] = rule{make([]float64, n), make([]float64, n)}
		quad.Legendre{}.FixedLocations(rules[i].nodes, rules[i].weights, 0, 1)
	}
	return rules
})

func (r rule) apply(f func(float64) estimate, lo, hi float64) (sum estimate) {
	for k, x := range r.nodes {
		e, w := f(lo+x*(hi-lo)), r.weights[k]*(hi-lo)
		sum = sum.plus(estimate{w * e.value, w * e.err, w * e.size})
	}
	return sum
}

type panel struct {
	lo, hi float64
	estimate
	own float64 // the part of the error that halving the panel would reduce
}

func newPanel(f func(float64) estimate, lo, hi float64) panel {
	fine := rules()[2].apply(f, lo, hi)
	p := panel{lo, hi, fine, math.Abs(rules()[1].apply(f, lo, hi).value - fine.value)}
	if p.size > 0 { // the finer rule is better by about this much, as in QUADPACK
		p.own *= min(1, math.Sqrt(200*p.own/p.size))
	}
	p.err += p.own
	return p
}

// adaptive integrates f between rising breaks, halving the worst panel until the goal is met.
func adaptive(f func(float64) estimate, breaks []float64) estimate {
	var panels []panel
	for i := 1; i < len(breaks); i++ {
		panels = append(panels, newPanel(f, breaks[i-1], breaks[i]))
	}
	for {
		var sum estimate
		own, worst := 0.0, 0
		for i, p := range panels {
			if sum, own = sum.plus(p.estimate), own+p.own; p.own > panels[worst].own {
				worst = i
			}
		}
		// Halving cannot get under the errors of the integrand's own values.
		if !(own > max(quadratureGoal*sum.size, sum.err-own, 0x1p-960)) || len(panels) > maxPanels {
			return sum
		}
		p := panels[worst]
		panels = append(panels, newPanel(f, (p.lo+p.hi)/2, p.hi))
		panels[worst] = newPanel(f, p.lo, (p.lo+p.hi)/2)
	}
}
