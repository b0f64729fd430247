package lifted

import (
	"fmt"
	"maps"
	"slices"

	"github.com/xsdd-go/xsdd/internal/base/source"
	"github.com/xsdd-go/xsdd/internal/base/work"
	"github.com/xsdd-go/xsdd/model"
	"github.com/xsdd-go/xsdd/symbolic"
)

// A sum whose terms are choices between numbers is a count, up to a scale and a shift. Its range is cut into windows, in
// each of which all that depends on it is constant. The sum over the cells then keeps to one window at a time.

const (
	maxValues  = 1 << 12 // that the terms of one tuple, or of the named members, add up to
	maxStep    = 1 << 24 // of one term of a count
	maxWindows = 1 << 13
)

// count is a linear combination of sums, as offset + unit·k for a whole number k from 0 to most.
type count struct {
	steps        []rule // what each tuple adds to k
	offset, unit symbolic.Rat
	most         int64

	users []user
}

// user is a comparison of the count plus a constant with 0, or else the sum that is the count.
type user struct {
	term  *model.Term
	scale symbolic.Rat
	shift symbolic.Rat
}

// combination is Σ coef·sum + rest.
type combination struct {
	sums  []*model.Term
	coefs []symbolic.Rat
	rest  symbolic.Rat
}

// add adds c·t, and reports whether t is made of sums and numbers.
func (l *combination) add(t *model.Term, c symbolic.Rat, budget *int) bool {
	*budget--
	switch args := t.Args(); {
	case *budget < 0:
	case t.Op() == model.OpNumber:
		l.rest = l.rest.Add(c.Mul(t.Number()))
		return true
	case t.Op() == model.OpSum:
		l.sums, l.coefs = append(l.sums, t), append(l.coefs, c)
		return true
	case t.Op() == model.OpAdd:
		return !slices.ContainsFunc(args, func(arg *model.Term) bool { return !l.add(arg, c, budget) })
	case t.Op() == model.OpMul:
		others := slices.DeleteFunc(slices.Clone(args), func(arg *model.Term) bool {
			if arg.Op() == model.OpNumber {
				c = c.Mul(arg.Number())
			}
			return arg.Op() == model.OpNumber
		})
		return len(others) == 1 && (c.IsZero() || l.add(others[0], c, budget))
	}
	return false
}

// findCounts returns those in some terms, of which any may be nil.
func (n *normalizer) findCounts(sizes []int64, terms ...*model.Term) (counts []*count) {
	known := map[string]*count{}
	use := func(t *model.Term, l combination) {
		scale, key := l.coefs[0], ""
		for i, sum := range l.sums {
			l.coefs[i] = l.coefs[i].Quo(scale)
			key += fmt.Sprintf("%p %v ", sum, l.coefs[i])
		}
		if known[key] == nil {
			if len(counts) == maxCounts {
				refuse(t.Pos(), fmt.Sprintf("it has more than %d counts", maxCounts))
			}
			known[key] = n.newCount(l, sizes)
			counts = append(counts, known[key])
		}
		known[key].users = append(known[key].users, user{t, scale, l.rest})
	}
	seen := map[*model.Term]bool{nil: true}
	for stack := slices.Clone(terms); len(stack) > 0; {
		t := stack[len(stack)-1]
		if stack = stack[:len(stack)-1]; seen[t] || !n.binds(t) {
			continue
		}
		seen[t] = true
		var l combination
		switch budget := 1 << 10; {
		case t.Op() == model.OpSum:
			use(t, combination{sums: []*model.Term{t}, coefs: []symbolic.Rat{symbolic.Int(1)}})
		case slices.Contains([]model.Op{model.OpLe, model.OpLt, model.OpEq}, t.Op()) &&
			l.add(model.Sub(t.Args()[0], t.Args()[1]), symbolic.Int(1), &budget) && len(l.sums) > 0:
			use(t, l)
		default:
			stack = append(stack, t.Args()...)
		}
	}
	return counts
}

func (n *normalizer) newCount(l combination, sizes []int64) *count {
	c := &count{}
	var ranges, tuples []symbolic.Rat
	for i, sum := range l.sums {
		step, many := rule{body: sum, pos: sum.Pos()}, symbolic.Int(1)
		if len(freeIn(sum, n.free, &n.depth)) > 0 {
			refuse(step.pos, "a sum depends on an individual that is bound around it")
		}
		for ; step.body.Op() == model.OpSum; step.body = step.body.Args()[1] {
			bound := step.body.Args()[0]
			step.bound, many = append(step.bound, bound), many.Mul(symbolic.Int(sizes[n.model.Population(bound.Sort())]))
		}
		if holds(step.body, is(model.OpSum)) {
			refuse(step.pos, "a sum stands in the term of a count")
		}
		step.body = model.Mul(model.Number(l.coefs[i]), step.body)
		values := valuesOf(n.job, step.body, step.pos)
		for _, v := range values {
			c.unit = c.unit.GCD(v.Sub(values[0]))
		}
		step.body, c.offset = model.Sub(step.body, model.Number(values[0])), c.offset.Add(many.Mul(values[0]))
		c.steps, ranges, tuples = append(c.steps, step), append(ranges, values[len(values)-1].Sub(values[0])), append(tuples, many)
	}
	if c.unit.IsZero() {
		c.unit = symbolic.Int(1)
	}
	var most symbolic.Rat
	for i, step := range c.steps {
		c.steps[i].body, most = model.Div(step.body, model.Number(c.unit)), most.Add(tuples[i].Mul(ranges[i]).Quo(c.unit))
		if ranges[i].Quo(c.unit).Float64() > maxStep || most.Float64() > 1<<61 {
			refuse(step.pos, "the terms of a sum have too little in common for it to be a count")
		}
	}
	c.most, _ = most.Int64()
	return c
}

// valuesOf returns a rising list that has every value of t, which must be made of choices between numbers.
func valuesOf(job *work.Job, t *model.Term, pos source.Pos) []symbolic.Rat {
	known := map[*model.Term][]symbolic.Rat{}
	var depth work.Depth
	var of func(t *model.Term) []symbolic.Rat
	of = func(t *model.Term) []symbolic.Rat {
		if known[t] != nil {
			return known[t]
		}
		values := []symbolic.Rat{t.Number()}
		below := func(arg *model.Term) []symbolic.Rat {
			return work.Descend(&depth, func() []symbolic.Rat { return of(arg) })
		}
		switch args := t.Args(); t.Op() {
		case model.OpNumber:
		case model.OpIte:
			values = distinct(slices.Concat(below(args[1]), below(args[2])))
		case model.OpAdd, model.OpMul:
			op := map[model.Op]func(a, b symbolic.Rat) symbolic.Rat{model.OpAdd: symbolic.Rat.Add, model.OpMul: symbolic.Rat.Mul}[t.Op()]
			values = below(args[0])
			for _, arg := range args[1:] {
				var next []symbolic.Rat
				for _, y := range below(arg) {
					job.Step(len(values))
					for _, x := range values {
						next = append(next, op(x, y))
					}
					if next = distinct(next); len(next) > maxValues {
						refuse(pos, "a count has too many values")
					}
				}
				values = next
			}
		default:
			refuse(pos, "a sum that is compared, or that stands in the weight, must be of choices between numbers")
		}
		known[t] = values
		return values
	}
	return of(t)
}

func distinct(values []symbolic.Rat) []symbolic.Rat {
	slices.SortFunc(values, symbolic.Rat.Cmp)
	return slices.CompactFunc(values, symbolic.Rat.Equal)
}

// at returns the constant that a user of the count is at k.
func (c *count) at(u user, k int64) *model.Term {
	v := model.Number(c.offset.Add(c.unit.Mul(symbolic.Int(k))).Mul(u.scale).Add(u.shift))
	if u.term.Op() == model.OpSum {
		return v
	}
	return u.term.With(v, model.Int(0))
}

// starts returns the first k of each window.
func (c *count) starts() []int64 {
	starts := []int64{0}
	offer := func(k symbolic.Rat) {
		if n, fits := k.Int64(); fits && 0 < n && n <= c.most && slices.ContainsFunc(c.users, func(u user) bool {
			return u.term.Op() == model.OpSum || c.at(u, n).Op() != c.at(u, n-1).Op()
		}) {
			starts = append(starts, n)
		}
	}
	for _, u := range c.users {
		if u.term.Op() == model.OpSum && c.most >= maxWindows {
			refuse(u.term.Pos(), fmt.Sprintf("a count of over %d values is used other than in a comparison with numbers and counts", maxWindows))
		}
		for k := int64(0); u.term.Op() == model.OpSum && k <= c.most; k++ {
			offer(symbolic.Int(k))
		}
		edge := u.shift.Neg().Quo(u.scale).Sub(c.offset).Quo(c.unit).Floor()
		offer(edge)
		offer(edge.Add(symbolic.Int(1)))
	}
	slices.Sort(starts)
	return slices.Compact(starts)
}

// counted is a window, with what the users of the counts are in it.
type counted struct {
	window
	values constants
}

// windowsOf returns those that cover all the values of some counts.
func windowsOf(counts []*count) []counted {
	all := []counted{{everything, constants{}}}
	for j, c := range counts {
		starts := c.starts()
		if len(all)*len(starts) > maxWindows {
			refuse(c.steps[0].pos, "its counts have too many cases")
		}
		var next []counted
		for _, w := range all {
			for i, k := range starts {
				own := counted{w.window, maps.Clone(w.values)}
				if own.lo[j] = k; i+1 < len(starts) {
					own.hi[j] = starts[i+1] - 1
				}
				for _, u := range c.users {
					own.values[u.term] = c.at(u, k)
				}
				next = append(next, own)
			}
		}
		all = next
	}
	return all
}
