package recipe

import (
	"math"
	"slices"

	"github.com/xsdd-go/xsdd/internal/geometry/axis"
	"github.com/xsdd-go/xsdd/internal/sampler/tape"
	"github.com/xsdd-go/xsdd/model"
	"github.com/xsdd-go/xsdd/symbolic"
)

// builder draws the variables in their order, and weighs by each factor as soon as it can.
type builder struct {
	*evaluator
	parts     *parts
	weights   []tape.Value
	truncates bool
	losesMass bool // the probability of a constant interval is not 0, but is lost in a float64
	places    func(*model.Term) places
	box       map[int]axis.Interval // nil until it is needed
}

// places are those of the first and the last variable of a term in the order.
type places struct{ first, last int }

// turn is a variable, with the constraints and the factors that have values once it is drawn.
type turn struct {
	v, place             int
	constraints, factors []*model.Term
}

func newBuilder(p *parts) *builder {
	return &builder{evaluator: newEvaluator(p.view), parts: p, weights: []tape.Value{tape.Number(p.scale)}}
}

func (b *builder) weigh(values ...tape.Value) { b.weights = append(b.weights, values...) }

func (b *builder) drawAll() {
	order, placeOf := b.parts.order(), map[int]int{}
	turns := make([]turn, 1+len(order))
	for i, v := range order {
		placeOf[v], turns[1+i] = 1+i, turn{v: v, place: 1 + i}
	}
	b.places = fold(b.view, places{math.MaxInt, 0}, func(v int) places { return places{placeOf[v], placeOf[v]} },
		func(a, b places) places { return places{min(a.first, b.first), max(a.last, b.last)} })
	for _, t := range b.parts.constraints {
		own := &turns[b.places(t).last]
		own.constraints = append(own.constraints, t)
	}
	for _, t := range slices.Concat(b.parts.factors, b.parts.others) {
		own := &turns[b.places(t).last]
		own.factors = append(own.factors, t)
	}
	for i := range turns {
		if i > 0 {
			b.draw(&turns[i])
		}
		b.weigh(b.each(turns[i].constraints)...)
		b.weigh(b.each(turns[i].factors)...)
	}
}

// draw gives a variable its value, and takes from its turn what that has accounted for.
func (b *builder) draw(t *turn) {
	var x, weight tape.Value
	switch c := b.parts.claims[t.v]; {
	case c != nil && !c.onlyLead:
		x, weight = b.fromClaim(c, t, new(coordinate))
	case b.Vars()[t.v].Sort == model.Bool:
		x, weight = b.boolean(t)
	default:
		x, weight = b.unclaimed(t)
	}
	for _, m := range slices.Backward(b.masses[t.v]) {
		guard := b.value(m.Guard)
		x, weight = b.Select(guard, b.value(m.Value), x), b.Select(guard, tape.Int(1), weight)
	}
	b.drawn[t.v] = x
	b.weigh(weight)
}

// holds returns the test that a term, which has a value after some turn, depends on the variable of that.
func (b *builder) holds(t *turn) func(*model.Term) bool {
	return func(u *model.Term) bool { return b.places(u).last == t.place }
}

// boolean draws one in proportion to the factors and the constraints of its turn, as far as they are small.
func (b *builder) boolean(t *turn) (x, weight tape.Value) {
	const small = 128
	masses := [2]tape.Value{tape.Int(1), tape.Int(1)}
	absorbs := func(u *model.Term) bool {
		var own [2]tape.Value
		for i, truth := range []*model.Term{model.False(), model.True()} {
			term := b.replacing(isVariable(t.v), b.holds(t), truth, small)(u)
			if term == nil {
				return false
			} else if own[i] = b.value(term); own[i].Span().Lo < 0 {
				return false
			}
		}
		masses = [2]tape.Value{b.Mul(masses[0], own[0]), b.Mul(masses[1], own[1])}
		return true
	}
	t.constraints, t.factors = slices.DeleteFunc(t.constraints, absorbs), slices.DeleteFunc(t.factors, absorbs)
	weight = b.Add(masses[:]...)
	var chance tape.Value
	if total, isNumber := weight.Number(); !isNumber {
		chance = b.Exp(b.Sub(b.Log(masses[1]), b.Log(weight)))
	} else if !total.IsZero() {
		chance = masses[1].Times(total.Inv())
	}
	return b.Lt(b.Input(tape.Uniform, t.v), chance), weight
}

// fromClaim draws a variable from its factor, and within the constraints of its turn unless that is nil.
func (b *builder) fromClaim(c *claim, t *turn, at *coordinate) (x, weight tape.Value) {
	if len(c.branches) == 0 {
		return b.fromDensity(c, t, at)
	}
	at.shared = true
	xs, weights := make([]tape.Value, len(c.branches)), make([]tape.Value, len(c.branches))
	for i, branch := range c.branches {
		xs[i], weights[i] = b.fromClaim(branch, nil, at)
	}
	switch c.term.Op() {
	case model.OpIte:
		condition := b.value(c.term.Args()[0])
		return b.Select(condition, xs[0], xs[1]), b.Select(condition, weights[0], weights[1])
	case model.OpMul:
		return xs[0], b.Mul(weights[0], reduce(b.each(c.rest), 1, b.Mul))
	}
	var total, below symbolic.Rat
	for _, branch := range c.branches {
		total = total.Add(branch.share())
	}
	u := b.Input(tape.Uniform, c.v)
	for i, branch := range c.branches {
		share, isLater := branch.share().Quo(total), b.Le(tape.Number(below), u)
		x, weight = b.Select(isLater, xs[i], x), b.Select(isLater, weights[i].Times(share.Inv()), weight)
		below = below.Add(share)
	}
	return x, weight
}
