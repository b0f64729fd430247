package network

import (
	"math"
	"math/bits"
	"slices"

	"github.com/xsdd-go/xsdd/internal/value/twofold"
	"github.com/xsdd-go/xsdd/symbolic"
)

// maxCellDim is the most inputs for cells. Past it the bound on their vertices is too loose.
const maxCellDim = 8

// plane is a form whose coefficients of the inputs have magnitudes that add up to between a half and 1.
type plane [maxCellDim + 1]twofold.Number

// cell is a region that needs no fractions. Its planes are rounded, and moved until they clearly miss every vertex
// (controlled perturbation, Halperin and Shelton 1998). It is thus a simple polytope, and the slivers go into the error.
type cell struct {
	planes   []*plane // each has the bit of its index; one that no vertex lies on is free
	vertices []*vertex
	residual float64 // bounds the slack of any vertex on its own planes
}

type vertex struct {
	x       [maxCellDim]twofold.Number
	tight   uint64         // its planes
	err     float64        // bounds that of each coordinate
	inverse twofold.Number // of the magnitude of the determinant of its planes
}

// slackErr bounds the rounding of a slack, and what a cut adds to the residual.
const slackErr = 64 * twofold.Ulp

// estimate is an amount with a bound on its error, which is infinite if cells cannot give it.
type estimate struct {
	twofold.Number
	err float64
}

func (a estimate) Add(b estimate) estimate { return estimate{a.Number.Add(b.Number), a.err + b.err} }

// scratch is where the cells of one goroutine do their sums.
type scratch struct {
	wedge wedge
	faces map[uint64]cone
}

func newScratch() *scratch { return &scratch{faces: map[uint64]cone{}} }

func unitCell(dim int) *cell {
	c := new(cell)
	for i := range 2 * dim {
		h := new(plane)
		h[i/2], h[dim] = twofold.Of(1), twofold.Of(-float64(i%2))
		c.planes = append(c.planes, h)
	}
	for corner := range 1 << dim {
		p := &vertex{inverse: twofold.Of(1)}
		for i := range dim {
			p.x[i], p.tight = twofold.Of(float64(corner>>i&1)), p.tight|1<<(2*i+corner>>i&1)
		}
		c.vertices = append(c.vertices, p)
	}
	return c
}

func (c *cell) corners(v *valuation) []float64 {
	corners := make([]float64, 0, len(c.vertices)*v.dim)
	for _, p := range c.vertices {
		for _, x := range p.x[:v.dim] {
			corners = append(corners, x.Hi)
		}
	}
	return corners
}

// planeOf returns that of a settled test, with a bound on its error anywhere in the cube. If the test is a number, it returns only the sign.
func planeOf(v *valuation, test int32) (h *plane, err float64, sign int) {
	const trusted = 0x1p64
	h, form, norm := new(plane), v.fineOf(test), 0.0
	for _, x := range form[:v.dim] {
		norm += math.Abs(x.Hi)
	}
	if err = v.nodes[test].err; norm > trusted*err {
		_, twos := math.Frexp(norm)
		for i, x := range form {
			h[i] = x.Scaled(-twos)
		}
		return h, math.Ldexp(err, -twos), 0
	}
	exact, size := v.exactly(test), symbolic.Rat{}
	for _, x := range exact[:v.dim] {
		size = size.Add(x.Abs())
	}
	if size.Cmp(exact[v.dim].Abs()) <= 0 {
		return nil, 0, exact[v.dim].Sign()
	}
	for i, x := range exact {
		h[i] = twofold.Near(x.Quo(size))
	}
	return h, slackErr, 0
}

func (h *plane) at(x []twofold.Number) twofold.Number { return affine(h[:len(x)+1], x) }

func affine(form, x []twofold.Number) twofold.Number {
	y := form[len(x)]
	for i, own := range x {
		y = y.PlusProduct(form[i], own)
	}
	return y
}

func (c *cell) split(v *valuation, test int32) (parts [2]region[estimate], misplaced estimate) {
	h, moved, sign := planeOf(v, test)
	if h == nil {
		if sign != 0 {
			parts[max(0, sign)] = c
		}
		return parts, misplaced
	}
	v.pace.Tick(30 + 2*len(c.vertices)*v.dim)
	var room [32]twofold.Number
	slacks, doubt, lo, hi := room[:0], 0.0, math.Inf(1), math.Inf(-1)
	for _, p := range c.vertices {
		slack := h.at(p.x[:v.dim])
		slacks, doubt, lo, hi = append(slacks, slack), max(doubt, p.err+slackErr), min(lo, slack.Hi), max(hi, slack.Hi)
	}
	// A sliver has at most 2·dim times its thickness as volume, and the root has a size of at most 1 on either side.
	sliver := func(thickness float64) estimate { return estimate{err: 8 * float64(v.dim) * thickness} }
	shift := 0.0
	for slices.ContainsFunc(slacks, func(s twofold.Number) bool { return math.Abs(s.Plus(shift).Hi) <= doubt }) {
		shift += 3 * doubt
	}
	if near := shift + 2*(doubt+moved); lo >= -near || hi <= near {
		parts[max(0, int(math.Copysign(1, lo+hi)))] = c
		return parts, sliver(near + doubt + moved)
	}
	h[v.dim] = h[v.dim].Plus(shift)
	for i := range slacks {
		slacks[i] = slacks[i].Plus(shift)
	}
	below, above, ok := c.cut(v, h, slacks)
	if !ok {
		return parts, estimate{err: math.Inf(1)}
	}
	return [2]region[estimate]{below, above}, sliver(shift + moved + slackErr)
}

// cut returns the two parts of c at a plane, given its slack at each vertex. It fails if they would have too many facets, or too vague a vertex.
func (c *cell) cut(v *valuation, h *plane, slacks []twofold.Number) (below, above *cell, ok bool) {
	var used uint64
	for _, p := range c.vertices {
		used |= p.tight
	}
	free := bits.TrailingZeros64(^used)
	if free == 64 {
		return nil, nil, false
	}
	planes := make([]*plane, max(bits.Len64(used), free+1))
	copy(planes, c.planes)
	planes[free] = h
	room := len(c.vertices) + v.dim
	below = &cell{planes, make([]*vertex, 0, room), c.residual + slackErr}
	above = &cell{planes, make([]*vertex, 0, room), below.residual}
	v.pace.Tick(len(c.vertices) * len(c.vertices) / 16)
	for i, a := range c.vertices {
		if slacks[i].Hi > 0 {
			above.vertices = append(above.vertices, a)
			continue
		}
		below.vertices = append(below.vertices, a)
		for k, b := range c.vertices {
			if edge := a.tight & b.tight; slacks[k].Hi > 0 && bits.OnesCount64(edge) == v.dim-1 {
				p, t := &vertex{tight: edge | 1<<free}, slacks[i].Quo(slacks[i].Sub(slacks[k]))
				for j := range v.dim {
					p.x[j] = a.x[j].PlusProduct(t, b.x[j].Sub(a.x[j]))
				}
				if below.weigh(v, p); !(p.err < maxDrift/2) {
					return nil, nil, false
				}
				below.vertices, above.vertices = append(below.vertices, p), append(above.vertices, p)
			}
		}
	}
	return below, above, true
}

// weigh gives a vertex its determinant, and bounds its error by Cramer's rule, in which no cofactor is over 1.
func (c *cell) weigh(v *valuation, p *vertex) {
	w := &v.scratch.wedge
	w[0] = twofold.Of(1)
	for k, tight := 1, p.tight; tight != 0; k, tight = k+1, tight&(tight-1) {
		w.extend(k, c.planes[bits.TrailingZeros64(tight)][:v.dim])
	}
	v.pace.Tick(10 + v.dim<<v.dim/3)
	det := w[1<<v.dim-1].Abs()
	p.inverse, p.err = twofold.Of(1).Quo(det), 1.01*float64(v.dim)*c.residual/max(0, det.Hi-slackErr)
}

// wedge holds, for each set of k columns, the determinant of the first k rows of a matrix in those.
type wedge [1 << maxCellDim]twofold.Number

// extend takes the k-th row.
func (w *wedge) extend(k int, row []twofold.Number) {
	for set := uint(1)<<k - 1; set < 1<<len(row); {
		var det twofold.Number
		for rest := set; rest != 0; rest &= rest - 1 {
			j := bits.TrailingZeros(rest)
			det = det.Neg().PlusProduct(row[j], w[set&^(1<<j)])
		}
		w[set] = det
		carried := set + set&-set // the next set of as many
		set = carried | (set^carried)>>2>>bits.TrailingZeros(set)
	}
}
