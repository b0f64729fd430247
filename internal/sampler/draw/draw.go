// Package draw estimates integrals over the unit cube. Each method gives independent replicates whose means are
// unbiased, and their spread is the standard error. Start tries the methods in turn, from the cheapest on.
package draw

import (
	"errors"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/xsdd-go/xsdd/internal/base/work"
	"github.com/xsdd-go/xsdd/internal/sampler/tape"
)

const (
	// Replicates is how many there are. With fewer, Student's t would pass five too often.
	Replicates = 64
	// lanes is the number of points that a program takes at once, and the least that a replicate has.
	lanes = 256
)

// Batch is some weighted points. It is valid only during the call that it is given to.
type Batch struct {
	Log      []float64 // of the magnitude of each weight; -Inf for none
	Negative []bool
	Outputs  [][]float64
}

func batchOf(m *tape.Machine) Batch { return Batch{m.Log, m.Negative, m.Outputs} }

// ErrOverflow abandons draws of which one that is not far out has no finite value.
var ErrOverflow = errors.New("a value is past the range of floating point, or lies on a pole")

// wholeBatchOf is batchOf for points of which none may be lost.
func wholeBatchOf(m *tape.Machine) Batch {
	if m.Overflowed {
		work.Abandon(ErrOverflow)
	}
	return batchOf(m)
}

// method is a way to draw.
type method interface {
	// draw visits count points of a replicate, after so many. Both are multiples of lanes.
	draw(job *work.Job, key Key, after, count int, visit func(Batch))
	// cost returns that of a point, in nanoseconds.
	cost() float64
	// interacts reports whether the points of a replicate descend from each other, so that only its sum tells the error.
	interacts() bool
}

// Key names a stream of random numbers.
type Key uint64

// And returns the i-th key that follows from k, by the mixing function of SplitMix64.
func (k Key) And(i uint64) Key {
	x := uint64(k) + (i+1)*0x9e3779b97f4a7c15
	x = (x ^ x>>30) * 0xbf58476d1ce4e5b9
	x = (x ^ x>>27) * 0x94d049bb133111eb
	return Key(x ^ x>>31)
}

func (k Key) random() *rand.Rand { return rand.New(rand.NewPCG(uint64(k.And(0)), uint64(k.And(1)))) }

// uniform returns the number strictly between 0 and 1 that some bits stand for.
func uniform(bits uint64) float64 { return math.Float64frombits(0x3ff<<52|bits>>12) - (1 - 0x1p-53) }

// convert changes uniform coordinates into another form.
func convert(form tape.Input, values []float64) {
	if form == tape.Uniform {
		return
	}
	for i, u := range values {
		values[i] = u - math.RoundToEven(u)
	}
	if form != tape.Tail {
		for i, tail := range values {
			values[i] = tape.NormalOf(tail)
		}
	}
}

// fromDeviates returns the source of points that are rows of normal deviates.
func fromDeviates(rows []float64, width int) tape.Source {
	return func(coordinate int, form tape.Input, to []float64) {
		for i := range to {
			switch z := rows[i*width+coordinate]; form {
			case tape.Normal, tape.Deviate:
				to[i] = z
			case tape.Tail:
				to[i] = tape.TailOfNormal(z)
			default:
				below, _ := tape.Sides(tape.TailOfNormal(z))
				to[i] = min(below, 1-0x1p-53)
			}
		}
	}
}

// farthest is the normal deviate past which a tail underflows.
const farthest = 37

// checkReach abandons draws of which one that counts lies so far out that its tail has underflowed. All beyond would look alike.
func checkReach(p *tape.Program, rows, logs []float64) {
	const negligible = 14
	width := len(p.Forms)
	for k, z := range rows[:len(logs)*width] {
		if math.Abs(z) > farthest && p.Forms[k%width] != tape.Normal && logs[k/width] > slices.Max(logs)-negligible {
			work.Abandon(ErrOverflow)
		}
	}
}

// deviateCost is the time in nanoseconds to make a normal deviate and to convert it.
const deviateCost = 35

func spend(job *work.Job, points int, nanoseconds float64) {
	job.Step(1 + int(float64(points)*nanoseconds/1000))
}

func isDead(log float64) bool { return log < -math.MaxFloat64 }
