package model

import (
	"math"

	"github.com/xsdd-go/xsdd/internal/base/source"
	"github.com/xsdd-go/xsdd/internal/base/wire"
	"github.com/xsdd-go/xsdd/internal/distribution"
	"github.com/xsdd-go/xsdd/symbolic"
)

// Encode writes m, whose Err must be nil: the variables, populations and attributes,
// every other term once and after its arguments, and then the functions, support, weight and queries.
func (m *Model) Encode(w *wire.Writer) {
	w.Uint(len(m.vars))
	for _, v := range m.vars {
		w.String(v.Name)
		w.Uint(int(v.Sort))
		v.Pos.Encode(w)
	}
	m.encodePopulations(w)
	order, index := m.numberTerms()
	w.Uint(len(order))
	for _, t := range order {
		encodeTerm(w, t, index)
	}
	optional := func(t *Term) {
		if w.Bool(t != nil); t != nil {
			w.Uint(index[t])
		}
	}
	w.Uint(len(m.functions))
	for _, f := range m.functions {
		w.String(f.Name)
		w.Uint(len(f.Params))
		for _, sort := range f.Params {
			w.Uint(int(sort))
		}
		w.Uint(index[f.Body])
	}
	w.Uint(len(m.support))
	for _, t := range m.support {
		w.Uint(index[t])
	}
	optional(m.weight)
	w.Uint(len(m.queries))
	for _, q := range m.queries {
		w.String(q.Name)
		w.Uint(index[q.Term])
		optional(q.Given)
		q.Pos.Encode(w)
	}
}

// numberTerms numbers the variables and then the other terms, which it also lists.
func (m *Model) numberTerms() (order []*Term, index map[*Term]int) {
	index = make(map[*Term]int, len(m.vars))
	for i, v := range m.vars {
		index[v.Term] = i
	}
	type visit struct {
		term *Term
		next int
	}
	var stack []visit
	enter := func(t *Term) {
		if _, seen := index[t]; !seen && t != nil {
			stack = append(stack, visit{term: t})
		}
	}
	walk := func(root *Term) {
		for enter(root); len(stack) > 0; {
			if top := &stack[len(stack)-1]; top.next < len(top.term.args) {
				top.next++
				enter(top.term.args[top.next-1])
			} else {
				index[top.term] = len(m.vars) + len(order)
				order, stack = append(order, top.term), stack[:len(stack)-1]
			}
		}
	}
	for _, f := range m.functions {
		walk(f.Body)
	}
	for _, t := range m.support {
		walk(t)
	}
	walk(m.weight)
	for _, q := range m.queries {
		walk(q.Term)
		walk(q.Given)
	}
	return order, index
}

func encodeTerm(w *wire.Writer, t *Term, index map[*Term]int) {
	w.Uint(int(t.op))
	switch t.op {
	case OpTrue, OpFalse:
	case OpNumber:
		t.Number().Encode(w)
	case OpParam, OpIndividual, OpBound:
		w.Uint(t.Var())
		w.Uint(int(t.sort))
	default:
		w.Uint(len(t.args))
		for _, a := range t.args {
			w.Uint(index[a])
		}
		if t.op == OpApply || t.op == OpDensity {
			w.Uint(t.Var())
		}
		if t.placeable() {
			t.Pos().Encode(w)
		}
	}
}

// Decode reads what Encode wrote, through the same checks as a model built by
// hand. A fault is recorded both in r and in the model's Err.
func Decode(r *wire.Reader) *Model {
	d := decoder{r: r, m: New()}
	d.each(func() {
		d.terms = append(d.terms, d.m.Declare(r.String(), d.sort(), source.DecodePos(r)))
	})
	d.populations()
	d.each(func() {
		t := d.term()
		d.m.accept(t.Err())
		d.terms = append(d.terms, t)
	})
	d.each(func() {
		f := Function{Name: r.String()}
		d.each(func() { f.Params = append(f.Params, d.sort()) })
		f.Body = d.reference()
		d.m.Define(f)
	})
	d.each(func() { d.m.Assert(d.reference()) })
	if r.Bool() {
		d.m.SetWeight(d.reference())
	}
	d.each(func() {
		q := Query{Name: r.String(), Term: d.reference()}
		if r.Bool() {
			q.Given = d.reference()
		}
		q.Pos = source.DecodePos(r)
		d.m.Ask(q)
	})
	if d.m.err != nil {
		r.Fail(d.m.err.Error())
	}
	d.m.err = r.Err()
	return d.m
}

type decoder struct {
	r     *wire.Reader
	m     *Model
	terms []*Term
	args  []*Term // scratch
}

// each reads a count and then that many items, up to the first fault.
func (d *decoder) each(item func()) {
	for n := d.r.Count(); n > 0 && d.r.Err() == nil && d.m.err == nil; n-- {
		item()
	}
}

func (d *decoder) sort() Sort {
	sort := Sort(d.r.Below(int(Integer) + 1))
	if sort != Integer && int(sort) >= int(firstPopulation)+len(d.m.populations) {
		d.r.Fail("a sort is not declared")
	}
	return sort
}

// reference reads the number of an earlier term. It returns nil after a fault.
func (d *decoder) reference() *Term {
	if i := d.r.Below(len(d.terms)); d.r.Err() == nil {
		return d.terms[i]
	}
	return nil
}

func (d *decoder) term() *Term {
	op := Op(d.r.Below(math.MaxUint8))
	switch op {
	case OpTrue, OpFalse:
		return truth(op == OpTrue)
	case OpNumber:
		return Number(symbolic.DecodeRat(d.r))
	case OpParam:
		return Param(d.r.Below(math.MaxInt32), d.sort())
	case OpIndividual:
		index := d.r.Below(math.MaxInt32)
		if p := d.m.population(d.sort()); index < len(p.Named) {
			return d.m.Lookup(p.Named[index])
		}
		return faulty("an individual is not declared")
	case OpBound:
		d.r.Below(1)
		return Bound(d.sort())
	default:
	}
	d.args = d.args[:0]
	d.each(func() { d.args = append(d.args, d.reference()) })
	if d.r.Err() != nil || allConstant(d.args...) && op < OpExp {
		return faulty("a term has no argument that varies")
	}
	var t *Term
	if op == OpDensity {
		t = density(d.r.Below(len(distribution.Families)), d.args)
	} else if op != OpApply {
		t = build(op, d.args)
	} else if index := d.r.Below(len(d.m.attributes)); d.r.Err() == nil {
		t = d.m.apply(index, d.args)
	}
	if t.Err() == nil && (op.placeable() || t.firstOrder) {
		t = t.At(source.DecodePos(d.r))
	}
	return t
}

func (m *Model) encodePopulations(w *wire.Writer) {
	w.Uint(len(m.populations))
	for _, p := range m.populations {
		w.String(p.Name)
		p.Pos.Encode(w)
		w.Int(p.Size)
		w.Uint(len(p.Named))
		for _, name := range p.Named {
			w.String(name)
		}
	}
	w.Uint(len(m.attributes))
	for _, a := range m.attributes {
		w.String(a.Name)
		w.Uint(int(a.Sort))
		a.Pos.Encode(w)
		w.Uint(len(a.Params))
		for _, sort := range a.Params {
			w.Uint(int(sort))
		}
	}
}

func (d *decoder) populations() {
	d.each(func() {
		sort := d.m.DeclarePopulation(d.r.String(), source.DecodePos(d.r))
		if size := d.r.Int(); size >= 0 {
			d.m.SetSize(sort, size)
		}
		d.each(func() { d.m.Individual(d.r.String(), sort) })
	})
	d.each(func() {
		a := Attribute{Name: d.r.String(), Sort: d.sort(), Pos: source.DecodePos(d.r)}
		d.each(func() { a.Params = append(a.Params, d.sort()) })
		d.m.DeclareAttribute(a)
	})
}
