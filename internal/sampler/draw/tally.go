package draw

import (
	"math"
	"slices"
)

// powers sums those of some magnitudes.
type powers struct{ first, second, fourth, top float64 }

func (p *powers) add(x float64) {
	x = math.Abs(x)
	p.first, p.second, p.fourth, p.top = p.first+x, p.second+x*x, p.fourth+x*x*x*x, max(p.top, x)
}

func (p powers) times(c float64) powers {
	return powers{c * p.first, c * c * p.second, c * c * c * c * p.fourth, c * p.top}
}

func (p powers) plus(q powers) powers {
	return powers{p.first + q.first, p.second + q.second, p.fourth + q.fourth, max(p.top, q.top)}
}

// count is the effective number of the magnitudes, and carriers that of those which make up their mean square.
func (p powers) count() float64    { return p.first * p.first / max(p.second, 1e-300) }
func (p powers) carriers() float64 { return p.second * p.second / max(p.fourth, 1e-300) }

// tally sums the weights of a replicate, and those times the deviations of the first output, in units of exp(level).
type tally struct {
	level               float64
	mass, part          float64
	weights, deviations powers
}

func (t tally) at(level float64) tally {
	c := math.Exp(t.level - level)
	if isDead(t.level) {
		c = 0
	}
	return tally{level, c * t.mass, c * t.part, t.weights.times(c), t.deviations.times(c)}
}

// frame is where the first output lies, roughly.
type frame struct{ centre, unit float64 }

func (t *tally) add(b Batch, f frame) {
	if top := slices.Max(b.Log); top > t.level {
		*t = t.at(top)
	}
	for i, log := range b.Log {
		w := 1.0
		if isDead(log) {
			continue
		} else if log != t.level {
			w = math.Exp(log - t.level)
		}
		if t.weights.add(w); b.Negative[i] {
			w = -w
		}
		if t.mass += w; len(b.Outputs) > 0 {
			y := w * (b.Outputs[0][i] - f.centre) / f.unit
			t.part += y
			t.deviations.add(y)
		}
	}
}
