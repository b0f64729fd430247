package circuit

import (
	"errors"

	"github.com/xsdd-go/xsdd/internal/algebra/fitted"
	"github.com/xsdd-go/xsdd/internal/solver"
	"github.com/xsdd-go/xsdd/internal/value"
)

// maxDepth is the greatest Depth of a request.
const maxDepth = 7

// guessed says that an integral is infinite, but that a guessed tail may be to blame.
type guessed struct {
	// What to return if it is so at every depth, and if no deeper fit succeeds. Both are nil where the result may be infinite.
	verdict, suspicion error
}

var errUnconfirmed = errors.New("a moment that is given as infinite may only be very large, since the far tails could not be fitted")

func (guessed) Error() string { return "the integral of a guessed tail is infinite" }

// deepening calls f with a view of the request, and again with deeper ones while the value that it returns would gain, or it returns guessed.
func (c *circuit[V]) deepening(r solver.Request, f func(view[V]) (value.Value, error)) error {
	return attempt(r.Job, func() error {
		var before, v value.Value
		var infinite []guessed // what the last depths have returned
		for {
			err := r.Job.Attempt(func() (err error) { v, err = f(c.view(r)); return err })
			g, isGuessed := errors.AsType[guessed](err)
			switch {
			case len(infinite) > 1 && fitted.IsBeyondReach(err):
				return infinite[len(infinite)-1].verdict
			case len(infinite) == 1 && fitted.IsBeyondReach(err):
				if infinite[0].suspicion == nil && r.Warn != nil {
					r.Warn(errUnconfirmed)
				}
				return infinite[0].suspicion
			case isGuessed && r.Depth == maxDepth:
				return g.verdict
			case isGuessed: // most such integrals do diverge, so it takes long strides
				infinite, before, r.Depth = append(infinite, g), value.Value{}, min(r.Depth+2, maxDepth)
			case err != nil || !c.algebra.deeper(r.Precision, v, before):
				return err
			default:
				infinite, before, r.Depth = nil, v, r.Depth+1
			}
		}
	})
}
