package draw

import (
	"github.com/xsdd-go/xsdd/internal/base/work"
	"github.com/xsdd-go/xsdd/internal/sampler/tape"
)

// direct is randomised quasi-Monte Carlo.
type direct struct{ *tape.Program }

func (d direct) cost() float64 { return float64(d.Cost + 8) }

func (direct) interacts() bool { return false }

// One returns one point of a program, from uniform numbers.
func One(p *tape.Program, random func() float64) Batch {
	m := p.Machine(1)
	m.Run(func(_ int, form tape.Input, to []float64) {
		to[0] = uniform(uint64(random() * 0x1p64))
		convert(form, to)
	})
	return batchOf(m)
}

func (d direct) draw(job *work.Job, key Key, after, count int, visit func(Batch)) {
	m, all := d.Machine(lanes), sequences(len(d.Labels))
	defer m.Release()
	for start := after; start < after+count; start += lanes {
		spend(job, lanes, d.cost())
		m.Run(scrambled(all, key, start))
		visit(wholeBatchOf(m))
	}
}
