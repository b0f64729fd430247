package lifted

import (
	"bytes"
	"slices"

	"github.com/xsdd-go/xsdd/internal/base/wire"
	"github.com/xsdd-go/xsdd/internal/base/work"
	"github.com/xsdd-go/xsdd/internal/geometry/axis"
	"github.com/xsdd-go/xsdd/model"
	"github.com/xsdd-go/xsdd/symbolic"
	"github.com/xsdd-go/xsdd/xadd"
)

// Solver integrates a ground model exactly, times each of some terms and given
// evidence that may be nil. Each result is a function of the kept reals, which
// it numbers from 0. The box holds the range of each under the model.
type Solver func(m *model.Model, given *model.Term, times, kept []*model.Term) ([]xadd.Function, axis.Box)

// Table is all that the integral of a model needs, whatever the sizes of its populations.
type Table struct {
	named  []int    // by population
	box    axis.Box // of the shared reals that the functions depend on
	worlds []world
}

// world is one setting of the conditions on shared variables that individuals see.
type world struct {
	shared xadd.Function // the integral over the shared variables and the named individuals
	cells  []cell
}

// cell is one setting of the conditions on an individual that pairs see.
type cell struct {
	population int
	weight     xadd.Function
	pairs      []xadd.Function // with an individual of each cell
}

// NewTable returns the table of m times a term, given evidence. Both may be nil.
func NewTable(job *work.Job, solve Solver, m *model.Model, times, given *model.Term) *Table {
	n := newNormalizer(job, m)
	n.checkGuards(m.Support())
	for _, t := range m.Support() {
		n.add(context{}, n.copy(t))
	}
	if m.Weight() != nil {
		n.add(context{}, n.copy(m.Weight()))
	}
	// What has no binder is left to the ground engine, which knows what an equality means in it.
	times, given = n.copy(times), n.copy(given)
	// Whether an equality in the evidence lies on a point mass must not depend on
	// the query, so beside one the query stays out of the shared model's own integral.
	if n.binds(times) && !holdsEquality(given, map[*model.Term]bool{}, &n.depth) {
		n.addSoft(times)
		times = nil
	}
	times, given = n.withoutBinders(times), n.withoutBinders(given)
	t := newTemplates(n)

	shared := t.excerpt(t.vars[0])
	shared.fill(t.terms[0])
	settings := shared.settings(t.conditions[0])
	for i, s := range settings {
		if times != nil {
			settings[i] = model.Ite(s, asFactor(shared.copy(t.Term(times))), model.Int(0))
		}
	}
	integrals, box := solve(shared.Model, shared.copy(t.Term(given)), settings, t.kept(shared))
	table := &Table{named: t.named}
	for _, i := range box { // with a margin, since a range may be one point
		table.box = append(table.box, axis.Closed(i.Lo.At.Sub(symbolic.Int(1)), i.Hi.At.Add(symbolic.Int(1))))
	}
	b := builder{templates: t, solve: solve, box: table.box, solved: map[wire.ID][]xadd.Function{}}
	for i, integral := range integrals {
		if !integral.IsZero() {
			table.worlds = append(table.worlds, world{integral, b.cells(setting(t.conditions[0], i))})
		}
	}
	return table
}

// holdsEquality reports whether a conjunct of t, which may be nil, is an equality between reals.
func holdsEquality(t *model.Term, seen map[*model.Term]bool, depth *work.Depth) bool {
	if t == nil || seen[t] {
		return false
	}
	seen[t] = true
	return t.Op() == model.OpEq || t.Op() == model.OpAnd && work.Descend(depth, func() bool {
		return slices.ContainsFunc(t.Args(), func(arg *model.Term) bool { return holdsEquality(arg, seen, depth) })
	})
}

func asFactor(t *model.Term) *model.Term {
	if t.Sort() == model.Bool {
		return indicator(t)
	}
	return t
}

// addSoft adds a query as a factor, in which equalities have no special meaning.
func (n *normalizer) addSoft(t *model.Term) {
	from := len(n.rules)
	n.add(context{}, t)
	for i := range n.rules[from:] {
		n.rules[from+i].body = asFactor(n.rules[from+i].body)
	}
}

func (t *templates) kept(e *excerpt) (kept []*model.Term) {
	for _, v := range t.reals {
		kept = append(kept, e.copy(t.Model.Vars()[v].Term))
	}
	return kept
}

type builder struct {
	*templates
	solve  Solver
	box    axis.Box
	solved map[wire.ID][]xadd.Function
}

// integrate solves the template of a group, once for each setting of its conditions.
func (b builder) integrate(g group, constants ...map[*model.Term]*model.Term) []xadd.Function {
	e := b.excerpt(slices.Concat(b.reals, b.vars[g]), constants...)
	e.fill(b.terms[g])
	kept, settings := b.kept(e), e.settings(b.conditions[g])
	for i, v := range kept {
		e.Assert(model.And(model.Le(model.Number(b.box[i].Lo.At), v), model.Le(v, model.Number(b.box[i].Hi.At))))
	}
	for _, s := range settings {
		e.Ask(model.Query{Term: s})
	}
	var w wire.Writer
	e.Encode(&w)
	if b.solved[w.ID()] == nil {
		b.solved[w.ID()], _ = b.solve(e.Model, nil, settings, kept)
	}
	return b.solved[w.ID()]
}

// cells returns the cells of a world that have weight, with those merged that no other can tell apart.
func (b builder) cells(shared map[*model.Term]*model.Term) []cell {
	var cells []cell
	var asFirst, asSecond []map[*model.Term]*model.Term
	for p := range b.named {
		g := group(1) << (2 * p)
		var mirrored []*model.Term
		for _, c := range b.conditions[g] {
			mirrored = append(mirrored, b.mirrored(c, g))
		}
		for n, weight := range b.integrate(g, shared) {
			if !weight.IsZero() {
				cells = append(cells, cell{population: p, weight: weight})
				asFirst, asSecond = append(asFirst, setting(b.conditions[g], n)), append(asSecond, setting(mirrored, n))
			}
		}
	}
	for i := range cells {
		for j := range cells {
			switch p, q := cells[i].population, cells[j].population; {
			case j < i:
				cells[i].pairs = append(cells[i].pairs, cells[j].pairs[i])
			case p == q:
				cells[i].pairs = append(cells[i].pairs, b.integrate(pair(p, q), shared, asFirst[i], asSecond[j])[0])
			default:
				cells[i].pairs = append(cells[i].pairs, b.integrate(pair(p, q), shared, asFirst[i], asFirst[j])[0])
			}
		}
	}
	return merged(xadd.NewSpace(b.job, b.box), cells)
}

func fingerprint(functions ...xadd.Function) []byte {
	var w wire.Writer
	for _, f := range functions {
		var e xadd.Encoder
		e.Encode(&w, f)
		e.Table(&w)
	}
	return w.Buf
}

func merged(space xadd.Space, cells []cell) []cell {
	remove := func(i int) {
		cells = slices.Delete(cells, i, i+1)
		for k := range cells {
			cells[k].pairs = slices.Delete(cells[k].pairs, i, i+1)
		}
	}
	for i := 0; i < len(cells); i++ {
		row := fingerprint(cells[i].pairs...)
		j := slices.IndexFunc(cells[:i], func(c cell) bool {
			return c.population == cells[i].population && bytes.Equal(fingerprint(c.pairs...), row)
		})
		if j < 0 {
			continue
		}
		cells[j].weight = space.Sum(cells[j].weight, cells[i].weight)
		if remove(i); cells[j].weight.IsZero() {
			remove(j)
		}
		i = 0 // with a cell gone, others may have become alike
	}
	return cells
}

// Size returns the numbers of worlds and of cells in all.
func (t *Table) Size() (worlds, cells int) {
	for _, w := range t.worlds {
		cells += len(w.cells)
	}
	return len(t.worlds), cells
}

// Encode writes t.
func (t *Table) Encode(w *wire.Writer) {
	var body wire.Writer
	var functions xadd.Encoder
	body.Uint(len(t.worlds))
	for _, world := range t.worlds {
		functions.Encode(&body, world.shared)
		body.Uint(len(world.cells))
		for _, c := range world.cells {
			body.Uint(c.population)
			for _, f := range append([]xadd.Function{c.weight}, c.pairs...) {
				functions.Encode(&body, f)
			}
		}
	}
	t.box.Encode(w)
	functions.Table(w)
	w.Buf = append(w.Buf, body.Buf...)
}

// DecodeTable reads what Encode wrote of a table of m.
func DecodeTable(r *wire.Reader, m *model.Model) *Table {
	t := &Table{box: axis.DecodeBox(r)}
	for _, p := range m.Populations() {
		t.named = append(t.named, len(p.Named))
	}
	functions, space := xadd.NewDecoder(r), xadd.NewSpace(nil, t.box)
	for range r.Count() {
		w := world{shared: functions.Decode(space, r)}
		count := r.Count()
		for range count {
			c := cell{population: r.Below(len(t.named)), weight: functions.Decode(space, r)}
			for range count {
				c.pairs = append(c.pairs, functions.Decode(space, r))
			}
			w.cells = append(w.cells, c)
		}
		t.worlds = append(t.worlds, w)
	}
	return t
}
