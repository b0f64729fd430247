package lifted

import (
	"errors"
	"sort"

	"github.com/xsdd-go/xsdd/internal/base/work"
	"github.com/xsdd-go/xsdd/internal/ground"
	"github.com/xsdd-go/xsdd/internal/solver"
	"github.com/xsdd-go/xsdd/internal/value"
	"github.com/xsdd-go/xsdd/model"
	"github.com/xsdd-go/xsdd/symbolic"
)

// The anonymous individuals weigh the same throughout each event of the shared template, or else depend on one real.
// So a draw chooses an event by its share of the whole integral, then that real, and takes the rest from the ground solver.

// component is one such event.
type component struct {
	*builder
	event  event
	weight value.Value
	shared func(uniform func() float64) symbolic.Rat // draws the real on which individuals depend; nil if there is none
}

// components returns those of a builder that have weight.
func (b *builder) components() (all []component) {
	if b.byAtoms = true; len(b.reals) > 0 {
		b.overSharedReal() // which finds the depth
		line, densities := b.densities(b.deepened)
		for i, f := range densities {
			weight, err := line.Integrate(f, []int{0}).Number()
			if work.Abandon(err); !weight.MayBeZero() {
				all = append(all, component{b, b.weighing(0).events[i], weight, line.Prepare(f, 0)})
			}
		}
		return all
	}
	for i, m := range b.orders.pick(0, b.weighing(0).solution) {
		if !m.mayBeZero() {
			all = append(all, component{b, b.weighing(0).events[i], m.number.Mul(b.sum(b.tableIn(onlyView(i, boundView(1, 0))))), nil})
		}
	}
	return all
}

// Drawer returns one of the variables that Grounder.Columns lists, given evidence that has weight.
func (l *Lifter) Drawer(given *model.Term) solver.Drawer {
	var components []component
	for _, p := range l.Integral(nil, given).parts {
		components = append(components, p.components()...)
	}
	var total value.Value
	for _, c := range components {
		if total = total.Add(c.weight); c.weight.Sign() < 0 {
			work.Abandon(errors.New("the weight is negative somewhere, so the model has no draws"))
		}
	}
	var drawers []solver.Drawer
	var ends []float64
	sum := 0.0
	for _, c := range components {
		if share, _ := c.weight.Quo(total); share.Float64() > 0x1p-60 {
			sum += share.Float64()
			drawers, ends = append(drawers, c.drawer()), append(ends, sum)
		}
	}
	if len(drawers) == 0 {
		work.Abandon(solver.ErrNoEvidence)
	}
	return func(uniform func() float64) map[int]symbolic.Rat {
		return drawers[sort.SearchFloat64s(ends[:len(ends)-1], uniform()*sum)](uniform)
	}
}

func (c component) drawer() solver.Drawer {
	vars, terms, _, _ := c.unsigned(0)
	e := c.template(0, vars, terms, nil)
	r := c.request.Scratch()
	own, _, err := ground.Compile(r, e.Model, c.planner)
	work.Abandon(err)
	var columns []int
	for _, v := range c.Columns(c.model) {
		columns = append(columns, e.copy(c.Model.Vars()[v].Term).Var())
	}
	// Under two negations, an equality in the event is no observation.
	given := e.conjunction(append([]*model.Term{model.Not(model.Not(c.event.formula))}, c.given[0]...))
	under := func(given *model.Term) solver.Drawer {
		draw, err := own.Drawer(r.Scratch(), given)
		work.Abandon(err)
		return Projected(draw, columns)
	}
	if c.shared == nil {
		return under(given)
	}
	shared := e.copy(c.Model.Vars()[c.reals[0]].Term)
	return func(uniform func() float64) map[int]symbolic.Rat {
		return under(model.And(given, model.Eq(shared, model.Number(c.shared(uniform)))))(uniform)
	}
}

// Projected returns a drawer of some variables of another, which it numbers from 0.
func Projected(draw solver.Drawer, vars []int) solver.Drawer {
	return func(uniform func() float64) map[int]symbolic.Rat {
		all, point := draw(uniform), make(map[int]symbolic.Rat, len(vars))
		for i, v := range vars {
			point[i] = all[v]
		}
		return point
	}
}
