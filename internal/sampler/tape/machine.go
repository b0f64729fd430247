package tape

import (
	"math"
	"slices"

	"github.com/xsdd-go/xsdd/internal/base/work"
)

// Source fills in one coordinate of each point.
type Source func(coordinate int, form Input, to []float64)

// Machine runs a program on so many points at once, on one goroutine.
type Machine struct {
	Log      []float64 // of the magnitude of each weight
	Negative []bool
	Outputs  [][]float64
	// Overflowed is whether a point has lost its weight, since that or an output was not finite.
	Overflowed bool

	// Resample, unless it is nil, is called at each pause. It may set Log, and return the point that each is to continue.
	Resample func() (ancestors []int32)

	program     *Program
	registers   [][]float64
	args        [][]float64
	spare       []float64
	faults      []float64 // for each point, 1 more than the index of its first
	lineage     [][]int32
	born        []int // the length of the lineage when each output was written
	calibrating bool
	doubt       float64 // the side to which it doubts its sums, or 0
}

// Machine returns one for so many points.
func (p *Program) Machine(points int) *Machine {
	if m, ok := p.idle.Get().(*Machine); ok && len(m.Log) == points {
		return m
	}
	memory := make([]float64, (p.Registers+len(p.Outputs)+3)*points)
	rows := slices.Collect(slices.Chunk(memory, points))
	return &Machine{
		program: p, Log: rows[0], spare: rows[1], faults: rows[2], Negative: make([]bool, points),
		Outputs: rows[3 : 3+len(p.Outputs)], registers: rows[3+len(p.Outputs):], born: make([]int, len(p.Outputs)),
	}
}

// Release lets the program use m again, which must have no Resample.
func (m *Machine) Release() { m.program.idle.Put(m) }

// Calibrate takes the unit of each gap from some points. Nothing else may run the program meanwhile.
func (p *Program) Calibrate(points int, source Source) {
	m := p.Machine(points)
	m.calibrating = true
	m.Run(source)
}

// Doubtful returns how many of some points have no weight if rounding falls otherwise, or if values must be far nearer to each other to count as tied.
func (p *Program) Doubtful(points int, source Source) (most int) {
	m := p.Machine(points)
	for _, m.doubt = range [2]float64{-1, 1} {
		m.Run(source)
		lost := 0
		for _, log := range m.Log {
			lost += int(bit(math.IsInf(log, -1)))
		}
		most = max(most, lost)
	}
	return most
}

// Run computes the weights and the outputs. It abandons the job if a point with weight needs a value that fails.
func (m *Machine) Run(source Source) {
	clear(m.Log)
	clear(m.Negative)
	clear(m.faults)
	m.lineage = m.lineage[:0]
	emitted := false
	for i := range m.program.steps {
		s := &m.program.steps[i]
		m.args = m.args[:0]
		for _, r := range s.args {
			m.args = append(m.args, m.registers[r])
		}
		switch s.action {
		case compute:
			if m.doubt != 0 && s.doubted != nil {
				s.doubted(m.doubt)(m.registers[s.to], m.args)
			} else {
				s.kernel(m.registers[s.to], m.args)
			}
		case read:
			source(s.index, s.form, m.registers[s.to])
		case emit:
			copy(m.Outputs[s.index], m.args[0])
			m.born[s.index], emitted = len(m.lineage), true
		case pause:
			m.pause(s, emitted)
		case measure:
			m.measure(s)
		default:
			m.weigh(s, m.args[0])
		}
	}
	m.trace()
	m.settle()
}

func (m *Machine) weigh(s *step, x []float64) {
	log := m.Log[:len(x)]
	switch s.action {
	case require:
		for i, holds := range x {
			log[i] = logProduct(log[i], [2]float64{math.Inf(-1), holds - 1}[int(bit(holds != 0))&1])
		}
	case weigh:
		for i, own := range x {
			log[i] = logProduct(log[i], own)
		}
	case flip:
		for i, sign := range x {
			m.Negative[i] = m.Negative[i] != (sign < 0)
		}
	case fail:
		fill(m.registers[s.to], math.NaN())
		for i, valid := range x {
			if valid == 0 && m.faults[i] == 0 {
				m.faults[i] = float64(1 + s.index)
			}
		}
	}
}

func (m *Machine) measure(s *step) {
	if m.calibrating {
		if open := slices.DeleteFunc(slices.Clone(m.args[0]), func(x float64) bool { return !(x > 0) || math.IsInf(x, 0) }); len(open) > 0 {
			slices.Sort(open)
			s.unit = open[len(open)/2]
		}
	}
	to := m.registers[s.to]
	for i, x := range m.args[0] {
		to[i] = max(0, x/s.unit)
	}
}

func (m *Machine) pause(s *step, emitted bool) {
	if m.Resample == nil || slices.ContainsFunc(m.Log, math.IsNaN) {
		return
	}
	ancestors := m.Resample()
	if ancestors == nil {
		return
	}
	for _, r := range s.args {
		m.gather(&m.registers[r], ancestors)
	}
	if m.gather(&m.faults, ancestors); slices.Contains(m.Negative, true) {
		before := slices.Clone(m.Negative)
		for i, a := range ancestors {
			m.Negative[i] = before[a]
		}
	}
	if emitted {
		m.lineage = append(m.lineage, slices.Clone(ancestors))
	}
}

func (m *Machine) gather(row *[]float64, ancestors []int32) {
	for i, a := range ancestors {
		m.spare[i] = (*row)[a]
	}
	*row, m.spare = m.spare, *row
}

// trace gives each point the outputs of its ancestors.
func (m *Machine) trace() {
	for age := len(m.lineage) - 2; age >= 0; age-- {
		own, later := m.lineage[age], m.lineage[age+1]
		before := slices.Clone(own)
		for i, a := range later {
			own[i] = before[a]
		}
	}
	for column, age := range m.born {
		if age < len(m.lineage) {
			m.gather(&m.Outputs[column], m.lineage[age])
		}
	}
}

// settle takes the weight from points that have overflowed or that lie on a pole.
func (m *Machine) settle() {
	m.Overflowed = false
	drop := func(values []float64) {
		for i, x := range values {
			if x-x == 0 || m.Log[i] < -math.MaxFloat64 {
				continue
			} else if math.IsNaN(x) && m.faults[i] > 0 {
				work.Abandon(m.program.faults[int(m.faults[i])-1])
			}
			m.Log[i], m.Overflowed = math.Inf(-1), true
		}
	}
	drop(m.Log)
	for _, values := range m.Outputs {
		drop(values)
	}
}
