package engine

import (
	"github.com/xsdd-go/xsdd/compile"
	"github.com/xsdd-go/xsdd/internal/problem"
)

const fxsdd = "fxsdd"

// assign compiles independent components.
func (k call) assign(components []problem.Problem) []part {
	if len(components) == 0 {
		return nil
	}
	p := problem.Join(components...)
	return []part{{p, newCircuit(compile.NewPlan(k.job, p).Compile(k.job), nil), fxsdd, "it is the only engine"}}
}
