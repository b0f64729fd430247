package engine

import (
	"fmt"

	"github.com/xsdd-go/xsdd/internal/base/work"
	"github.com/xsdd-go/xsdd/internal/ir/lower"
	"github.com/xsdd-go/xsdd/internal/population/lifted"
	"github.com/xsdd-go/xsdd/model"
)

// verify solves the model and its queries again, each part with an engine that
// shares neither its source of regions nor its integrator, and abandons the job if a result differs.
func (c *Compiled) verify(k call, queries []model.Query, given *model.Term, first Result) {
	k.memo = newMemo(nil)
	other := &Compiled{model: c.model, engine: auto}
	if c.population != nil {
		other = c.secondOpinion(&k)
	} else {
		k.engineOf = c.checker
		other.build(k, lower.New(k.job, c.model))
	}
	second := other.ask(k, queries, given)
	compare := func(what string, a, b Value) {
		if !a.Agrees(b) {
			work.Abandon(fmt.Errorf("%w: verification failed: %s is %v by %s, and %v by %s", work.ErrFault, what, a, first.Engine, b, second.Engine))
		}
	}
	compare("the integral", first.WMI, second.WMI)
	for i := range queries {
		compare(fmt.Sprintf("answer %d", i+1), first.Answers[i], second.Answers[i])
	}
}

// checker returns the engine that checks the part of a variable.
func (c *Compiled) checker(v int) string {
	if holders := c.holders([]int{v}); len(holders) > 0 {
		return methodNamed(c.parts[holders[0]].engine).checkedBy
	}
	return sae
}

// secondOpinion returns a model with populations, to be grounded afresh with other
// engines. A lifted one has its cells integrated by predicate abstraction instead, which auto never uses.
func (c *Compiled) secondOpinion(k *call) *Compiled {
	p := &population{sizes: c.population.sizes}
	if ground := c.population.ground; ground != nil {
		k.engineOf = ground.checker
	} else {
		p.tables, k.engineOf = map[tableKey]*lifted.Table{}, func(int) string { return "pa" }
	}
	return &Compiled{model: c.model, engine: auto, population: p}
}
