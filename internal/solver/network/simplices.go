package network

import (
	"math/bits"

	"github.com/xsdd-go/xsdd/internal/value/twofold"
)

// triangulation parts a cell into the cones from the first vertex of each face over its other facets.
type triangulation struct {
	*valuation
	rule    *rule // nil for a root that is a number
	simplex [maxCellDim + 1]*vertex
	wedge   wedge
	sum     twofold.Number
	count   int
	volume  float64 // times the factorial of the dimension
}

func (c *cell) integral(v *valuation) estimate {
	degree, drift := int(v.states[v.root].degree), slackErr
	t, gain := triangulation{valuation: v}, 1.0
	if degree > 0 {
		t.rule = v.rules[degree/2]
		gain = t.rule.gain
	}
	t.wedge[0] = twofold.Of(1)
	if t.face(c.vertices, 0); t.rule == nil {
		t.sum = t.sum.Mul(v.at(c.vertices[0].x[:v.dim])).Mul(v.rules[0].weights[0])
	}
	for _, p := range c.vertices {
		drift = max(drift, p.err+slackErr)
	}
	// The volume of a simplex moves by at most 2·dim times as much as its vertices, and the root by its degree times that.
	const longestSum = 1 << 22
	rounding := 2*v.nodes[v.root].err + longestSum*twofold.Ulp
	return estimate{t.sum, gain * (2*float64(t.count*(2*v.dim+degree))*drift + rounding*t.volume)}
}

// face adds the simplices of a face, over which so many apexes have been chosen.
func (t *triangulation) face(vertices []*vertex, apexes int) {
	apex := vertices[0]
	if t.simplex[apexes] = apex; apexes > 0 {
		var edge [maxCellDim]twofold.Number
		for j := range t.dim {
			edge[j] = apex.x[j].Sub(t.simplex[0].x[j])
		}
		t.wedge.extend(apexes, edge[:t.dim])
	}
	if t.pace.Tick(4 + 2*t.dim); apexes == t.dim {
		t.add()
		return
	}
	var facets uint64
	for _, p := range vertices {
		facets |= p.tight &^ apex.tight
	}
	for ; facets != 0; facets &= facets - 1 {
		var room [16]*vertex
		facet := room[:0]
		for _, p := range vertices {
			if p.tight>>bits.TrailingZeros64(facets)&1 != 0 {
				facet = append(facet, p)
			}
		}
		t.face(facet, apexes+1)
	}
}

func (t *triangulation) add() {
	det := t.wedge[1<<t.dim-1].Abs()
	if t.count, t.volume = t.count+1, t.volume+det.Hi; t.rule == nil {
		t.sum = t.sum.Add(det)
		return
	}
	var sum twofold.Number
	for i, weight := range t.rule.weights {
		var x [maxCellDim]twofold.Number
		for k, share := range t.rule.points[i][:t.dim+1] {
			for j := range t.dim {
				x[j] = x[j].PlusProduct(share, t.simplex[k].x[j])
			}
		}
		sum = sum.PlusProduct(weight, t.at(x[:t.dim]))
	}
	t.pace.Tick(len(t.rule.weights) * t.dim * t.dim / 2)
	t.sum = t.sum.PlusProduct(det, sum)
}

// at returns the value of the root, which is settled, at a point.
func (v *valuation) at(x []twofold.Number) twofold.Number {
	v.visit++
	return v.valueOf(v.root, x)
}

func (v *valuation) valueOf(i int32, x []twofold.Number) twofold.Number {
	n, s := &v.nodes[i], &v.states[i]
	if s.visit == v.visit {
		return s.value
	}
	v.pace.Tick(2)
	switch s.visit = v.visit; {
	case s.degree < 0:
		s.value = twofold.Number{}
	case !n.isCurved:
		s.value = affine(v.fineOf(i), x)
	case n.op == product:
		s.value = v.valueOf(n.args[0], x).Mul(v.valueOf(n.args[1], x)).Mul(n.fine[0])
	case n.op == sum:
		s.value = affine(n.ownFine, x)
		for k, arg := range n.args {
			s.value = s.value.PlusProduct(n.fine[k], v.valueOf(arg, x))
		}
	default:
		s.value = v.valueOf(n.args[v.arm(i)], x).Mul(n.fine[v.arm(i)])
	}
	return s.value
}
