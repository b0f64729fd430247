package tape

import (
	"math"
	"slices"
	"sync"

	"github.com/xsdd-go/xsdd/internal/base/work"
	"github.com/xsdd-go/xsdd/symbolic"
)

// Program computes a weight, as its logarithm and its sign, and some outputs, at points of the unit cube.
type Program struct {
	// The weight is Scale·exp(Level) times what a Machine gives.
	Scale symbolic.Rat
	Level float64

	Forms     []Input // of the inputs, by coordinate
	Labels    []int   // of the same
	Outputs   []Span  // the range of each
	Ceiling   float64 // of the logarithm that a Machine gives; it may be infinite
	IsFlat    bool    // that logarithm is 0 everywhere, and the sign positive
	IsBinary  bool    // it is 0 or -Inf
	Stages    int     // the places at which a Machine may pause
	Registers int
	Cost      int // in nanoseconds for each point

	steps  []step
	faults []error
	idle   sync.Pool // of machines
}

type action uint8

const (
	compute action = iota
	read           // a coordinate
	fail
	measure // a gap
	require
	weigh
	flip
	emit
	pause
)

type step struct {
	action
	kernel  Kernel
	doubted func(side float64) Kernel // as in a node
	to      int
	args    []int // of a pause, the registers that are in use
	index   int   // of a coordinate, a fault or an output
	form    Input
	unit    float64 // of a gap
}

// Compile returns the program of a product of factors, which it takes in their order. It computes no more than they and the outputs need.
func (g *Graph) Compile(factors, outputs []Value) *Program {
	c := compiler{Program: &Program{Scale: one, IsFlat: true, IsBinary: true}, placed: map[*node]int{}, columns: map[*node][]int{}}
	columns := g.computed(outputs...)
	for i, n := range columns {
		c.columns[n], c.Outputs = append(c.columns[n], i), append(c.Outputs, n.Span)
	}
	for _, v := range factors {
		c.factor(g, v)
	}
	for _, n := range columns {
		c.place(n)
	}
	c.allocate()
	return c.Program
}

type compiler struct {
	*Program
	placed  map[*node]int // the step that computes each, which is its register until they are allocated
	columns map[*node][]int
	pending bool // the weight has changed since the last pause
	depth   work.Depth
}

func (c *compiler) factor(g *Graph, v Value) {
	scale, v := v.unscaled()
	if number, isNumber := v.Number(); isNumber {
		c.Scale = c.Scale.Mul(number)
		return
	}
	c.Scale = c.Scale.Mul(scale)
	if t, single := v.multiple(); single && t.isBoolean() && t.is(varies) {
		c.use(require, t.node)
		return
	}
	level, log := g.Log(v).Parted()
	if c.Level += level.Float64(); log.Varies() {
		c.Ceiling, c.IsBinary = c.Ceiling+log.Span().Hi, false
		c.use(weigh, g.node(log))
	} else {
		c.Level += log.Span().Lo
	}
	if sign := g.Sign(v); sign.Varies() {
		c.IsBinary = false
		c.use(flip, g.node(sign))
	} else if sign.Span().Lo < 0 {
		c.Scale = c.Scale.Neg()
	}
}

func (c *compiler) use(a action, n *node) {
	from := c.place(n)
	c.steps, c.Cost = append(c.steps, step{action: a, to: -1, args: []int{from}}), c.Cost+1
	c.IsFlat, c.pending = false, true
}

// place adds the steps of a node, after those of its arguments.
func (c *compiler) place(n *node) int {
	if at, done := c.placed[n]; done {
		return at
	}
	s := step{kernel: n.kernel, doubted: n.doubted, args: make([]int, len(n.args)), unit: 1}
	for i, arg := range n.args {
		s.args[i] = work.Descend(&c.depth, func() int { return c.place(arg) })
	}
	switch n.op {
	case opInput:
		if c.pending {
			c.steps, c.Stages, c.pending = append(c.steps, step{action: pause, to: -1}), c.Stages+1, false
		}
		s.action, s.form, s.index, c.Labels = read, n.input, len(c.Labels), append(c.Labels, n.label)
		c.Forms = append(c.Forms, n.input)
	case opFail:
		s.action, s.index, c.faults = fail, len(c.faults), append(c.faults, n.fault)
	case opGap:
		s.action = measure
	}
	s.to, c.Cost = len(c.steps), c.Cost+n.cost
	c.steps, c.placed[n] = append(c.steps, s), s.to
	for _, column := range c.columns[n] {
		c.steps = append(c.steps, step{action: emit, to: -1, args: []int{s.to}, index: column})
	}
	return s.to
}

// allocate lets values share a register once they are no longer needed.
func (c *compiler) allocate() {
	const maxListed = 1 << 22
	last, register := make([]int, len(c.steps)), make([]int, len(c.steps))
	for i, s := range c.steps {
		for _, arg := range s.args {
			last[arg] = i
		}
	}
	var free []int
	listed := 0
	for i := range c.steps {
		s := &c.steps[i]
		if s.action == pause {
			if listed += c.Registers; listed > maxListed {
				s.action, s.kernel, c.Stages = compute, nil, c.Stages-1
				continue
			}
			idle := make([]bool, c.Registers)
			for _, r := range free {
				idle[r] = true
			}
			for r := range c.Registers {
				if !idle[r] {
					s.args = append(s.args, r)
				}
			}
			continue
		} else if s.to >= 0 {
			if len(free) == 0 {
				free, c.Registers = append(free, c.Registers), c.Registers+1
			}
			s.to, free = free[len(free)-1], free[:len(free)-1]
			register[i] = s.to
		}
		for k, arg := range s.args {
			if s.args[k] = register[arg]; last[arg] == i {
				free, last[arg] = append(free, register[arg]), -1
			}
		}
	}
	c.steps = slices.DeleteFunc(c.steps, func(s step) bool { return s.action == compute && s.kernel == nil })
	if math.IsNaN(c.Ceiling) {
		c.Ceiling = math.Inf(1)
	}
}
