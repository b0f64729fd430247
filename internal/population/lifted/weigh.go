package lifted

import (
	"fmt"
	"maps"
	"math"
	"slices"

	"github.com/xsdd-go/xsdd/internal/geometry/axis"
	"github.com/xsdd-go/xsdd/model"
	"github.com/xsdd-go/xsdd/symbolic"
	"github.com/xsdd-go/xsdd/xadd"
)

// builder makes the tables of one question in one window.
type builder struct {
	*Lifter
	*templates
	window window
	times  *model.Term // a factor of the shared template, or nil
	orders *orders
	mode

	box       axis.Box
	bell      bell
	weighings map[string]*weighing
}

// weighing is the integrals of one template, and how those of its settings are made of them.
type weighing struct {
	*solution
	events []event
	rows   func(e event) []symbolic.Rat // the coefficient of an event's mass in each setting
}

// event is a setting of some formulas, with what it adds to the counts.
type event struct {
	setting int
	tally   tally
	formula *model.Term
}

// tableIn returns the table under a view.
func (b *builder) tableIn(see view) *Table {
	b.weighing(0)
	box := b.box
	if b.isFitted {
		box = nil
	}
	space := xadd.NewSpace(b.job, box)
	table := b.table(func(g group, outer ...constants) []series {
		w, result := b.weighing(g, outer...), make([]series, 1<<len(b.conditions[g]))
		for i, f := range see(g, w.solution, b.orders.pick(g, w.solution)) {
			if f.IsZero() {
				continue
			}
			for n, c := range w.rows(w.events[i]) {
				if !c.IsZero() {
					result[n] = result[n].plus(space, series{{w.events[i].tally, space.Mul(f, number(c))}})
				}
			}
		}
		return result
	}, box)
	table.isNear = b.byAtoms
	return table
}

func (b *builder) weighing(g group, outer ...constants) *weighing {
	known := constants{}
	for _, c := range outer {
		maps.Copy(known, c)
	}
	key := fmt.Sprint(g, b.mode)
	for _, c := range slices.SortedFunc(maps.Keys(known), func(x, y *model.Term) int { return b.ids[x] - b.ids[y] }) {
		key += fmt.Sprint(" ", b.ids[c], known[c].Op())
	}
	if b.weighings[key] == nil {
		b.job.Step(10)
		if b.byAtoms {
			b.weighings[key] = b.weighAtoms(g, known)
		} else {
			b.weighings[key] = b.weighSettings(g, known)
		}
	}
	return b.weighings[key]
}

// weighSettings integrates a template in each setting of its conditions.
func (b *builder) weighSettings(g group, outer constants) *weighing {
	events := b.events(g, b.conditions[g])
	return &weighing{b.integrate(g, b.vars[g], b.terms[g], outer, events), events, func(e event) []symbolic.Rat {
		row := make([]symbolic.Rat, e.setting+1)
		row[e.setting] = symbolic.Int(1)
		return row
	}}
}

// events returns one for each setting of some formulas and each tally of a group.
func (b *builder) events(g group, formulas []*model.Term) (events []event) {
	for n := range 1 << len(formulas) {
		events = append(events, event{setting: n, formula: inSetting(formulas, n)})
	}
	for j := 0; b.tallies[g] != nil && j < maxCounts; j++ {
		steps := b.tallies[g][j]
		if len(steps) == 0 {
			continue
		}
		sum, pos := model.Add(steps...), b.places[placed{g, steps[0]}]
		values, coarse := valuesOf(b.job, sum, pos), events
		if events = nil; len(values)*len(coarse) > maxValues {
			refuse(pos, "a count has too many values")
		}
		for _, v := range values {
			for _, e := range coarse {
				e.tally[j], _ = v.Int64()
				e.formula = model.And(e.formula, model.Le(sum, model.Number(v)), model.Ge(sum, model.Number(v)))
				events = append(events, e)
			}
		}
	}
	return events
}

// template returns the ground model of some variables and terms of a group, and of the shared reals.
func (b *builder) template(g group, vars []int, terms []*model.Term, outer constants) *excerpt {
	if g != 0 {
		vars = slices.Concat(b.reals, vars)
	}
	e := b.excerpt(vars, outer)
	e.fill(terms)
	return e
}

// keep returns the shared reals of a template, which it prepares to be solved as a function of them.
func (b *builder) keep(g group, e *excerpt) (kept []*model.Term) {
	isPolynomial := !isCurved(e.Model)
	for i, v := range b.reals {
		if kept = append(kept, e.copy(b.Model.Vars()[v].Term)); g == 0 {
			continue
		}
		if lo := b.box[i].Lo; lo.Finite() {
			e.Assert(model.Le(model.Number(lo.At), kept[i]))
		}
		if hi := b.box[i].Hi; hi.Finite() {
			e.Assert(model.Le(kept[i], model.Number(hi.At)))
		}
		if !b.box[i].Bounded() && b.isFitted {
			e.SetWeight(model.Mul(e.Weight(), model.Exp(b.bell.exponent(kept[i]))))
		}
	}
	if len(kept) > 0 && !isPolynomial {
		e.holdAll()
	}
	return kept
}

// integrate solves a template for each of some events.
func (b *builder) integrate(g group, vars []int, terms []*model.Term, outer constants, events []event) *solution {
	e := b.template(g, vars, terms, outer)
	kept := b.keep(g, e)
	given := e.conjunction(b.given[g])
	for _, own := range events {
		term := e.copy(own.formula)
		if g == 0 && b.times != nil {
			term = model.Ite(term, asFactor(e.copy(b.times)), model.Int(0))
		}
		e.Ask(model.Query{Term: term, Given: given})
	}
	s := b.solve(e.Model, kept, b.mode)
	if g == 0 {
		b.box = nil
		for _, i := range s.box {
			if i.Bounded() && (i.ZeroLength() || !b.isFitted && !b.mayFail()) { // with a margin, since a range may be one point
				i = axis.Closed(i.Lo.At.Sub(symbolic.Int(1)), i.Hi.At.Add(symbolic.Int(1)))
			}
			b.box = append(b.box, i)
		}
	}
	return s
}

// mayFail reports whether the terms of some anonymous individuals may have no value outside the range of a shared real.
func (b *builder) mayFail() bool {
	return slices.ContainsFunc(b.anonymous(), func(g group) bool { return slices.ContainsFunc(b.terms[g], hasOpenParameter) })
}

// orders says on how many densities the evidence of each group lies. An equality is an event where it
// meets a point mass, and the least number in all that leaves some weight is the one that is meant.
type orders struct {
	of        map[group]int
	isOpen    bool // a group takes a lower order if it meets one
	isChanged bool
	isMixed   bool // some anonymous individuals have weight at two orders
}

const noOrder = math.MaxInt

// pick returns the masses of a group at its order.
func (o *orders) pick(g group, s *solution) []mass {
	for order, masses := range s.byOrder {
		if !o.isOpen || g == 0 || !slices.ContainsFunc(masses, func(m mass) bool { return !m.mayBeZero() }) {
			continue
		}
		if o.isMixed = o.isMixed || o.of[g] != noOrder && o.of[g] != order; order < o.of[g] {
			o.of[g], o.isChanged = order, true
		}
	}
	return s.byOrder[o.of[g]]
}
