package lifted

import (
	"errors"
	"maps"
	"math"
	"slices"

	"github.com/xsdd-go/xsdd/internal/base/source"
	"github.com/xsdd-go/xsdd/internal/base/work"
	"github.com/xsdd-go/xsdd/internal/ground"
	"github.com/xsdd-go/xsdd/internal/solver"
	"github.com/xsdd-go/xsdd/internal/value"
	"github.com/xsdd-go/xsdd/model"
	"github.com/xsdd-go/xsdd/symbolic"
)

// Integral is that of a model times a term, given evidence, with its templates solved.
type Integral struct {
	*Lifter
	parts   []part
	blur    float64 // the relative error of its rounded constants
	isSized bool    // it holds only at the lifter's sizes
}

// part is the share of one window.
type part struct {
	*builder
	exact  *Table
	bounds [2][2]*Table // otherwise: of the positive and the negative part, at the lower and the upper ends of the masses
}

// sentences is what a question asks, in a copy of its model that may name more members.
type sentences struct {
	model                *model.Model
	support              []*model.Term
	weight, times, given *model.Term
}

// Integral lifts one. The term and the evidence may be nil.
func (l *Lifter) Integral(times, given *model.Term) *Integral {
	n := newNormalizer(l.request.Job, l.model)
	n.checkGuards(l.model.Support())
	s := sentences{model: n.model, weight: n.copy(l.model.Weight()), times: n.copy(times), given: n.copy(given)}
	for _, t := range l.model.Support() {
		s.support = append(s.support, n.copy(t))
	}
	i := &Integral{Lifter: l, isSized: IsObservation(given) || holds(times, is(model.OpSum))}
	if times != nil && times.Sort() == model.Real {
		var named []int
		for _, p := range l.model.Populations() {
			named = append(named, len(p.Named))
		}
		s.times = (&symmetry{normalizer: n, sizes: l.sizes}).mean([]*model.Term{s.times}, named)
	}
	for _, t := range []**model.Term{&s.weight, &s.times} {
		if n.binds(*t) && holds(*t, isFunction) {
			own := (&rounder{n, l.sizes, map[*model.Term]roundedFactor{}}).factor(*t)
			*t, i.blur, i.isSized = own.term, i.blur+own.blur, i.isSized || own.isRounded
		}
	}
	if i.blur > 0 && l.request.Exact {
		work.Abandon(solver.ErrNoFraction)
	}
	counts := n.findCounts(l.sizes, append(slices.Clone(s.support), s.weight, s.times, s.given)...)
	i.isSized = i.isSized || len(counts) > 0
	o := &orders{of: map[group]int{}}
	if IsObservation(given) {
		alone := s
		alone.times = nil
		l.settle(o, alone, n.findCounts(l.sizes, append(slices.Clone(s.support), s.weight, s.given)...))
	}
	i.parts = partsOf(l.builders(s, counts, o))
	return i
}

// builders returns one for each window in which the support may hold.
func (l *Lifter) builders(s sentences, counts []*count, o *orders) (builders []*builder) {
	for _, w := range windowsOf(counts) {
		n := newNormalizer(l.request.Job, s.model)
		maps.Copy(n.copied, w.values)
		for _, t := range s.support {
			n.add(context{}, n.copy(t))
		}
		if s.weight != nil {
			n.add(context{}, n.copy(s.weight))
		}
		// What has no binder is left to the ground engine.
		times := n.copy(s.times)
		if n.binds(times) || times != nil && times.Op() == model.OpFalse {
			n.addSoft(times)
			times = nil
		}
		if s.given != nil {
			n.addEvidence(context{}, n.copy(s.given))
		}
		if len(counts) > 0 && len(builders) > 0 && slices.ContainsFunc(n.rules, rule.isVoid) {
			continue
		}
		for j, c := range counts {
			for _, step := range c.steps {
				step.role = firstTally + role(j)
				n.emit(context{rule: step}, n.withoutBinders(n.copy(step.body)))
			}
		}
		b := &builder{Lifter: l, templates: newTemplates(n), window: w.window, orders: o, weighings: map[string]*weighing{}}
		b.times = b.Term(times)
		b.dropLatent(b.checkParameters)
		b.connect()
		builders = append(builders, b)
	}
	return builders
}

// isVoid reports whether r leaves no weight.
func (r rule) isVoid() bool {
	return len(r.bound) == 0 && (r.body.Op() == model.OpFalse || r.body.Op() == model.OpNumber && r.body.Number().IsZero())
}

// checkParameters abandons the job if a function or a distribution of one individual may have no value.
func (b *builder) checkParameters(g group) {
	e := b.excerpt(slices.Concat(b.vars[0], b.vars[g]))
	e.fill(slices.Concat(b.terms[0], b.terms[g]))
	_, _, err := ground.Compile(b.request.Scratch(), e.Model, b.planner)
	work.Abandon(err)
}

// settle finds the orders of the evidence.
func (l *Lifter) settle(o *orders, s sentences, counts []*count) {
	builders := l.builders(s, counts, o)
	for _, g := range builders[0].anonymous() {
		o.of[g] = noOrder
	}
	var shared []int
	for _, p := range partsOf(builders) {
		shared = slices.AppendSeq(shared, maps.Keys(p.weighing(0).byOrder))
	}
	slices.Sort(shared)
	shared = slices.Compact(shared)
	for o.isOpen, o.isChanged = true, true; o.isChanged; {
		o.isChanged = false
		for _, o.of[0] = range shared {
			partsOf(builders)
		}
	}
	o.isOpen = false
	for i := 0; i < len(shared) && (len(shared) > 1 || o.isMixed); i++ {
		o.of[0] = shared[i]
		if !(&Integral{Lifter: l, parts: partsOf(builders)}).Total().MayBeZero() {
			return
		} else if o.isMixed {
			refuse(source.Pos{}, "the evidence lies on point masses for some individuals, and on densities for others")
		}
	}
}

func partsOf(builders []*builder) (parts []part) {
	for _, b := range builders {
		p := part{builder: b}
		err := solver.ErrNoFraction
		if !b.byAtoms {
			err = b.job.Attempt(func() error { p.exact = b.tableIn(exactView); return nil })
		}
		if b.byAtoms = errors.Is(err, solver.ErrNoFraction) && !b.request.Exact; !b.byAtoms {
			work.Abandon(err)
		}
		if b.byAtoms && len(b.reals) > 0 {
			if b.isFitted {
				b.curvesOfCells()
			} else {
				b.fit(0)
			}
		}
		for k := 0; b.byAtoms && !b.isFitted && k < 4; k++ {
			p.bounds[k/2][k%2] = b.tableIn(boundView(int64(1-k/2*2), int64(k%2*2-1)))
		}
		parts = append(parts, p)
	}
	return parts
}

// Table returns the one that gives the integral exactly at all sizes, or nil if there is none.
func (i *Integral) Table() *Table {
	if i.isSized {
		return nil
	}
	return i.parts[0].exact
}

// Size returns the numbers of worlds and of cells in all.
func (i *Integral) Size() (worlds, cells int) {
	for _, p := range i.parts {
		t := p.exact
		if t == nil {
			t = p.bounds[0][1]
		}
		if t == nil {
			continue
		}
		w, c := t.Size()
		worlds, cells = worlds+w, cells+c
	}
	return worlds, cells
}

// Total returns the integral.
func (i *Integral) Total() value.Value {
	var totals []value.Value
	for _, p := range i.parts {
		totals = append(totals, p.total())
	}
	if i.blur > 0 {
		return value.Sum(totals).Mul(value.Numeric(1, math.Expm1(2*i.blur), 1))
	}
	return value.Sum(totals)
}

// sum returns the integral of a table in the builder's window.
func (b *builder) sum(t *Table) value.Value {
	return t.within(b.job, b.sizes, b.window, b.request.Exact)
}

func (p part) total() value.Value {
	if p.exact != nil && (p.request.Exact || len(p.reals) != 1 || p.exact.Reaches(p.sizes)) {
		return p.sum(p.exact)
	} else if len(p.reals) > 0 {
		return p.overSharedReal()
	}
	var parts [2]symbolic.Float
	for sign, tables := range p.bounds {
		lo, hi := p.sum(tables[0]).Float(), p.sum(tables[1]).Float()
		parts[sign] = lo.Add(hi).Shift(-1).Widen(hi.Add(lo.Neg()).Abs().Shift(-1))
	}
	if size := parts[0].Add(parts[1]); !size.IsZero() {
		return value.Integrated(parts[0].Add(parts[1].Neg()), size).Settled()
	}
	return value.Value{}
}

// Mean returns the quotient of the integral of a term and that of its evidence, which is not zero, if the anonymous
// individuals are independent of it. Their factor then cancels, and so does its error, which grows with their number.
func (l *Lifter) Mean(times, given *model.Term) (mean value.Value, ok bool) {
	b := l.Integral(times, given).parts
	if len(b) > 1 || b[0].times == nil || len(b[0].conditions[0])+len(b[0].reals)+len(b[0].signs)+len(b[0].tallies) > 0 {
		return mean, false
	}
	own := *b[0].builder
	part := own.orders.pick(0, own.weighing(0).solution)
	own.times, own.weighings = nil, map[string]*weighing{}
	return part[0].number.Quo(own.orders.pick(0, own.weighing(0).solution)[0].number)
}
