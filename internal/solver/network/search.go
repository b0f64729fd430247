package network

import (
	"github.com/xsdd-go/xsdd/internal/base/work"
	"github.com/xsdd-go/xsdd/internal/solver"
)

// amount is an integral in the unit of the root. The zero value is 0.
type amount[A any] interface{ Add(A) A }

// region is an immutable convex part of the cube.
type region[A amount[A]] interface {
	// corners returns the coordinates of the vertices, each within maxDrift.
	corners(v *valuation) []float64
	// split returns the parts in which a settled test is negative and positive, with nil for one that is empty.
	// If both are, the test is zero throughout. The amount covers what rounding has put in the wrong part.
	split(v *valuation, test int32) (parts [2]region[A], misplaced A)
	// integral returns a multiple of that of the root, which is settled.
	integral(v *valuation, times int) A
}

// scout returns the expedition for a graph over a region.
func scout[A amount[A]](r solver.Request, g *graph, whole region[A]) (solver.Expedition, error) {
	return solver.Scout(r, "linear regions of the network", func(pace *solver.Pace) { search(newValuation(g, pace), whole, 0) })
}

// searched returns the integral of a graph over a region, on all cores.
func searched[A amount[A]](e solver.Expedition, g *graph, whole region[A]) (total A, err error) {
	const forks = 7
	err = e.Run(forks, func(pace *solver.Pace) { total = search(newValuation(g, pace), whole, 0) })
	return total, err
}

// search splits a region until the root is one polynomial on it. Bounds on the layers often show that long before each neuron has one sign.
func search[A amount[A]](v *valuation, r region[A], depth int) (total A) {
	defer v.undo(len(v.trail))
	for corners := r.corners(v); ; {
		if v.enter(corners); v.states[v.root].isSettled {
			if v.states[v.root].degree < 0 {
				return total
			}
			return total.Add(r.integral(v, 1))
		} else if hinges := v.addends(); v.areMany(hinges) {
			return total.Add(apart(v, r, hinges, depth))
		}
		test := v.next
		parts, misplaced := r.split(v, test)
		switch total = total.Add(misplaced); {
		case parts[0] == nil && parts[1] == nil:
			v.decide(test, zero)
		case parts[0] == nil:
			v.decide(test, positive)
		case parts[1] == nil:
			v.decide(test, negative)
		default:
			var halves [2]A
			v.pace.Branch(func(i int, fork *solver.Pace) {
				v := v
				if fork != nil {
					v = v.fork(fork)
				}
				defer v.undo(len(v.trail))
				v.decide(test, [2]side{negative, positive}[i])
				halves[i] = work.AtDepth(depth, func() A { return search(v, parts[i], depth+1) })
			})
			return total.Add(halves[0].Add(halves[1]))
		}
	}
}
