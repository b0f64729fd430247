package network

import (
	"slices"

	"github.com/xsdd-go/xsdd/internal/base/wire"
	"github.com/xsdd-go/xsdd/internal/base/work"
	"github.com/xsdd-go/xsdd/internal/geometry/axis"
	"github.com/xsdd-go/xsdd/internal/ir/problem"
	"github.com/xsdd-go/xsdd/internal/solver"
	"github.com/xsdd-go/xsdd/symbolic"
)

const (
	// maxInputs is the most for which the vertices of a region are kept.
	maxInputs = 13
	// maxHeight keeps the recursions on a graph within one stack.
	maxHeight = 1 << 15
)

// computation returns p as one, without the inputs that evidence gives a value. It reports false if it is none.
func computation(job *work.Job, p problem.Problem) (c problem.Computation, ok bool) {
	for !p.Empty() {
		if c, ok = p.Computation(job); !ok {
			return c, false
		}
		i := slices.IndexFunc(c.Factors, func(w *problem.Weight) bool { return fixesInput(c, w) })
		if i < 0 {
			return c, true
		}
		scale, factors := p.Weight.Factors()
		form, _ := c.Factors[i].Linear()
		pivot := form.Terms[len(form.Terms)-1]
		p.Weight = problem.Mul(slices.DeleteFunc(factors, func(w *problem.Weight) bool { return w.ID == c.Factors[i].ID })...).Times(scale.Quo(pivot.Coef.Abs()))
		p = p.Substituted(job, pivot.Var, form.Solve(pivot.Var))
	}
	return problem.Computation{}, true
}

// fixesInput reports whether a factor is a point mass in the inputs alone.
func fixesInput(c problem.Computation, w *problem.Weight) bool {
	return w.Kind == problem.Delta && !slices.ContainsFunc(w.Vars(), c.Problem.Vars.IsDerived)
}

// obstacle names what the method cannot integrate in a computation, or returns "".
func obstacle(c problem.Computation) string {
	w := problem.Mul(c.Factors...)
	switch {
	case c.Scale.IsZero():
		return ""
	case w.Singular:
		return "point masses"
	case len(c.Inputs) > maxInputs:
		return "so many inputs"
	}
	return solver.NotPolynomial(problem.Problem{Over: c.Inputs, Box: c.Problem.Box, Weight: w})
}

// reader makes the graph of a computation.
type reader struct {
	*graph
	job    *work.Job
	forms  map[int]symbolic.Linear // of each variable, in the coordinates of the cube and then the nodes
	sums   map[wire.ID]int32
	truths map[wire.ID]int32
	weight func(*problem.Weight) symbolic.Linear
	depth  work.Depth

	isFinal bool // the layers have been read
}

// read returns the graph of a computation that has no obstacle. It abandons the job if that is too deep.
func read(job *work.Job, c problem.Computation) *graph {
	box := c.Problem.Box
	r := &reader{graph: &graph{dim: len(c.Inputs), scale: c.Scale}, job: job, forms: map[int]symbolic.Linear{}, sums: map[wire.ID]int32{}, truths: map[wire.ID]int32{}}
	r.weight = problem.Memoised(job, r.step)
	for i, v := range c.Inputs {
		r.forms[v], r.scale = symbolic.Linear{Const: box[v].Lo.At}.AddScaled(symbolic.Variable(i), box[v].Length()), r.scale.Mul(box[v].Length())
	}
	for _, d := range c.Definitions {
		f := r.weight(d.Value)
		if len(f.Terms) > 1 {
			f = r.variable(r.node(f))
		}
		r.forms[d.Var] = f
	}
	r.isFinal = true
	factors := make([]symbolic.Linear, len(c.Factors))
	for i, w := range c.Factors {
		factors[i] = r.weight(w)
	}
	if r.root = r.node(r.product(factors...)); r.nodes[r.root].height > maxHeight {
		work.Abandon(solver.TooDear("the network has too many layers"))
	}
	return r.graph
}

func (r *reader) variable(node int32) symbolic.Linear { return symbolic.Variable(r.dim + int(node)) }

// node returns the one with the value of a form.
func (r *reader) node(f symbolic.Linear) int32 {
	if len(f.Terms) == 1 && f.Terms[0].Var >= r.dim && f.Terms[0].Coef.IsOne() && f.Const.IsZero() {
		return int32(f.Terms[0].Var - r.dim)
	}
	var key wire.Writer
	f.Encode(&key)
	if known, found := r.sums[key.ID()]; found {
		return known
	}
	r.job.Step(4 + 2*len(f.Terms))
	n := node{op: sum, own: append(make([]symbolic.Rat, r.dim), f.Const)}
	for _, t := range f.Terms {
		if t.Var < r.dim {
			n.own[t.Var] = t.Coef
		} else {
			n.args, n.coefs = append(n.args, int32(t.Var-r.dim)), append(n.coefs, t.Coef)
		}
	}
	r.sums[key.ID()] = r.add(n)
	return r.sums[key.ID()]
}

// linear returns a form of the problem's variables as one of nodes.
func (r *reader) linear(l symbolic.Linear) symbolic.Linear {
	forms := []symbolic.Linear{{Const: l.Const}}
	for _, t := range l.Terms {
		f, known := r.forms[t.Var]
		if !known {
			work.Abandon(solver.TooDear("a value is used before it is defined"))
		}
		forms = append(forms, f.Scale(t.Coef))
	}
	return added(forms)
}

func added(forms []symbolic.Linear) symbolic.Linear {
	if half := len(forms) / 2; half > 0 {
		return added(forms[:half]).AddScaled(added(forms[half:]), symbolic.Int(1))
	}
	return forms[0]
}

func (r *reader) product(factors ...symbolic.Linear) symbolic.Linear {
	switch half := len(factors) / 2; len(factors) {
	case 0:
		return symbolic.Linear{Const: symbolic.Int(1)}
	case 1:
		return factors[0]
	default:
		a, b := r.product(factors[:half]...), r.product(factors[half:]...)
		if len(a.Terms) == 0 {
			return b.Scale(a.Const)
		} else if len(b.Terms) == 0 {
			return a.Scale(b.Const)
		}
		return r.variable(r.add(node{op: product, args: []int32{r.node(a), r.node(b)}}))
	}
}

func (r *reader) power(f symbolic.Linear, n int) symbolic.Linear {
	if n == 1 {
		return f
	}
	half := r.power(f, n/2)
	return r.product(append([]symbolic.Linear{half, half}, slices.Repeat([]symbolic.Linear{f}, n%2)...)...)
}

func (r *reader) step(w *problem.Weight, self func(*problem.Weight) symbolic.Linear) symbolic.Linear {
	if l, isLinear := w.Linear(); isLinear {
		return r.linear(l)
	}
	args := make([]symbolic.Linear, len(w.Args))
	for i, arg := range w.Args {
		args[i] = self(arg)
	}
	switch w.Kind {
	case problem.Choice:
		return r.choice(w.Cond, args[0], args[1])
	case problem.Product:
		return r.product(args...).Scale(w.Scale)
	case problem.Power:
		return r.power(args[0], w.N)
	}
	for m, c := range w.Poly.Terms() {
		var factors []symbolic.Linear
		for v, n := range m.Powers() {
			factors = append(factors, r.power(r.linear(symbolic.Variable(v)), n))
		}
		args = append(args, r.product(factors...).Scale(c))
	}
	return added(args)
}

// choice returns the form that is a where a formula holds, and b elsewhere. If the two meet where it changes, that is a hinge.
func (r *reader) choice(f problem.Formula, a, b symbolic.Linear) symbolic.Linear {
	if f.Negated {
		a, b = b, a
	}
	n := node{op: choice, isFinal: r.isFinal}
	if f.Op != problem.Atom {
		n.args = []int32{r.truth(f.Gate), r.node(a), r.node(b)}
		return r.variable(r.add(n))
	}
	test, gain := r.linear(symbolic.Linear{Const: f.Cut.At}.Sub(f.Axis.Linear)), a.Sub(b)
	if len(test.Terms) > 0 && len(gain.Terms) == len(test.Terms) {
		ratio := gain.Terms[0].Coef.Quo(test.Terms[0].Coef)
		if rest := gain.AddScaled(test, ratio.Neg()); len(rest.Terms) == 0 && rest.Const.IsZero() {
			return r.hinge(gain, ratio.Sign(), a, b)
		}
	}
	n.args, n.isStrict = []int32{r.node(test), r.node(a), r.node(b)}, f.Cut.Side == axis.Before
	return r.variable(r.add(n))
}

// hinge returns the greater of a and b, or for a sign of -1 the less, as the shorter of them plus a hinge on the gain of a over b.
func (r *reader) hinge(gain symbolic.Linear, sign int, a, b symbolic.Linear) symbolic.Linear {
	base, turn := b, symbolic.Int(int64(sign))
	if len(a.Terms) < len(b.Terms) {
		base, turn = a, turn.Neg()
	}
	return base.AddScaled(r.variable(r.add(node{op: hinge, args: []int32{r.node(gain.Scale(turn))}})), symbolic.Int(int64(sign)))
}

// truth returns a node that is 1 where a gate holds, and -1 elsewhere.
func (r *reader) truth(g *problem.Gate) int32 {
	known, done := r.truths[g.ID]
	if done {
		return known
	}
	yes, no := symbolic.Linear{Const: symbolic.Int(1)}, symbolic.Linear{Const: symbolic.Int(-1)}
	f := yes
	if g.Op == problem.Parity {
		f = no
	}
	for _, arg := range g.Args {
		f = work.Descend(&r.depth, func() symbolic.Linear {
			if g.Op == problem.Parity {
				return r.choice(arg, f.Scale(no.Const), f)
			}
			return r.choice(arg, f, no)
		})
	}
	r.truths[g.ID] = r.node(f)
	return r.truths[g.ID]
}
