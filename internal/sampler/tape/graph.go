// Package tape turns arithmetic into a program that runs on many draws at once.
//
// A Graph shares equal operations, folds constants and knows the range of every
// value. Offsets stay fractions until they meet a function, so a mean of 1e15 with a deviation of 1 loses nothing.
package tape

import (
	"encoding/binary"
	"math"
	"slices"

	"github.com/xsdd-go/xsdd/internal/base/work"
)

type op uint8

const (
	opOther op = iota
	opInput
	opLinear
	opProduct
	opPower
	opExp
	opGamma
	opMin
	opMax
	opBelow
	opNot
	opAnd
	opOr
	opSelect
	opFail
	opGap
)

// Kernel computes an operation for each draw. All the slices are equally long, and to is none of the others.
type Kernel func(to []float64, args [][]float64)

// Span is a closed interval, whose ends may be infinite.
type Span struct{ Lo, Hi float64 }

// Line is the span of all numbers.
var Line = Span{math.Inf(-1), math.Inf(1)}

func hull(ends ...float64) Span {
	if s := (Span{slices.Min(ends), slices.Max(ends)}); !math.IsNaN(s.Lo) {
		return s
	}
	return Line
}

// traits are what a value passes on to those that are computed from it.
type traits uint8

const (
	varies  traits = 1 << iota // it depends on an input
	jumps                      // single values may have a probability
	mayFail                    // it may be NaN, since an argument is not valid
)

// node is an operation on others.
type node struct {
	id     int
	op     op
	args   []*node
	kernel Kernel
	cost   int // in nanoseconds for each draw, roughly

	// doubted, unless it is nil, returns the kernel as it would be if rounding fell to one side, or ties were narrower.
	doubted func(side float64) Kernel

	Span
	traits
	whole   bool // its values are
	endless bool // all its values are infinite
	steep   bool // only its logarithm is sure to fit a float64

	parts []Value // the operands as they were given, for the transformations
	input Input
	label int   // of an input
	fault error // of an opFail

	side, limit float64 // of an opBelow, which holds if side times its argument is at most the limit
}

func (n *node) is(t traits) bool { return n.traits&t != 0 }

func (n *node) isBoolean() bool { return n.whole && n.Lo >= 0 && n.Hi <= 1 }

// Graph makes values, on one goroutine. The zero value is ready to use.
type Graph struct {
	// Rounding is the absolute error of the largest logarithm of a gamma function, where that is bounded.
	Rounding float64
	// IsRounded is whether a fraction has taken the place of an irrational constant.
	IsRounded bool

	nodes map[string]*node
	memo  map[memoKey]Value
	depth work.Depth
}

// add returns the node with that name, constants and arguments, which is n if there is none yet.
func (g *Graph) add(name string, constants []float64, n node) *node {
	key := binary.AppendUvarint([]byte(name+"\x00"), uint64(len(n.args)))
	for _, arg := range n.args {
		key = binary.AppendUvarint(key, uint64(arg.id))
		n.traits |= arg.traits
	}
	for _, c := range constants {
		key = binary.LittleEndian.AppendUint64(key, math.Float64bits(c))
	}
	if known := g.nodes[string(key)]; known != nil {
		return known
	} else if g.nodes == nil {
		g.nodes = map[string]*node{}
	}
	if n.whole && n.is(varies) {
		n.traits |= jumps
	} else if !n.is(varies) {
		args, x := make([][]float64, len(n.args)), []float64{0}
		for i, arg := range n.args {
			args[i] = []float64{arg.Lo}
		}
		n.kernel(x, args)
		n.Span, n.args, n.cost, n.endless = Span{x[0], x[0]}, nil, 0, n.endless || math.IsInf(x[0], 0) && !n.steep
		n.kernel, n.doubted = func(to []float64, _ [][]float64) { fill(to, x[0]) }, nil
	}
	n.id = len(g.nodes)
	g.nodes[string(key)] = &n
	return &n
}

func fill(to []float64, x float64) {
	for i := range to {
		to[i] = x
	}
}

// Input says in which form a program wants one coordinate of a point of the unit cube.
type Input uint8

// The forms.
const (
	Uniform Input = iota // as it is
	Tail                 // the distance from 0, or if that from 1 is less, minus that
	Normal               // the normal quantile of it
	Deviate              // the same, for a function that goes by its Tail
)

// Input returns a new coordinate. The label is the caller's.
func (g *Graph) Input(form Input, label int) Value {
	span := [...]Span{{0, 1}, {-0.5, 0.5}, Line, Line}[form]
	return of(g.add("input", []float64{float64(len(g.nodes))}, node{op: opInput, input: form, label: label, Span: span, traits: varies, cost: [...]int{3, 3, 15, 15}[form]}))
}

// Function describes an operation of which a Graph knows nothing else.
type Function struct {
	Name      string // which, with the constants, tells it from others
	Constants []float64
	Kernel    Kernel
	Cost      int // in nanoseconds
	Span      Span
	Whole     bool
}

// Apply returns f of some values.
func (g *Graph) Apply(f Function, args ...Value) Value {
	return of(g.add(f.Name, f.Constants, node{args: g.computed(args...), kernel: f.Kernel, cost: f.Cost, Span: f.Span, whole: f.Whole}))
}

// Each returns the kernel of a function of one argument.
func Each(f func(float64) float64) Kernel {
	return func(to []float64, args [][]float64) {
		for i, x := range args[0] {
			to[i] = f(x)
		}
	}
}

// Pairs returns the kernel of a function of two.
func Pairs(f func(x, y float64) float64) Kernel {
	return func(to []float64, args [][]float64) {
		for i, x := range args[0] {
			to[i] = f(x, args[1][i])
		}
	}
}

// memoKey names a transformation of a node.
type memoKey struct {
	*node
	what transformation
}

type transformation uint8

const (
	logarithm transformation = iota
	sign
	toFalse
	toTrue
	toNonZero
	lowering
	raising
)

func (g *Graph) once(n *node, what transformation, compute func() Value) Value {
	v, known := g.memo[memoKey{n, what}]
	if !known {
		if v = work.Descend(&g.depth, compute); g.memo == nil {
			g.memo = map[memoKey]Value{}
		}
		g.memo[memoKey{n, what}] = v
	}
	return v
}
