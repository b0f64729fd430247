// Package flow keeps the dataflow of piecewise-linear terms. Substituting such
// terms into each other turns n steps into n²/2 atoms on a complete graph. Here
// each step becomes a derived variable, whose definition holds few others.
//
// A Graph first takes the steps and simplifies them. Variables are made only
// when a value is asked for as a weight or in a comparison.
package flow

import (
	"slices"

	"github.com/xsdd-go/xsdd/internal/base/wire"
	"github.com/xsdd-go/xsdd/internal/base/work"
	"github.com/xsdd-go/xsdd/internal/ir/problem"
	"github.com/xsdd-go/xsdd/symbolic"
)

// Form is a linear form whose variables are the nodes of a graph. A variable
// of the model is the node with its own number, and is called an input.
type Form = symbolic.Linear

type operation uint8

const (
	sum      operation = iota // total
	greatest                  // of args
	choice                    // args[0] where cond holds, and args[1] elsewhere
	product                   // args[0] times factor
)

// node is one step. It holds only nodes with lower numbers.
type node struct {
	op     operation
	args   []Form
	cond   problem.Formula
	factor *problem.Weight // piecewise constant
	total  *Form           // the value as a sum of other nodes, if it is one

	last   int  // the highest input on which it depends
	shared bool // several steps use it
}

// Inputs describes the variables of the model.
type Inputs struct {
	Count   int
	Longest int // the most in a comparison that needs no partial sums
	// IsLoose reports whether one is independent of all others, stands in one sum only, and has a fitted density with no knots.
	IsLoose func(v int) bool
}

// Graph holds the steps of some terms. It serves one goroutine, and faults abandon its job.
type Graph struct {
	job    *work.Job
	inputs Inputs
	nodes  []*node // numbered after the inputs
	known  map[wire.ID]int
	depth  work.Depth

	// What nodes have become in the variables of the problem.
	names      *Names
	named      map[int]symbolic.Linear
	weights    map[int]*problem.Weight
	thresholds map[int][]threshold
}

// New returns an empty graph, which adds its variables to names.
func New(job *work.Job, inputs Inputs, names *Names) *Graph {
	return &Graph{
		job: job, inputs: inputs, known: map[wire.ID]int{},
		names: names, named: map[int]symbolic.Linear{}, weights: map[int]*problem.Weight{}, thresholds: map[int][]threshold{},
	}
}

// at returns a node, or nil for an input.
func (g *Graph) at(id int) *node {
	if id < g.inputs.Count {
		return nil
	}
	return g.nodes[id-g.inputs.Count]
}

// total returns a node as a sum of others, or nil.
func (g *Graph) total(id int) *Form {
	if n := g.at(id); n != nil {
		return n.total
	}
	return nil
}

// lastOf returns the highest input on which a node depends.
func (g *Graph) lastOf(id int) int {
	if n := g.at(id); n != nil {
		return n.last
	}
	return id
}

// lastIn is lastOf for a form, with -1 for a constant.
func (g *Graph) lastIn(f Form) int {
	last := -1
	for _, t := range f.Terms {
		last = max(last, g.lastOf(t.Var))
	}
	return last
}

// add returns the node equal to n, which is new unless the same step was taken before.
func (g *Graph) add(n node) Form {
	w := wire.Writer{Buf: []byte{byte(n.op)}}
	forms, others := n.args, []int(nil)
	switch n.op {
	case sum:
		forms = []Form{*n.total}
	case choice:
		w.Buf, others = append(w.Buf, problem.Indicator(n.cond).ID[:]...), n.cond.Vars()
	case product:
		w.Buf, others = append(w.Buf, n.factor.ID[:]...), n.factor.Vars()
	}
	for _, f := range forms {
		g.job.Step(1 + len(f.Terms)/4)
		f.Encode(&w)
		n.last = max(n.last, g.lastIn(f))
	}
	key := w.ID()
	if id, found := g.known[key]; found {
		g.at(id).shared = true
		return symbolic.Variable(id)
	}
	for _, v := range others {
		n.last = max(n.last, g.names.lastInput(v))
	}
	g.known[key], g.nodes = g.inputs.Count+len(g.nodes), append(g.nodes, &n)
	return symbolic.Variable(g.known[key])
}

// maxTerms is the length from which a sum is a step, so that a chain of sums takes linear space.
const maxTerms = 256

// Sum returns the sum of args.
func (g *Graph) Sum(args ...Form) Form {
	f := g.cancelled(added(args))
	if g.job.Step(1 + len(f.Terms)/4); len(f.Terms) > maxTerms {
		return g.step(f)
	}
	return f
}

func added(args []Form) Form {
	switch n := len(args); n {
	case 0:
		return Form{}
	case 1:
		return args[0]
	default:
		return added(args[:n/2]).AddScaled(added(args[n/2:]), symbolic.Int(1))
	}
}

// maxOpened is how many sums are opened in search of terms that cancel.
const maxOpened = 8

// cancelled returns f, with the sums in it opened as far as that makes terms cancel.
func (g *Graph) cancelled(f Form) Form {
	probe := f
	for opened := 0; opened < maxOpened && len(probe.Terms) > 1; opened++ {
		i := len(probe.Terms) - 1
		for i >= 0 && g.total(probe.Terms[i].Var) == nil {
			i--
		}
		if i < 0 {
			break
		}
		id := probe.Terms[i].Var
		before := probe
		probe = g.opened(probe, id, *g.total(id))
		if slices.ContainsFunc(g.total(id).Terms, func(t symbolic.Term) bool { return !before.Coef(t.Var).IsZero() && probe.Coef(t.Var).IsZero() }) {
			f = probe
		}
	}
	return f
}

// opened returns f with a node replaced by the sum that it is.
func (g *Graph) opened(f Form, id int, total Form) Form {
	g.job.Step(1 + len(f.Terms)/4)
	return f.AddScaled(total.Sub(symbolic.Variable(id)), f.Coef(id))
}

// step returns f with its terms as one node.
func (g *Graph) step(f Form) Form {
	total := g.add(node{op: sum, total: &Form{Terms: f.Terms}})
	total.Const = f.Const
	return total
}

// Share returns f for several steps to use, so that they meet in one variable.
func (g *Graph) Share(f Form) Form {
	if len(f.Terms) > 1 {
		f = g.step(f)
	}
	if len(f.Terms) == 1 && g.at(f.Terms[0].Var) != nil {
		g.at(f.Terms[0].Var).shared = true
	}
	return f
}

// Product returns f times a piecewise constant.
func (g *Graph) Product(factor *problem.Weight, f Form) Form {
	if c, constant := factor.Constant(); constant {
		return f.Scale(c)
	}
	return g.add(node{op: product, factor: factor, args: []Form{f}})
}

// Same reports whether two forms are equal on the face of it.
func (g *Graph) Same(a, b Form) bool {
	difference := g.Sum(a, b.Scale(symbolic.Int(-1)))
	return len(difference.Terms) == 0 && difference.Const.IsZero()
}
