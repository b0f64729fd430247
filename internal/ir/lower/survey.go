package lower

import (
	"slices"

	"github.com/xsdd-go/xsdd/internal/base/work"
	"github.com/xsdd-go/xsdd/model"
)

// fewCases is how many linear pieces a term may have before it is worth variables of its own.
const fewCases = 16

// extent is what substitution makes of a term.
type extent struct {
	cases  float64 // an estimate of its pieces; in a formula, of those of its largest comparison
	leaves float64 // the pieces that it spells out, with a shared term as one
	degree int     // more than 1 for anything that is not piecewise linear
	terms  float64 // the variables of a linear sum, each as often as it is written
	isLong bool    // it has more of those than suit one atom
	uses   int
	tangle float64 // as in Survey
}

// knotted reports whether substitution makes far more of a term than was written.
func (e *extent) knotted() bool { return e.isLong || e.cases > fewCases && e.cases > 2*e.leaves }

// Survey holds the extents of some terms and of all below them. It is immutable.
type Survey struct {
	// Tangle is the most pieces into which substitution would split one term, or 0 if it does no harm.
	Tangle float64

	base     *Survey // may be nil
	extents  map[*model.Term]*extent
	mentions map[int]int // of the latent variables, with a shared term as one
}

// HasOnlyLongSums reports whether the tangle comes of sums with many terms and few cases.
func (s *Survey) HasOnlyLongSums() bool { return s.Tangle == longSum }

// longSum is the tangle of such a sum. No count of cases is equal to it.
const longSum = fewCases + 0.5

var constant, linear = extent{cases: 1, leaves: 1}, extent{cases: 1, leaves: 1, degree: 1, terms: 1}

// of returns the extent of a term that is no defined variable, or nil if it was not surveyed.
func (s *Survey) of(t *model.Term) *extent {
	switch t.Op() {
	case model.OpNumber:
		return &constant
	case model.OpVar:
		return &linear
	}
	for ; s != nil; s = s.base {
		if e := s.extents[t]; e != nil {
			return e
		}
	}
	return nil
}

// Survey measures terms, of which any may be nil, and refuses definitions that form a cycle.
// The terms that base has, which may be nil, keep their extents. If whole, the pieces of each real term itself will be needed.
func (l *Lowerer) Survey(base *Survey, whole bool, terms ...*model.Term) *Survey {
	s := &Survey{base: base, extents: map[*model.Term]*extent{}, mentions: map[int]int{}}
	var order []*model.Term
	passed := map[int]bool{} // the defined variables
	var visit func(t *model.Term) bool
	visit = func(t *model.Term) bool {
		if e, defined := l.definition(t); defined && !passed[e.v] {
			passed[e.v] = through(l, e, func(t *model.Term) bool { return work.Descend(&l.depth, func() bool { return visit(t) }) })
			return true
		}
		t = l.resolved(t)
		if e := s.extents[t]; e != nil {
			e.uses++
		} else if t.Op() == model.OpVar && l.latent[t.Var()] != nil {
			s.mentions[t.Var()]++
		} else if s.of(t) == nil {
			l.job.Step(1)
			for _, arg := range operands(t) {
				work.Descend(&l.depth, func() bool { return visit(arg) })
			}
			s.extents[t], order = &extent{uses: 1}, append(order, t)
		}
		return true
	}
	for _, t := range terms {
		if t != nil {
			visit(t)
		}
	}
	for _, t := range order {
		l.measure(s, t)
	}
	for _, t := range terms {
		if t != nil {
			e := *s.of(l.resolved(t))
			if whole {
				e.expands(&e)
			}
			s.Tangle = max(s.Tangle, e.tangle)
		}
	}
	return s
}

// Len returns the number of terms that were measured.
func (s *Survey) Len() int { return len(s.extents) }

// Tangle returns that of a Survey of terms. It passes quickly over small ones with no cases, which most large models consist of.
func (l *Lowerer) Tangle(whole bool, terms ...*model.Term) float64 {
	const small = 64
	var left, reals int
	var mayHaveCases func(t *model.Term) bool
	mayHaveCases = func(t *model.Term) bool {
		_, defined := l.definition(t)
		left--
		if t.Op() == model.OpLe || t.Op() == model.OpLt || t.Op() == model.OpEq {
			reals = 0
		} else if t.Op() == model.OpVar && t.Sort() != model.Bool {
			reals++
		}
		return left < 0 || defined || reals > l.longest() || t.Op() == model.OpIte || slices.ContainsFunc(t.Args(), mayHaveCases)
	}
	return l.Survey(nil, whole, slices.DeleteFunc(slices.Clone(terms), func(t *model.Term) bool {
		left, reals = small, 0
		return t == nil || !mayHaveCases(t)
	})...).Tangle
}

// expands records that substitution into e lists the pieces of some term.
func (e *extent) expands(term *extent) {
	if term.knotted() {
		e.tangle = max(e.tangle, term.cases, longSum)
	}
}

// measure fills in the extent of t from those of its operands.
func (l *Lowerer) measure(s *Survey, t *model.Term) {
	const most, highest = 1e30, 2
	e, args := s.extents[t], operands(t)
	all := extent{cases: 1} // the operands side by side
	var own [3]extent
	widest, knots := 1.0, 0
	for i, arg := range args {
		a := *s.of(l.resolved(arg))
		if a.degree == 1 && a.knotted() && arg.Sort() != model.Bool {
			knots++
		}
		if a.uses > 1 {
			a.leaves = 1
		}
		all.cases, all.leaves, widest = min(all.cases*a.cases, most), all.leaves+a.leaves, max(widest, a.cases)
		if all.degree = max(all.degree, a.degree); t.Op() == model.OpMul {
			e.degree += a.degree
		}
		all.terms = min(all.terms+a.terms, most)
		own[min(i, 2)], e.tangle = a, max(e.tangle, a.tangle)
	}
	e.cases, e.leaves, e.degree = all.cases, all.leaves, min(max(e.degree, all.degree), highest)
	if e.degree == 1 && (t.Sort() != model.Bool || len(args) > 0 && args[0].Sort() != model.Bool) {
		all.isLong = all.terms > float64(l.longest())
		if e.terms, e.isLong = all.terms, all.isLong; len(args) == 3 && t.Op() == model.OpIte {
			e.terms, e.isLong = max(own[1].terms, own[2].terms), own[1].isLong || own[2].isLong
		}
	}
	switch op := t.Op(); {
	case op == model.OpLe || op == model.OpLt || op == model.OpEq:
		e.expands(e)
	case t.Sort() == model.Bool:
		e.cases, e.leaves = widest, widest
	case op == model.OpIte && len(args) == 3:
		e.cases, e.leaves = min(own[0].cases*(own[1].cases+own[2].cases), most), own[1].leaves+own[2].leaves
		e.degree = max(own[1].degree, own[2].degree)
	case op == model.OpIte:
		e.expands(&all)
		e.cases = min(all.cases*(own[0].cases+own[len(args)-1].cases), most)
	case op == model.OpPow:
		e.degree = min(2*e.degree, highest)
		fallthrough
	case op == model.OpMul:
		if knots > 1 || knots == 1 && op == model.OpPow {
			e.expands(&all)
		}
	case isFunction(op):
		if knots > 0 && op != model.OpExp && op != model.OpNormal {
			e.expands(&all)
		}
		if op == model.OpFloor && e.degree == 1 {
			e.terms, e.isLong = 1, false
		} else if e.degree > 0 || all.knotted() || op == model.OpNormal || op == model.OpDensity {
			e.degree = highest
		}
	}
	if e.uses > 1 && e.degree == 1 && t.Sort() != model.Bool {
		e.expands(e)
	}
}

// longest returns the most variables that suit one atom. The integrators of polytopes take more than fitted curves do.
func (l *Lowerer) longest() int {
	if l.hasIntegers { // an atom in integers is a table
		return 2
	} else if l.isCurved {
		return 3
	}
	return 13
}

// eachInValue visits the terms with arguments at or under a real term, its conditions aside.
func eachInValue(t *model.Term, visit func(*model.Term)) {
	seen := map[*model.Term]bool{}
	for stack := []*model.Term{t}; len(stack) > 0; {
		t, stack = stack[len(stack)-1], stack[:len(stack)-1]
		if !seen[t] && t.Sort() != model.Bool && len(t.Args()) > 0 {
			visit(t)
			seen[t], stack = true, append(stack, t.Args()...)
		}
	}
}

// extremum says which of its operands a term is.
type extremum uint8

const (
	neither extremum = iota
	greatest
	least
	absolute
)

// asExtremum recognises the terms that model.Max, model.Min and model.Abs make.
func asExtremum(t *model.Term) (extremum, []*model.Term) {
	if t.Op() != model.OpIte || t.Sort() == model.Bool {
		return neither, nil
	}
	cond, then, otherwise := t.Args()[0], t.Args()[1], t.Args()[2]
	if cond.Op() != model.OpLe && cond.Op() != model.OpLt {
		return neither, nil
	}
	switch sides := cond.Args(); {
	case then == sides[1] && otherwise == sides[0]:
		return greatest, sides
	case then == sides[0] && otherwise == sides[1]:
		return least, sides
	case then == sides[1] && isNumber(sides[0], 0) && otherwise.Op() == model.OpMul:
		if factors := otherwise.Args(); len(factors) == 2 && isNumber(factors[0], -1) && factors[1] == then {
			return absolute, sides[1:]
		}
	}
	return neither, nil
}

func isNumber(t *model.Term, n int64) bool {
	if t.Op() != model.OpNumber {
		return false
	}
	whole, ok := t.Number().Int64()
	return ok && whole == n
}

// operands returns the arguments of t, or those of the extremum that it is.
func operands(t *model.Term) []*model.Term {
	if kind, args := asExtremum(t); kind != neither {
		return args
	}
	return t.Args()
}
