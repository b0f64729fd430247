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
	verdict error // if it is so at every depth; nil where the result may be infinite
}

func (guessed) Error() string { return "the integral of a guessed tail is infinite" }

// deepening calls f with a view of the request, and again with deeper ones while the value that it returns would gain, or it returns guessed.
func (c *circuit[V]) deepening(r solver.Request, f func(view[V]) (value.Value, error)) error {
	return attempt(r.Job, func() error {
		var before, v value.Value
		var confirmed error // what the last depth returned, if that was guessed and so was the one before
		wasGuessed := false
		for {
			err := r.Job.Attempt(func() (err error) { v, err = f(c.view(r)); return err })
			if confirmed != nil && fitted.IsBeyondReach(err) {
				err, r.Depth = confirmed, maxDepth
			}
			g, isGuessed := errors.AsType[guessed](err)
			switch {
			case isGuessed && r.Depth == maxDepth:
				return g.verdict
			case isGuessed: // most such integrals do diverge, so it takes long strides
				if wasGuessed {
					confirmed = err
				}
				wasGuessed, before, r.Depth = true, value.Value{}, min(r.Depth+2, maxDepth)
			case err != nil || !c.algebra.deeper(r.Precision, v, before):
				return err
			default:
				confirmed, wasGuessed, before, r.Depth = nil, false, v, r.Depth+1
			}
		}
	})
}
