package network

import (
	"math"
	"math/bits"

	"github.com/xsdd-go/xsdd/internal/value/twofold"
)

// descent integrates the root over a cell. A face is the cones from its first vertex over the facets that miss that, so
// each chain of faces is a simplex. Its determinant is the slacks of the apexes, multiplied, over that of the last one's planes.
type descent struct {
	*valuation
	*cell
	rule    *rule // nil for a root of degree 1 or less, which needs each face only once
	simplex [maxCellDim + 1]*vertex
	faces   map[uint64]cone
	drift   float64 // of the vaguest vertex
}

// cone is a sum over the chains under a face.
type cone struct {
	size   twofold.Number // of their factors of the determinant
	moment twofold.Number // of those times the rule, or without one times the sum of the root at the apexes
	err    float64        // of size
}

func (c *cell) integral(v *valuation, times int) estimate {
	degree := int(v.states[v.root].degree)
	d, gain, share := descent{valuation: v, cell: c}, 1.0, v.rules[0].weights[0]
	if degree > 1 {
		d.rule, gain = v.rules[degree/2], v.rules[degree/2].gain
	} else if v.dim > 3 {
		d.faces = v.scratch.faces
		clear(d.faces)
	}
	whole := d.face(c.vertices, 0, 0)
	switch degree {
	case 0:
		whole.moment = whole.size.Mul(share).Mul(v.at(c.vertices[0].x[:v.dim]))
	case 1:
		whole.moment = whole.moment.Mul(share).Quo(twofold.Of(float64(v.dim + 1)))
	}
	const longestSum = 1 << 20 // with those of the search
	blur := 2*v.nodes[v.root].err + float64(degree)*(d.drift+slackErr) + longestSum*twofold.Ulp
	err := 1.01 * gain * share.Hi * (whole.err + blur*(whole.size.Hi+whole.err))
	return estimate{whole.moment.Mul(twofold.Of(float64(times))), err * math.Abs(float64(times))}
}

// face returns the cone of the face on some planes, which are as many as the apexes above it.
func (d *descent) face(vertices []*vertex, on uint64, apexes int) (own cone) {
	apex := vertices[0]
	d.simplex[apexes], d.drift = apex, max(d.drift, apex.err)
	x := apex.x[:d.dim]
	if d.pace.Tick(6 + d.dim + len(vertices)/2); apexes == d.dim {
		own = cone{size: apex.inverse, err: 2 * slackErr * apex.inverse.Hi * apex.inverse.Hi}
	}
	var facets uint64
	for _, p := range vertices {
		facets |= p.tight &^ apex.tight
	}
	for ; facets != 0; facets &= facets - 1 {
		h := bits.TrailingZeros64(facets)
		facet, height, doubt := d.facet(vertices, on, h, apexes+1), d.planes[h].at(x).Abs(), apex.err+slackErr
		own.size, own.moment = own.size.PlusProduct(height, facet.size), own.moment.PlusProduct(height, facet.moment)
		own.err += doubt*facet.size.Hi + (height.Hi+doubt)*facet.err
	}
	if d.rule != nil && apexes == d.dim {
		own.moment = own.size.Mul(d.cubature())
	} else if d.states[d.root].degree == 1 {
		own.moment = own.moment.PlusProduct(own.size, d.at(x))
	}
	return own
}

// facet returns the cone of the part of a face that lies on one more plane.
func (d *descent) facet(vertices []*vertex, on uint64, h, apexes int) cone {
	on |= 1 << h
	own, known := d.faces[on]
	if !known {
		var room [16]*vertex
		part := room[:0]
		for _, p := range vertices {
			if p.tight>>h&1 != 0 {
				part = append(part, p)
			}
		}
		if own = d.face(part, on, apexes); d.faces != nil && apexes > 1 && apexes < d.dim {
			d.faces[on] = own
		}
	}
	d.pace.Tick(4)
	return own
}

// cubature returns the rule on the simplex.
func (d *descent) cubature() (sum twofold.Number) {
	for i, weight := range d.rule.weights {
		var x [maxCellDim]twofold.Number
		for k, share := range d.rule.points[i][:d.dim+1] {
			for j := range d.dim {
				x[j] = x[j].PlusProduct(share, d.simplex[k].x[j])
			}
		}
		sum = sum.PlusProduct(weight, d.at(x[:d.dim]))
	}
	d.pace.Tick(len(d.rule.weights) * d.dim * d.dim / 2)
	return sum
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
