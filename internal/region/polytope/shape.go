package polytope

import (
	"math"
	"slices"
	"sync/atomic"

	"github.com/xsdd-go/xsdd/internal/base/work"
	"github.com/xsdd-go/xsdd/internal/value/twofold"
	"github.com/xsdd-go/xsdd/symbolic"
)

// shape is an immutable polytope inside the unit cube, as the graph of its
// vertices. It is always simple: a new plane is taken to be moved inwards by
// far more than any earlier one, though by nothing that counts. Each vertex
// then lies on exactly d planes, and vertices may coincide.
type shape struct {
	dim    int
	planes []*plane
	points []*point
	next   []int32 // next[v·dim+i] is the neighbour of v off its i-th plane
}

// point is a vertex. Shapes share the points that a cut leaves.
type point struct {
	x      []twofold.Number
	err    float64        // bounds the error of each coordinate
	tight  []int32        // its planes
	det    twofold.Number // the magnitude of the determinant of their normals
	detErr float64        // relative

	solved atomic.Pointer[exactPoint]
}

type exactPoint struct {
	x   []symbolic.Rat
	det symbolic.Rat
}

// tolerance says when floating geometry gives way to exact.
type tolerance struct {
	drift   float64 // the error past which a vertex is solved exactly and rounded afresh
	trusted float64 // the ratio to its error bound from which a slack is used as it is
}

// tolerance is strict in few dimensions, where vertices are few and high degrees cancel many digits.
func (s *shape) tolerance() tolerance {
	if s.dim <= smallDim {
		return tolerance{0x1p-94, 0x1p80}
	}
	return tolerance{0x1p-72, 0x1p54}
}

func newCube(d int) *shape {
	s := &shape{dim: d}
	for i := range 2 * d {
		exact := make([]symbolic.Rat, d+1)
		exact[i/2], exact[d] = symbolic.Int(int64(1-i%2*2)), symbolic.Int(int64(i%2))
		s.planes = append(s.planes, newPlane(exact))
	}
	for corner := range int32(1) << d {
		p := &point{x: make([]twofold.Number, d), tight: make([]int32, d), det: twofold.Of(1)}
		for i := range int32(d) {
			p.x[i].Hi, p.tight[i] = float64(corner>>i&1), 2*i+corner>>i&1
			s.next = append(s.next, corner^1<<i)
		}
		s.points = append(s.points, p)
	}
	return s
}

// solve returns p exactly, by Gauss–Jordan elimination on its planes.
func (s *shape) solve(p *point) *exactPoint {
	if e := p.solved.Load(); e != nil {
		return e
	}
	d := s.dim
	rows := make([][]symbolic.Rat, d)
	for i, h := range slices.Sorted(slices.Values(p.tight)) { // the cube's own planes first, which cause no fill
		rows[i] = slices.Clone(s.planes[h].exact)
	}
	e := &exactPoint{x: make([]symbolic.Rat, d), det: symbolic.Int(1)}
	columns := make([]int, d)
	for i, row := range rows {
		columns[i] = slices.IndexFunc(row, func(c symbolic.Rat) bool { return !c.IsZero() })
		pivot := row[columns[i]]
		e.det = e.det.Mul(pivot.Abs())
		for k := range row {
			row[k] = row[k].Quo(pivot)
		}
		for j, other := range rows {
			if factor := other[columns[i]].Neg(); j != i && !factor.IsZero() {
				for k := range other {
					other[k] = other[k].Add(factor.Mul(row[k]))
				}
			}
		}
	}
	for i, row := range rows {
		e.x[columns[i]] = row[d].Neg()
	}
	p.solved.Store(e)
	return e
}

func (s *shape) exactSlack(h *plane, p *point) symbolic.Rat {
	sum := h.exact[s.dim]
	for i, x := range s.solve(p).x {
		sum = sum.Add(x.Mul(h.exact[i]))
	}
	return sum
}

// slack returns the slack of a plane at p, and its relative error.
func (s *shape) slack(h *plane, p *point) (twofold.Number, float64) {
	sum, size := h.offset, math.Abs(h.offset.Hi)
	for i, a := range h.normal {
		if a.Hi != 0 {
			sum = sum.PlusProduct(a, p.x[i])
			size += math.Abs(a.Hi*p.x[i].Hi) + math.Abs(sum.Hi)
		}
	}
	if err := p.err + size*twofold.Ulp + tiny; math.Abs(sum.Hi) > s.tolerance().trusted*err {
		return sum, err / math.Abs(sum.Hi)
	}
	exact := s.exactSlack(h, p)
	if sum = twofold.Near(exact); !exact.IsZero() && math.Abs(sum.Hi) < tiny {
		return twofold.Of(math.Copysign(tiny, float64(exact.Sign()))), math.Inf(1)
	}
	return sum, twofold.Ulp
}

// tiny is the magnitude under which a twofold starts to lose digits to underflow.
const tiny = 0x1p-900

// sign returns the sign of the slack of a plane at p, exactly.
func (s *shape) sign(h *plane, p *point) int {
	sum := h.offset.Hi
	for i, a := range h.normal {
		sum += a.Hi * p.x[i].Hi
	}
	if math.Abs(sum) < 0x1p-40 {
		slack, _ := s.slack(h, p)
		sum = slack.Hi
	}
	switch {
	case sum > 0:
		return 1
	case sum < 0:
		return -1
	}
	return 0
}

// sides reports whether the shape has points of positive and of negative slack.
func (s *shape) sides(job *work.Job, h *plane) (positive, negative bool) {
	job.Step(1 + len(s.points)*s.dim/512)
	for _, p := range s.points {
		sign := s.sign(h, p)
		if positive, negative = positive || sign > 0, negative || sign < 0; positive && negative {
			break
		}
	}
	return positive, negative
}

// cut returns the part of s where the slack of h is positive, or nil if that has no interior.
func (s *shape) cut(job *work.Job, h *plane) *shape {
	d, number := s.dim, make([]int32, len(s.points))
	t := &shape{dim: d, planes: append(slices.Clip(s.planes), h)}
	outside := false
	for v, p := range s.points {
		sign := s.sign(h, p)
		if number[v], outside = -1, outside || sign < 0; sign > 0 {
			number[v], t.points = int32(len(t.points)), append(t.points, p)
		} else if sign == 0 {
			job.Step(d)
		}
	}
	switch {
	case len(t.points) == 0:
		return nil
	case !outside:
		return s
	}
	kept := len(t.points)
	t.next = make([]int32, kept*d, 2*kept*d)
	var origins []int32 // of each new vertex: the edge v·dim+i on which it lies
	for v, p := range s.points {
		if number[v] < 0 {
			continue
		}
		for i, u := range s.next[v*d : (v+1)*d] {
			to := number[u]
			if to < 0 {
				to, origins = int32(len(t.points)), append(origins, int32(v*d+i))
				t.points = append(t.points, t.crossing(p, s.points[u], i))
				if t.points[to].solved.Load() != nil {
					job.Step(d * d * d / 2)
				}
				t.next = append(t.next, make([]int32, d)...)
				t.next[int(to)*d+i] = number[v]
			}
			t.next[int(number[v])*d+i] = to
		}
		if v%256 == 0 {
			job.Step(1)
		}
	}
	job.Step(len(origins) * d / 4)
	for k, edge := range origins {
		for j := range d {
			if i := int(edge) % d; j != i {
				v, slot := s.around(number, int(edge)/d, i, j)
				t.next[(kept+k)*d+j] = t.next[int(number[v])*d+slot]
			}
		}
	}
	return t
}

// around walks along the two-dimensional face at v that leaves its planes i
// and j, away from the edge off i, to the edge on which it crosses the cut again.
func (s *shape) around(number []int32, v, i, j int) (vertex, slot int) {
	for {
		u := int(s.next[v*s.dim+j])
		if number[u] < 0 {
			return v, j
		}
		// From u, the way on leaves the plane that the last edge ran along.
		back := slices.Index(s.next[u*s.dim:(u+1)*s.dim], int32(v))
		v, i, j = u, back, slices.Index(s.points[u].tight, s.points[v].tight[i])
	}
}

// crossing returns the vertex where the last plane cuts the edge from a, off its i-th plane, to b.
func (s *shape) crossing(a, b *point, i int) *point {
	last := len(s.planes) - 1
	p := &point{x: make([]twofold.Number, s.dim), tight: slices.Clone(a.tight)}
	p.tight[i] = int32(last)
	inside, insideErr := s.slack(s.planes[last], a)
	beyond, beyondErr := s.slack(s.planes[last], b)
	rise, riseErr := s.slack(s.planes[a.tight[i]], b)
	drop := inside.Sub(beyond)
	t := inside.Quo(drop)
	length := 0.0
	for k, x := range a.x {
		step := b.x[k].Sub(x)
		p.x[k], length = x.PlusProduct(t, step), max(length, math.Abs(step.Hi))
	}
	p.err = a.err + t.Hi*(b.err-a.err) + length*t.Hi*(1-t.Hi+twofold.Ulp)*(insideErr+beyondErr) + 4*twofold.Ulp
	p.det = a.det.Mul(drop).Quo(rise)
	p.detErr = a.detErr + t.Hi*insideErr + (1-t.Hi+twofold.Ulp)*beyondErr + riseErr + 4*twofold.Ulp
	if limit := s.tolerance(); !(p.err < limit.drift && p.detErr < 4/limit.trusted && p.det.Hi > tiny) {
		e := s.solve(p)
		for k, x := range e.x {
			p.x[k] = twofold.Near(x)
		}
		if p.err, p.det, p.detErr = twofold.Ulp, twofold.Near(e.det), twofold.Ulp; p.det.Hi < tiny {
			p.det, p.detErr = twofold.Of(tiny), math.Inf(1)
		}
	}
	return p
}
