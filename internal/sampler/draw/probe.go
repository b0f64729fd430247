package draw

import (
	"math"

	"github.com/xsdd-go/xsdd/internal/base/work"
	"github.com/xsdd-go/xsdd/internal/sampler/tape"
)

// sighting is a point that the guards drew, in logarithms: its weight, that times the deviation of its output, and its share of the cube.
type sighting struct{ weight, deviation, share float64 }

// probe looks where direct draws seldom go.
func probe(job *work.Job, p *tape.Program, f frame, key Key) (seen []sighting) {
	const parts, size = 8, 4 * lanes
	t, found := guards, make([][]sighting, parts)
	t.program = p
	job.Each(parts, func(part int) {
		t.points(job, key.And(uint64(part)), 0, size, func(b Batch, _, excess []float64) {
			for i, log := range b.Log {
				if !isDead(log) {
					found[part] = append(found[part], sighting{log, log + f.logDeviation(b, i), -excess[i] - math.Log(parts*size)})
				}
			}
		})
	})
	for _, own := range found {
		seen = append(seen, own...)
	}
	return seen
}

func (f frame) logDeviation(b Batch, i int) float64 {
	if len(b.Outputs) == 0 {
		return math.Inf(-1)
	}
	return math.Log(math.Abs(b.Outputs[0][i]-f.centre)) - math.Log(f.unit)
}

// Endless is the error of an integrand that does not fall off in the tail of an input.
type Endless struct {
	Label    int
	InOutput bool // the weight itself does
}

func (Endless) Error() string { return "the integrand does not fall off" }

// checkTails abandons the job if the integrand, times the normal density, is as great far out along a coordinate as nearer by, and counts there beside a mass.
func checkTails(job *work.Job, p *tape.Program, f frame, key Key, mass float64) {
	const tries, most = 4, 256
	reaches := [...]float64{8, 12, 16, 0}
	width, random, m := len(p.Labels), key.random(), p.Machine(lanes)
	defer m.Release()
	rows, lines := make([]float64, lanes*width), lanes/len(reaches)
	coordinate := func(line int) int { return line / (2 * tries) * max(width, most) / most % width }
	for first := 0; first < 2*tries*min(width, most); first += lines {
		for i := range lanes {
			row, line := rows[i*width:(i+1)*width], first+i/len(reaches)
			if i%len(reaches) > 0 {
				copy(row, rows[(i-1)*width:])
			}
			for k := 0; k < width && i%len(reaches) == 0; k++ {
				row[k] = random.NormFloat64()
			}
			row[coordinate(line)] = reaches[i%len(reaches)] * float64(1-2*(line%2))
		}
		spend(job, lanes, pointCost(p))
		m.Run(fromDeviates(rows, width))
		for line := range lines {
			for _, inOutput := range []bool{!math.IsInf(p.Ceiling, 1), true} {
				var heights [3]float64
				for k := range heights {
					i := line*len(reaches) + k
					if heights[k] = m.Log[i] - reaches[k]*reaches[k]/2; inOutput {
						heights[k] += f.logDeviation(batchOf(m), i)
					}
				}
				if early, late := heights[1]-heights[0], heights[2]-heights[1]; heights[2] > mass-10 && early > -0.1 && late > min(early, 1)-0.2 && late > 0.9*early-0.3 {
					work.Abandon(Endless{p.Labels[coordinate(first+line)], inOutput})
				}
			}
		}
	}
}
