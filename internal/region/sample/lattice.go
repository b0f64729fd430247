// Package sample integrates by randomised quasi-Monte Carlo, with a standard error.
package sample

import (
	"math"
	"math/rand/v2"

	"github.com/xsdd-go/xsdd/internal/base/wire"
	"github.com/xsdd-go/xsdd/internal/base/work"
)

// Replicates is the number of independent shifts of the points. Their spread gives the standard error.
const Replicates = 32

// Lattice estimates the mean of a function over the unit cube, and can go on
// to more points. It uses Richtmyer's rule, the multiples of the square roots
// of the primes, with random shifts and the tent transform.
type Lattice struct {
	steps  []float64
	shifts [Replicates][]float64
	sums   [Replicates]float64
	points int // in each replicate so far
}

// NewLattice returns a lattice whose shifts follow from a key.
func NewLattice(dim int, key wire.ID) *Lattice {
	l := &Lattice{}
	for n := 2; len(l.steps) < dim; n++ {
		prime := true
		for d := 2; d*d <= n && prime; d++ {
			prime = n%d != 0
		}
		if prime {
			_, frac := math.Modf(math.Sqrt(float64(n)))
			l.steps = append(l.steps, frac)
		}
	}
	var seed [32]byte
	copy(seed[:], key[:])
	random := rand.New(rand.NewChaCha8(seed))
	for r := range l.shifts {
		for range dim {
			l.shifts[r] = append(l.shifts[r], random.Float64())
		}
	}
	return l
}

// Points returns the number of points so far, in all replicates.
func (l *Lattice) Points() int { return l.points * Replicates }

// Extend adds about n points. Each replicate calls newIntegrand once, for a function of its own.
func (l *Lattice) Extend(job *work.Job, n int, newIntegrand func() func(u []float64) float64) {
	from := l.points
	l.points += max(1, n/Replicates)
	job.Each(Replicates, func(r int) {
		f, u, sum := newIntegrand(), make([]float64, len(l.steps)), 0.0
		for k := from; k < l.points; k++ {
			if k%64 == 0 {
				job.Step(4 * len(u))
			}
			for i, step := range l.steps {
				x := float64(float64(k)*step) + l.shifts[r][i]
				u[i] = math.Abs(2*(x-math.Floor(x)) - 1)
			}
			sum += f(u)
		}
		l.sums[r] += sum
	})
}

// Estimate returns the mean and its standard error, which is never below the rounding of the sum.
func (l *Lattice) Estimate() (mean, standardError float64) {
	const rounding = 1e-13
	for _, sum := range l.sums {
		mean += sum / float64(l.Points())
	}
	for _, sum := range l.sums {
		standardError = math.Hypot(standardError, sum/float64(l.points)-mean)
	}
	return mean, max(standardError/math.Sqrt(Replicates*(Replicates-1)), rounding*math.Abs(mean))
}
