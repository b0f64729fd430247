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
	"github.com/xsdd-go/xsdd/xadd"
)

// The anonymous individuals weigh the same throughout each event of the shared template. So a draw
// chooses an event by its share of the whole integral, and then takes a point of it from the ground solver.

// component is one such event.
type component struct {
	*builder
	event  event
	weight value.Value
}

// Drawer returns one of the variables that Grounder.Columns lists, given evidence that has weight.
func (l *Lifter) Drawer(given *model.Term) solver.Drawer {
	var components []component
	var total value.Value
	for _, p := range l.Integral(nil, given).parts {
		if len(p.reals) > 0 {
			work.Abandon(errors.New("the weight of the individuals depends on a shared real, so draws need the grounding"))
		}
		p.byAtoms = true
		w := p.weighing(0)
		for i, m := range p.orders.pick(0, w.solution) {
			if m.mayBeZero() {
				continue
			}
			weight := p.tableIn(onlyView(i)).within(p.job, l.sizes, p.window, false)
			if weight.Sign() < 0 {
				work.Abandon(errors.New("the weight is negative somewhere, so the model has no draws"))
			}
			components, total = append(components, component{p.builder, w.events[i], weight}), total.Add(weight)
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
	e, _ := c.template(0, vars, terms, nil)
	r := c.request.Scratch()
	own, _, err := ground.Compile(r, e.Model, c.planner)
	work.Abandon(err)
	// Under two negations, an equality in the event is no observation.
	draw, err := own.Drawer(r, e.conjunction(append([]*model.Term{model.Not(model.Not(c.event.formula))}, c.given[0]...)))
	work.Abandon(err)
	var columns []int
	for _, v := range c.Columns(c.model) {
		columns = append(columns, e.copy(c.Model.Vars()[v].Term).Var())
	}
	return Projected(draw, columns)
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

// onlyView takes the masses at their middles, and of the shared ones only that of one event.
func onlyView(event int) view {
	return func(g group, index int, m mass) xadd.Function {
		if g == 0 && index != event {
			return xadd.Function{}
		}
		near, _ := middle(m.number)
		return number(near)
	}
}
