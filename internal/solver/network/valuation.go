package network

import (
	"slices"

	"github.com/xsdd-go/xsdd/internal/solver"
	"github.com/xsdd-go/xsdd/internal/value/twofold"
	"github.com/xsdd-go/xsdd/symbolic"
)

// side is the sign of a test on a region.
type side int8

const (
	unknown side = iota
	negative
	zero
	positive
)

// state is what is known of a node on a region. It is settled if it is one polynomial there, and otherwise open.
type state struct {
	isSettled bool
	side      side
	degree    int32          // once it is settled; -1 if it is plainly zero
	visit     int            // the last that has reached it
	exact     []symbolic.Rat // its form, once that has been needed
	value     twofold.Number // at the point of the last visit

	// An open node is within radius of its rough form. Of that, noise is its own, and the rest comes through slope or its coefficients.
	radius, noise, slope float64
	norm                 float64 // bounds the magnitudes of the coefficients of that form and its radius, added up
	lo, hi               float64 // bound a test on the region
	gradient             float64 // of the test whose noise is being added up
}

// valuation holds the states of all nodes along one path of a search. What is settled on a region stays so in its parts.
type valuation struct {
	*graph
	pace   *solver.Pace
	states []state
	fine   []twofold.Number // the form of each settled node that is not curved
	rough  []float64        // that of each node that is not curved
	trail  []int32          // the nodes that have been settled, and the complements of those that have got a side

	visit   int
	corners []float64 // of the region
	open    []int32   // the nodes of this visit that are, each after its args
	next    int32     // the test on which to split
	merit   float64   // of that
	scratch *scratch
}

func newValuation(g *graph, pace *solver.Pace) *valuation {
	n := len(g.nodes) * (g.dim + 1)
	return &valuation{graph: g, pace: pace, states: make([]state, len(g.nodes)), fine: make([]twofold.Number, n), rough: make([]float64, n), scratch: newScratch()}
}

func (v *valuation) fork(pace *solver.Pace) *valuation {
	pace.Tick(4 * len(v.nodes))
	return &valuation{graph: v.graph, pace: pace, states: slices.Clone(v.states), fine: slices.Clone(v.fine), rough: slices.Clone(v.rough), visit: v.visit, scratch: newScratch()}
}

func (v *valuation) fineOf(i int32) []twofold.Number { return v.fine[int(i)*(v.dim+1):][:v.dim+1] }

func (v *valuation) roughOf(i int32) []float64 { return v.rough[int(i)*(v.dim+1):][:v.dim+1] }

func (v *valuation) decide(test int32, s side) side {
	v.states[test].side, v.trail = s, append(v.trail, ^test)
	return s
}

// undo forgets what has been found since the trail had some length.
func (v *valuation) undo(length int) {
	for _, i := range v.trail[length:] {
		if i < 0 {
			v.states[^i].side = unknown
		} else {
			v.states[i].isSettled, v.states[i].exact = false, nil
		}
	}
	v.trail = v.trail[:length]
}

// enter finds what it can on the region with some corners. Unless the root is then settled, it has chosen the next test.
func (v *valuation) enter(corners []float64) {
	v.visit, v.corners, v.open, v.merit = v.visit+1, corners, v.open[:0], -1
	v.reach(v.root)
}

func (v *valuation) propose(test int32, merit float64) {
	if merit > v.merit && v.states[test].isSettled {
		v.next, v.merit = test, merit
	}
}

// reach brings a node up to date, and reports whether it is settled.
func (v *valuation) reach(i int32) bool {
	s := &v.states[i]
	if !s.isSettled && s.visit != v.visit {
		s.visit = v.visit
		if v.update(i); !s.isSettled {
			v.open = append(v.open, i)
		}
	}
	return s.isSettled
}

func (v *valuation) update(i int32) {
	n := &v.nodes[i]
	v.pace.Tick(4 + len(n.args)*(v.dim+2)/8)
	switch n.op {
	case sum:
		isSettled := true
		for _, arg := range n.args {
			isSettled = v.reach(arg) && isSettled
		}
		if isSettled {
			v.settle(i, 0, len(n.args))
		} else if !n.isCurved {
			v.enclose(i, 0, len(n.args))
		}
	case product:
		v.multiply(i)
	default:
		v.selectFor(i)
	}
}

// multiply settles a product as soon as one factor is zero.
func (v *valuation) multiply(i int32) {
	degree, isSettled := int32(0), true
	for _, arg := range v.nodes[i].args {
		if !v.reach(arg) {
			isSettled = false
		} else if degree += v.states[arg].degree; v.states[arg].degree < 0 {
			v.settle(i, 0, 0)
			return
		}
	}
	if isSettled {
		v.states[i].isSettled, v.states[i].degree, v.trail = true, degree, append(v.trail, i)
	}
}

// arm returns the place among its args of the one that a hinge or a choice takes.
func (v *valuation) arm(i int32) int {
	n := &v.nodes[i]
	switch s := v.states[n.args[0]].side; {
	case s == unknown:
		return undecided
	case n.op == hinge && s == positive:
		return 0
	case n.op == hinge:
		return none
	case s == positive || s == zero && !n.isStrict:
		return 1
	}
	return 2
}

// The arms that are no args.
const (
	none      = -1 // a hinge is zero
	undecided = -2
)

// selectFor updates a hinge or a choice.
func (v *valuation) selectFor(i int32) {
	n := &v.nodes[i]
	v.judge(n.args[0], n.isFinal)
	switch k := v.arm(i); {
	case k == none:
		v.settle(i, 0, 0)
	case k == undecided:
		v.relax(i)
	case v.reach(n.args[k]):
		v.settle(i, k, k+1)
	case !n.isCurved:
		v.enclose(i, k, k+1)
	}
}

// settle makes a node its own form, if it has one, plus some of its args times their factors.
func (v *valuation) settle(i int32, from, to int) {
	n, s, form := &v.nodes[i], &v.states[i], v.fineOf(i)
	s.isSettled, s.degree, s.radius, s.norm, v.trail = true, int32(n.slope), 0, n.size, append(v.trail, i)
	clear(form)
	copy(form, n.ownFine)
	for k := from; k < to; k++ {
		arg := n.args[k]
		if s.degree = max(s.degree, v.states[arg].degree); v.states[arg].degree >= 0 && !n.isCurved {
			for j, x := range v.fineOf(arg) {
				form[j] = form[j].PlusProduct(n.fine[k], x)
			}
		}
	}
	for j, x := range form {
		v.roughOf(i)[j] = x.Hi
	}
	v.pace.Tick((to - from) * len(form) / 4)
}

// exactly returns the form of a settled node that is not curved, in fractions and in no unit.
func (v *valuation) exactly(i int32) []symbolic.Rat {
	n, s := &v.nodes[i], &v.states[i]
	switch {
	case s.exact != nil:
	case s.degree < 0:
		s.exact = make([]symbolic.Rat, v.dim+1)
	case n.op != sum:
		s.exact = v.exactly(n.args[v.arm(i)])
	default:
		s.exact = slices.Clone(n.own)
		for k, arg := range n.args {
			for j, x := range v.exactly(arg) {
				if !x.IsZero() {
					s.exact[j] = s.exact[j].Add(x.Mul(n.coefs[k]))
					v.pace.Tick(10 + s.exact[j].BitLen())
				}
			}
		}
	}
	return s.exact
}
