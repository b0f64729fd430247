package circuit

import (
	"errors"

	"github.com/xsdd-go/xsdd/internal/algebra/bernstein"
	"github.com/xsdd-go/xsdd/internal/ir/problem"
	"github.com/xsdd-go/xsdd/internal/solver"
	"github.com/xsdd-go/xsdd/xadd"
)

// polynomial is the solver of Exact: one circuit, with exact messages and perhaps with rounded ones.
// Those serve integrals, as far as they reach. Marginals and draws are exact.
type polynomial struct {
	*circuit[xadd.Function]
	rounded *circuit[rounded] // may be nil
}

// withRounding returns c with rounded messages, if the exact ones would be large and these give its integral.
func withRounding(r solver.Request, c *circuit[xadd.Function]) *polynomial {
	if !c.suitsRounding() {
		return &polynomial{circuit: c}
	}
	p := &polynomial{c, newCircuit(rounding{}, c.vars, c.Circuit, r.Precision, nil)}
	if result, err := p.rounded.Integrate(r, problem.Int(1), problem.Int(1)); err != nil || result.NeedsFractions(r.Tolerance) {
		p.rounded = nil
	}
	return p
}

func (p *polynomial) Integrate(r solver.Request, given, query *problem.Weight) (solver.Result, error) {
	if p.rounded != nil && !r.Exact {
		if result, err := p.rounded.Integrate(r, given, query); !errors.Is(err, bernstein.ErrBeyondReach) {
			return result, err
		}
	}
	return p.circuit.Integrate(r, given, query)
}

// Encode writes the circuit with one kind of message.
func (p *polynomial) Encode(r solver.Request, e *problem.Encoder) error {
	if e.Bool(p.rounded != nil); p.rounded != nil {
		return p.rounded.Encode(r, e)
	}
	return p.circuit.Encode(r, e)
}
