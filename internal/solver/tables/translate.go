package tables

import (
	"slices"

	"github.com/xsdd-go/xsdd/internal/base/wire"
	"github.com/xsdd-go/xsdd/internal/base/work"
	"github.com/xsdd-go/xsdd/internal/ir/problem"
	"github.com/xsdd-go/xsdd/internal/solver"
	"github.com/xsdd-go/xsdd/symbolic"
)

// translation turns a survey into a network. Node i stands for the variable
// Over[i], and the later nodes for gates, guards and the terms of sums.
type translation struct {
	*survey
	*network
	places  []int32  // the node of each variable from Over[0] on
	domains []domain // by node of a variable

	gates   map[wire.ID]int // the node of each gate that has one
	pending []*problem.Gate // those whose function is still to be made
	chains  []chain
	splits  int
	depth   work.Depth

	densityRows float64 // the most polynomials that one real may have
	states      []int   // of the row that is being filled
}

// domain says what the states of a variable stand for.
type domain struct {
	points []symbolic.Rat // its value in each state, or for a real one inside the interval
	ends   []symbolic.Rat // of a real's intervals, one more than the states

	factors []guarded // those with a polynomial in the real
	scope   []int     // of their product
	pieces  []symbolic.Dense
}

// guarded is a factor that is a weight where a node is 1, and 1 where it is 0.
type guarded struct {
	guard  int // none for always
	weight *problem.Weight
	reading
}

// translated begins a translation, which finish ends. The scale is zero if a variable has no state.
func translated(job *work.Job, s *survey) *translation {
	t := &translation{survey: s, densityRows: maxDensityRows, network: &network{job: job, scale: s.constant}, gates: map[wire.ID]int{}, domains: make([]domain, len(s.Over))}
	for _, v := range s.Over {
		t.places = append(t.places, make([]int32, v-s.Over[0]+1-len(t.places))...)
		t.places[v-s.Over[0]] = int32(t.addNode(0))
	}
	if s.Support.IsFalse() || t.scale.IsZero() {
		t.scale = symbolic.Rat{}
		return t
	}
	for i, v := range s.Over {
		switch {
		case s.isReal(v):
			t.divide(i)
		case s.combed[v]:
			t.domains[i].points = problem.EachWhole(s.Box[v])
			t.sizes[i] = len(t.domains[i].points)
		default:
			t.enumerate(i)
		}
		if t.sizes[i] == 0 {
			t.scale = symbolic.Rat{}
			return t
		}
	}
	for _, f := range s.Support.Conjuncts() {
		t.require(f)
	}
	for _, w := range s.weights {
		t.weigh(none, w)
	}
	return t
}

// finish completes the network. It leaves out the density of the real with the node open, unless that is none.
func (t *translation) finish(open int) {
	if t.scale.IsZero() {
		return
	}
	for i, v := range t.Over {
		if t.isReal(v) {
			t.integrate(i, i == open)
		}
	}
	for i := 0; i < len(t.pending); i++ {
		t.connect(t.pending[i])
	}
	t.link()
}

func (t *translation) addNode(size int) int {
	t.states = append(t.states, 0)
	return t.network.addNode(size)
}

func (t *translation) nodeOf(v int) int { return int(t.places[v-t.Over[0]]) }

// divide gives a real a state for each interval between its thresholds. Single points weigh nothing.
func (t *translation) divide(node int) {
	d, v := &t.domains[node], t.Over[node]
	if t.Box[v].ZeroLength() {
		return
	}
	inside := slices.Clone(t.cuts[v])
	if t.Vars.IsBoolean(v) { // a draw needs both states, even if nothing reads them
		inside = append(inside, symbolic.Int(1))
	}
	inside = slices.DeleteFunc(inside, func(x symbolic.Rat) bool { return !t.Box[v].Has(x) })
	d.ends = distinct(append(inside, t.Box[v].Lo.At, t.Box[v].Hi.At))
	for i, end := range d.ends[1:] {
		d.points = append(d.points, d.ends[i].Add(end).Quo(symbolic.Int(2)))
	}
	t.sizes[node] = len(d.points)
}

// enumerate gives a variable with a definition a state for each value that it may take within its range.
func (t *translation) enumerate(node int) {
	v := t.Over[node]
	r, _, ok := t.readWeight(t.values[v])
	if !ok || t.rows(r.scope)*r.gateRows() > maxFactorRows {
		work.Abandon(solver.TooDear("a derived value depends on too many others"))
	}
	r = t.open(r)
	results, forms := make([]symbolic.Rat, 0, int(t.rows(r.scope))), map[*problem.Weight]symbolic.Linear{}
	t.job.Step(cap(results) / 4)
	t.each(r.scope, t.states, func() {
		w := t.values[v]
		for w.Kind == problem.Choice {
			w = w.Args[bit(!t.holds(r, w.Cond))]
		}
		form, known := forms[w]
		if !known {
			form, _ = w.Linear()
			forms[w] = form
		}
		results = append(results, form.Eval(t.point))
	})
	points, states := numbered(results, t.Box[v])
	t.reserve(float64(len(points)) * bytesPerFraction)
	t.domains[node].points, t.sizes[node] = points, len(points)
	t.reserve(bytesPerFactor + 4*float64(len(states)))
	t.factors = append(t.factors, &factor{scope: r.scope, out: node, states: states})
}

// table adds a factor with an entry for each row of a scope.
func (t *translation) table(scope []int, entry func() symbolic.Rat) {
	if t.rows(scope) > maxFactorRows {
		work.Abandon(solver.TooDear("a factor holds too many variables"))
	}
	f := &factor{scope: scope, out: none, entries: make([]symbolic.Rat, 0, int(t.rows(scope)))}
	t.reserve(bytesPerFactor)
	t.each(scope, t.states, func() {
		x := entry()
		t.job.Step(1)
		t.reserve(bytesPerFraction + float64(x.BitLen()/64*16))
		f.entries = append(f.entries, x)
	})
	t.factors = append(t.factors, f)
}

// function adds a factor that gives out a state for each row of a scope.
func (t *translation) function(scope []int, out int, state func() int) {
	t.reserve(bytesPerFactor + 4*t.rows(scope))
	f := &factor{scope: scope, out: out, states: make([]int32, 0, int(t.rows(scope)))}
	t.job.Step(1 + cap(f.states)/8)
	t.each(scope, t.states, func() { f.states = append(f.states, int32(state())) })
	t.factors = append(t.factors, f)
}

func bit(b bool) int {
	if b {
		return 1
	}
	return 0
}

func indicator(b bool) symbolic.Rat { return symbolic.Int(int64(bit(b))) }

func (t *translation) require(f problem.Formula) {
	r := t.open(t.read([]problem.Formula{f}, nil))
	t.table(r.scope, func() symbolic.Rat { return indicator(t.holds(r, f)) })
}

// gate returns the node that is 1 where g holds.
func (t *translation) gate(g *problem.Gate) int {
	node, known := t.gates[g.ID]
	if !known {
		node = t.addNode(2)
		t.gates[g.ID], t.pending = node, append(t.pending, g)
	}
	return node
}

// connect makes the node of a gate a function of its arguments, or the end of a chain of them.
func (t *translation) connect(g *problem.Gate) {
	out, r := t.gates[g.ID], t.read(g.Args, nil)
	if g.Op == problem.Atom {
		r = t.read(nil, g.Axis.Vars())
	}
	if g.Op == problem.Atom || len(g.Args) <= 2 || t.rows(r.scope)*r.gateRows() <= maxGateRows {
		r = t.open(r)
		t.function(r.scope, out, func() int { return bit(t.computes(r, g)) })
		return
	}
	c := chain{out: out, join: both}
	if g.Op == problem.Parity {
		c.join = either
	}
	for _, arg := range g.Args {
		c.args = append(c.args, t.literal(arg))
	}
	t.chains = append(t.chains, c)
}

// literal returns a node with two states that tells whether f holds.
func (t *translation) literal(f problem.Formula) literal {
	if f.IsLiteral() {
		if v, single := f.Axis.Var(); single && t.sizes[t.nodeOf(v)] == 2 {
			var truth []bool
			t.each([]int{t.nodeOf(v)}, t.states, func() { truth = append(truth, t.holds(reading{}, f)) })
			if truth[0] != truth[1] {
				return literal{t.nodeOf(v), truth[0]}
			}
		}
	}
	return literal{t.gate(f.Gate), f.Negated}
}

func (t *translation) active(guard int) bool { return guard == none || t.states[guard] == 1 }

func withGuard(scope []int, guard int) []int { return without(union(scope, []int{guard}), none) }

// weigh multiplies the network by w where the guard holds.
func (t *translation) weigh(guard int, w *problem.Weight) {
	if w.IsOne() {
		return
	}
	r, reals, ok := t.readWeight(w)
	small := w.Kind == problem.Polynomial && (w.Poly.Len() == 1 && len(w.Poly.Vars()) == 1) ||
		t.rows(r.scope)*r.gateRows() <= max(smallRows, 4*w.Unfolded)
	switch {
	case !ok || !small || len(reals) > 1:
		if t.splits++; t.splits > maxSplits {
			work.Abandon(solver.TooDear("the weight has too many branches"))
		}
		work.Descend(&t.depth, func() bool { t.split(guard, w); return true })
	case len(reals) == 1:
		d := &t.domains[t.nodeOf(reals[0])]
		d.factors = append(d.factors, guarded{guard, w, t.open(r)})
	default:
		r = t.open(r)
		t.table(withGuard(r.scope, guard), func() symbolic.Rat {
			if !t.active(guard) {
				return symbolic.Int(1)
			}
			return t.number(r, w)
		})
	}
}

// split is weigh for a weight that is too large for one table, or that holds several reals.
func (t *translation) split(guard int, w *problem.Weight) {
	switch {
	case w.Kind == problem.Choice:
		for i, arg := range w.Args {
			if !arg.IsOne() {
				t.weigh(t.narrowed(guard, w.Cond.NotIf(i == 1)), arg)
			}
		}
	case w.Kind == problem.Sum:
		t.sum(guard, w.Args)
	case w.Kind == problem.Power:
		for range w.N {
			t.weigh(guard, w.Args[0])
		}
	case w.Poly.Len() > 1:
		var terms []*problem.Weight
		for m, c := range w.Poly.Terms() {
			terms = append(terms, problem.FromPoly(m.Times(c)))
		}
		t.sum(guard, terms)
	default:
		scale, factors := w.Factors()
		for _, factor := range append(factors, problem.Number(scale)) {
			t.weigh(guard, factor)
		}
	}
}

// narrowed returns a guard that holds where another does and f does.
func (t *translation) narrowed(guard int, f problem.Formula) int {
	r, out := t.open(t.read([]problem.Formula{f}, nil)), t.addNode(2)
	t.function(withGuard(r.scope, guard), out, func() int { return bit(t.active(guard) && t.holds(r, f)) })
	return out
}

// sum gives each term a free guard. One of those holds where the guard of the sum does, and none elsewhere.
func (t *translation) sum(guard int, terms []*problem.Weight) {
	c := chain{out: t.addNode(2), join: atMostOne}
	for _, w := range terms {
		chosen := t.addNode(2)
		c.args = append(c.args, literal{node: chosen})
		t.weigh(chosen, w)
	}
	t.chains = append(t.chains, c)
	t.table(withGuard([]int{c.out}, guard), func() symbolic.Rat { return indicator(t.active(guard) == t.active(c.out)) })
}

// integrate multiplies the polynomials in a real, and unless it is to stay open, adds the table of their integrals.
func (t *translation) integrate(node int, open bool) {
	d := &t.domains[node]
	d.scope = []int{node}
	for _, f := range d.factors {
		if d.scope = withGuard(union(d.scope, f.scope), f.guard); t.rows(d.scope) > max(t.densityRows, 4*float64(t.sizes[node])) {
			work.Abandon(solver.TooDear("the density of a real depends on too many conditions"))
		}
	}
	t.each(d.scope, t.states, func() {
		piece := constant(symbolic.Int(1))
		for _, f := range d.factors {
			if t.active(f.guard) {
				piece = t.product(piece, t.polynomial(f.reading, f.weight))
			}
		}
		t.reserve(float64(piece.Len()) * (2*bytesPerFraction + float64(piece.Coef(0).BitLen()/4)))
		d.pieces = append(d.pieces, piece)
	})
	if open {
		return
	}
	t.table(d.scope, func() symbolic.Rat { return integral(d.at(t.network, node, t.states)) })
}

func integral(p symbolic.Dense, from, to symbolic.Rat) symbolic.Rat {
	if p.Len() <= 1 {
		return p.Coef(0).Mul(to.Sub(from))
	}
	antiderivative := p.Integral()
	return antiderivative.Eval(to).Sub(antiderivative.Eval(from))
}

// at returns the density of the real with that node, and its interval, under some states.
func (d *domain) at(n *network, node int, states []int) (piece symbolic.Dense, from, to symbolic.Rat) {
	return d.pieces[n.row(d.scope, states)], d.ends[states[node]], d.ends[states[node]+1]
}
