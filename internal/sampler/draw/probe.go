package draw

import (
	"math"
	"slices"

	"github.com/xsdd-go/xsdd/internal/base/work"
	"github.com/xsdd-go/xsdd/internal/sampler/tape"
)

// probe looks where direct draws seldom go. It keeps the rows of the points that are heavier than some weight.
func probe(job *work.Job, p *tape.Program, key Key, heavy float64) []witness {
	const parts, size = 8, 4 * lanes
	t, found, width := guards, make([][]witness, parts), len(p.Labels)
	t.program = p
	job.Each(parts, func(part int) {
		t.points(job, key.And(uint64(part)), 0, size, func(b Batch, rows, excess []float64) {
			for i, log := range b.Log {
				var row []float64
				if log > heavy {
					row = slices.Clone(rows[i*width : (i+1)*width])
				}
				if !isDead(log) {
					found[part] = append(found[part], witnessOf(b, i, row, log-excess[i]-math.Log(parts*size)))
				}
			}
		})
	})
	return slices.Concat(found...)
}

func (f frame) logDeviation(output float64) float64 {
	return math.Log(math.Abs(output-f.centre)) - math.Log(f.unit)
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
					if heights[k] = m.Log[i] - reaches[k]*reaches[k]/2; inOutput && len(m.Outputs) == 0 {
						heights[k] = math.Inf(-1)
					} else if inOutput {
						heights[k] += f.logDeviation(m.Outputs[0][i])
					}
				}
				if early, late := heights[1]-heights[0], heights[2]-heights[1]; heights[2] > mass-10 && early > -0.1 && late > min(early, 1)-0.2 && late > 0.9*early-0.3 {
					work.Abandon(Endless{p.Labels[coordinate(first+line)], inOutput})
				}
			}
			i := line*len(reaches) + 2
			if point := rows[i*width : (i+1)*width]; m.Overflowed && isDead(m.Log[i]) {
				checkEdge(job, p, f, point, coordinate(first+line), reaches[2], mass)
			} else if f.height(m, i, reaches[2]) > mass-10 {
				checkEdge(job, p, f, point, coordinate(first+line), farthest, mass)
			}
		}
	}
}

// height returns the logarithm of the integrand at a point with one far deviate, times the normal density there, and times the output if that is large.
func (f frame) height(m *tape.Machine, i int, z float64) float64 {
	log := m.Log[i] - z*z/2
	if len(m.Outputs) > 0 && !isDead(log) {
		log += max(0, f.logDeviation(m.Outputs[0][i]))
	}
	return log
}

// checkEdge abandons the job if the integrand still counts where it overflows, as one coordinate of a point goes out to a reach on its side.
func checkEdge(job *work.Job, p *tape.Program, f frame, point []float64, coordinate int, reach, mass float64) {
	const negligible = 10
	width, m := len(point), p.Machine(lanes)
	defer m.Release()
	rows := slices.Repeat(point, lanes)
	for i := range lanes {
		rows[i*width+coordinate] = math.Copysign(reach*float64(i)/(lanes-1), point[coordinate])
	}
	spend(job, lanes, pointCost(p))
	m.Run(fromDeviates(rows, width))
	top, last := mass, math.Inf(-1)
	for i, log := range m.Log {
		if !isDead(log) {
			last = f.height(m, i, rows[i*width+coordinate])
			top = max(top, last)
		}
	}
	if m.Overflowed && last > top-negligible {
		work.Abandon(ErrOverflow)
	}
}
