package recipe

import (
	"cmp"
	"maps"
	"math"
	"slices"

	"github.com/xsdd-go/xsdd/internal/base/work"
	"github.com/xsdd-go/xsdd/internal/distribution"
	"github.com/xsdd-go/xsdd/internal/ir/lower"
	"github.com/xsdd-go/xsdd/internal/solver"
	"github.com/xsdd-go/xsdd/model"
	"github.com/xsdd-go/xsdd/symbolic"
)

// maxCases bounds the ways in which evidence can hold.
const maxCases = 1 << 10

// Case is one way in which evidence can hold. Each equality in it gives a variable its value. It is immutable.
type Case struct {
	pins       *pin
	conditions []*model.Term
	scale      symbolic.Rat
	densities  int // the equalities that lie on one
}

// pin gives a variable a value. With none, it says that the variable is on none of its point masses.
type pin struct {
	v      int
	value  *model.Term
	before *pin
}

func (c Case) where(conditions ...*model.Term) Case {
	c.conditions = append(slices.Clip(c.conditions), conditions...)
	return c
}

func (c Case) pinning(v int, value *model.Term) Case {
	c.pins = &pin{v, value, c.pins}
	return c
}

// Cases returns the sums of cases that evidence, which may be nil, can stand for. The first with any weight is the one that is meant.
func (m *Model) Cases(job *work.Job, given *model.Term) (sums [][]Case) {
	const fewWays = 32
	o := observer{lowerer: m.lowerer.Fork(job), view: m.view(job, Case{})}
	ways := o.lowerer.Alternatives(cmp.Or(given, model.True()))
	for i, terms := range ways {
		c := Case{scale: symbolic.Int(1)}
		for k := 0; k < i && len(ways) <= fewWays; k++ { // two ways may name the same point
			c = c.where(model.Not(model.And(ways[k]...)))
		}
		o.observe(c, terms)
	}
	byOrder := map[int][]Case{}
	for _, c := range o.cases {
		byOrder[c.densities] = append(byOrder[c.densities], c)
	}
	for _, order := range slices.Sorted(maps.Keys(byOrder)) {
		sums = append(sums, byOrder[order])
	}
	return sums
}

// observer turns equalities into cases. Its view follows the case that it is in.
type observer struct {
	*view
	lowerer *lower.Lowerer
	cases   []Case
	widths  map[int]float64
}

// pin is Case.pinning, and returns what takes it out of the view again.
func (o *observer) pin(c *Case, v int, value *model.Term) (undo func()) {
	masses := o.masses[v]
	if *c = c.pinning(v, value); value != nil {
		o.values[v] = value
	}
	delete(o.masses, v)
	return func() {
		if delete(o.values, v); masses != nil {
			o.masses[v] = masses
		}
	}
}

func (o *observer) observe(c Case, terms []*model.Term) {
	for i, t := range terms {
		v, value := o.plainly(t)
		switch {
		case value != nil:
			defer o.pin(&c, v, value)()
		case t.Op() == model.OpEq && !o.lowerer.IsEvent(t):
			work.Descend(&o.depth, func() bool { return o.equate(c, t, model.Sub(t.Args()[0], t.Args()[1]), terms[i+1:]) })
			return
		default:
			c = c.where(t)
		}
	}
	if o.cases = append(o.cases, c); len(o.cases) > maxCases {
		work.Abandon(solver.TooDear("the equalities of the evidence can hold in more than %d ways", maxCases))
	}
}

// plainly returns the value that a formula gives to a Boolean or an integer, or nil.
func (o *observer) plainly(t *model.Term) (v int, value *model.Term) {
	switch args := t.Args(); {
	case o.isFree(t):
		return t.Var(), model.True()
	case t.Op() == model.OpNot && o.isFree(args[0]):
		return args[0].Var(), model.False()
	case t.Op() == model.OpEq:
		for i, side := range args {
			if other := args[1-i]; o.isFree(side) && o.Vars()[side.Var()].Sort == model.Integer && o.lowerer.IsWhole(other) && !o.holding(side.Var())(other) {
				return side.Var(), other
			}
		}
	}
	return 0, nil
}

// equate observes that the difference of an equality is 0, and then the rest.
func (o *observer) equate(c Case, equality, difference *model.Term, rest []*model.Term) bool {
	var reals []int
	var choice *model.Term
	o.inValue(difference, func(t *model.Term) bool {
		if o.isFree(t) && o.Vars()[t.Var()].Sort == model.Real {
			reals = append(reals, t.Var())
		} else if t.Op() == model.OpIte && choice == nil {
			choice = t
		}
		return true
	})
	again := func(c Case, difference *model.Term) {
		if difference == nil {
			work.Abandon(lower.CurvedEvidence(equality))
		}
		work.Descend(&o.depth, func() bool { return o.equate(c, equality, difference, rest) })
	}
	if i := slices.IndexFunc(reals, func(v int) bool { return o.masses[v] != nil }); i >= 0 {
		for _, m := range append(slices.Clip(o.masses[reals[i]]), lower.Mass{Guard: model.True()}) {
			own := c.where(m.Guard)
			undo := o.pin(&own, reals[i], m.Value)
			again(own, difference)
			undo()
			c = c.where(model.Not(m.Guard))
		}
		return true
	}
	switch v, slope, isCurved := o.pivot(difference, reals); {
	case v >= 0:
		without := o.replacing(isVariable(v), o.holding(v), model.Int(0), math.MaxInt)(difference)
		c.scale, c.densities = c.scale.Quo(slope.Abs()), c.densities+1
		defer o.pin(&c, v, model.Mul(model.Number(slope.Inv().Neg()), without))()
		o.observe(c, rest)
	case !isCurved && difference.Op() == model.OpNumber && !isZero(difference):
	case !isCurved:
		o.observe(c.where(model.Eq(difference, model.Int(0))), rest)
	case choice == nil:
		work.Abandon(lower.CurvedEvidence(equality))
	default:
		isChoice := func(t *model.Term) bool { return t == choice }
		holds := memoised(o.view, func(t *model.Term, self func(*model.Term) bool) bool {
			return isChoice(t) || slices.ContainsFunc(o.below(t), self)
		})
		for i, condition := range []*model.Term{choice.Args()[0], model.Not(choice.Args()[0])} {
			again(c.where(condition), o.replacing(isChoice, holds, choice.Args()[1+i], math.MaxInt)(difference))
		}
	}
	return true
}

// pivot returns the real for which to solve, with its coefficient: the one whose density is widest, since that
// is then the flattest weight. If there is none, it returns -1 and whether the term depends on any real.
func (o *observer) pivot(difference *model.Term, reals []int) (best int, slope symbolic.Rat, isCurved bool) {
	const few = 16
	best, tried, widest := -1, 0, -1.0
	for _, v := range slices.Backward(slices.Sorted(slices.Values(reals))) {
		switch own := o.slopes(v, o.holding(v))(difference); {
		case own == nil || own.Op() != model.OpNumber:
			isCurved = true
		case isZero(own):
		case len(reals) == 1:
			return v, own.Number(), false
		default:
			if width := o.width(v) * math.Abs(own.Number().Float64()); width > widest {
				best, slope, widest = v, own.Number(), width
			}
			if tried++; tried == few {
				return best, slope, false
			}
		}
	}
	return best, slope, isCurved
}

// width returns the distance between the quartiles of the density of v, as far as constants tell, or 0.
func (o *observer) width(v int) float64 {
	if o.widths == nil {
		o.widths = map[int]float64{}
		for _, t := range o.factors {
			name, args := t.Density()
			if name == "" || args[0].Op() != model.OpVar {
				continue
			}
			family, params := &distribution.Families[distribution.Lookup(name)], []float64(nil)
			for i, arg := range args[1:] {
				if params = append(params, arg.Number().Float64()); arg.Op() != model.OpNumber && !family.Admits(i, 0) {
					params[i] = 1
				}
			}
			quantile := family.Quantile
			if width := quantile(0.75, 0.25, params) - quantile(0.25, 0.75, params); width > 0 && width < math.MaxFloat64 {
				o.widths[args[0].Var()] = width
			}
		}
	}
	return o.widths[v]
}
