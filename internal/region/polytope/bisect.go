package polytope

import (
	"math"
	"slices"

	"github.com/xsdd-go/xsdd/internal/geometry/axis"
	"github.com/xsdd-go/xsdd/symbolic"
)

const (
	// minBisected is the degree from which smaller boxes are cheaper than wider numbers.
	minBisected = 24
	maxBoxes    = 200
)

// boxed is the integral over the part of a block inside a smaller box.
type boxed struct {
	box      axis.Box
	depth    int
	value    symbolic.Float
	logError float64
}

// bisected integrates a block in double-double over ever smaller boxes, and
// reports whether that meets the goal. A product of many factors cancels far
// less when it is multiplied out about a corner that is near.
func (k *Kernel) bisected(box axis.Box, b Block, tied []int) (symbolic.Float, bool) {
	parts := []boxed{{box: box, logError: math.Inf(1)}}
	for len(parts) < maxBoxes {
		worst := 0
		for i, p := range parts {
			if p.logError > parts[worst].logError {
				worst = i
			}
		}
		whole := parts[worst]
		v := b.Over[whole.depth%len(b.Over)]
		middle := axis.Cut{At: whole.box[v].Lo.At.Add(whole.box[v].Hi.At).Mul(symbolic.Frac(1, 2)), Side: axis.Before}
		var halves [2]boxed
		k.Job.Each(2, func(i int) {
			half := boxed{box: slices.Clone(whole.box), depth: whole.depth + 1, logError: math.Inf(-1)}
			half.box[v] = half.box[v].Meet([]axis.Interval{axis.Below(middle), axis.Above(middle)}[i])
			if task := k.inCube(&Region{}, half.box, b, tied); task != nil {
				var finite bool
				if half.value, half.logError, finite = task.fast(); !finite {
					half.logError = math.Inf(1)
				}
			}
			halves[i] = half
		})
		if math.IsInf(max(halves[0].logError, halves[1].logError), 1) {
			break
		}
		parts[worst] = halves[0]
		parts = append(parts, halves[1])
		var sum symbolic.Float
		for _, p := range parts {
			sum = sum.Add(p.value)
		}
		if sum.RelativeError() <= goal {
			return sum, true
		}
	}
	return symbolic.Float{}, false
}
