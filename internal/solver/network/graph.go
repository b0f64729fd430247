package network

import (
	"math"

	"github.com/xsdd-go/xsdd/internal/base/limits"
	"github.com/xsdd-go/xsdd/internal/value/twofold"
	"github.com/xsdd-go/xsdd/symbolic"
)

type operation uint8

const (
	sum     operation = iota // a form of the inputs, plus multiples of args
	hinge                    // the greater of args[0] and 0
	choice                   // args[1] where args[0] is positive, or unless it is strict zero; args[2] elsewhere
	product                  // of two args
)

// node is one step of a function on the unit cube. A form is the coefficients of the inputs, and then a number.
type node struct {
	op       operation
	args     []int32 // earlier nodes
	isStrict bool
	isCurved bool // a product lies at it or below, which no test has
	isFinal  bool // it is a choice of the integrand, and not of a layer

	coefs []symbolic.Rat // of the args of a sum
	own   []symbolic.Rat // the form of a sum
	slope int8           // the degree of that, or -1 if it is zero

	// In floating point each node has a unit of its own, a power of two, so that nothing overflows.
	exp     int64
	fine    []twofold.Number // the factor from the unit of each arg, with its coefficient
	rough   []float64        // the same
	ownFine []twofold.Number
	size    float64 // at most 1; bounds the sum of the magnitudes of the coefficients of each piece
	err     float64 // bounds that of their errors in double-double
	height  int
	degree  int // bounds that of each piece
}

// graph is an immutable piecewise polynomial on the unit cube.
type graph struct {
	dim   int
	nodes []node
	root  int32
	scale symbolic.Rat // the integral of the problem is this times that of the root
	rules []*rule      // for cells, by half the degree
}

// tiny covers what underflows, in the unit of a node.
const tiny = 0x1p-900

// add gives a node its floating-point numbers, and returns its index.
func (g *graph) add(n node) int32 {
	factors := make([]symbolic.Float, len(n.args), len(n.args)+len(n.own))
	for i, arg := range n.args {
		from, c := &g.nodes[arg], symbolic.Int(1)
		if n.op == sum {
			c = n.coefs[i]
		} else if n.op == choice && i == 0 {
			c = symbolic.Rat{}
		}
		if factors[i] = c.Float(128).Shift(from.exp); !c.IsZero() {
			n.degree = max(n.degree, from.degree)
		}
		n.height, n.isCurved = max(n.height, from.height+1), n.isCurved || from.isCurved
	}
	n.slope = -1
	for i, c := range n.own {
		if factors = append(factors, c.Float(128)); !c.IsZero() {
			n.slope = max(n.slope, int8(min(g.dim-i, 1)))
		}
	}
	if n.degree = max(n.degree, int(n.slope)); n.op == product {
		a, b := &g.nodes[n.args[0]], &g.nodes[n.args[1]]
		n.degree = min(a.degree+b.degree, limits.Degree)
		n.isCurved, n.exp, n.size, n.err = true, a.exp+b.exp, a.size*b.size, a.err+b.err+4*twofold.Ulp
		n.fine = []twofold.Number{twofold.Of(1)}
	} else {
		g.measure(&n, factors)
	}
	// The size comes to between a half and 1.
	_, twos := math.Frexp(n.size)
	n.exp, n.size, n.err = n.exp+int64(twos), math.Ldexp(n.size, -twos), math.Ldexp(n.err, -twos)
	for i := range n.fine {
		n.fine[i] = n.fine[i].Scaled(-twos)
		n.rough = append(n.rough, n.fine[i].Hi)
	}
	if n.op == sum {
		n.ownFine = n.fine[len(n.args):]
	}
	g.nodes = append(g.nodes, n)
	return int32(len(g.nodes) - 1)
}

// measure fills in the numbers of a node that is no product, from the factors of its args and then of its own form.
func (g *graph) measure(n *node, factors []symbolic.Float) {
	const lowest = -1 << 40 // the unit of a node that is zero
	n.exp = lowest
	for _, f := range factors {
		if _, exp := f.Frexp(); !f.IsZero() {
			n.exp = max(n.exp, exp)
		}
	}
	for i, f := range factors {
		hi, lo := f.Shift(-n.exp).Split()
		size, err := math.Abs(hi), 0.0
		if n.fine = append(n.fine, twofold.Number{Hi: hi, Lo: lo}); i < len(n.args) {
			size, err = size*g.nodes[n.args[i]].size, size*g.nodes[n.args[i]].err
		}
		if n.op == sum {
			n.size, n.err = n.size+size, n.err+err
		} else {
			n.size, n.err = max(n.size, size), max(n.err, err)
		}
	}
	n.size *= 1 + 0x1p-52*float64(len(factors)+2)
	n.err += 2*float64(len(factors)+g.dim+2)*twofold.Ulp*n.size + tiny
}
