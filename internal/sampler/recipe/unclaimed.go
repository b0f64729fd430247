package recipe

import (
	"math"
	"slices"

	"github.com/xsdd-go/xsdd/internal/sampler/tape"
	"github.com/xsdd-go/xsdd/model"
)

// unclaimed draws a number that has no density, within its bounds. Factors of that variable alone shape the draw.
func (b *builder) unclaimed(t *turn) (x, weight tape.Value) {
	isOwn := func(u *model.Term) bool { return b.places(u).first == t.place }
	own := slices.DeleteFunc(slices.Clone(t.factors), func(u *model.Term) bool { return !isOwn(u) })
	box := b.implied(t.v)
	near := box.lo
	if offset, _ := near.Parted(); offset.IsZero() && box.lo.Span().Lo < 0 {
		near = box.hi
	}
	if len(own) == 0 || b.masses[t.v] != nil {
		return b.spread(t.v, b.meet(box, b.bounds(t, near, func(*model.Term) bool { return true })), nil)
	}
	i := b.meet(box, b.bounds(t, near, isOwn))
	return b.spread(t.v, i, b.histogram(t.v, i, own))
}

// spread draws a variable evenly from a finite interval, and over all scales from any other. A histogram, unless it is nil, first bends the coordinate.
func (b *builder) spread(v int, i interval, h *histogram) (x, weight tape.Value) {
	isInteger := b.Vars()[v].Sort == model.Integer
	if isInteger {
		i.hi = b.Add(i.hi, tape.Int(1))
	}
	isFinite, form := i.lo.Span().Lo > -math.MaxFloat64 && i.hi.Span().Hi < math.MaxFloat64, tape.Uniform
	if !isFinite && h == nil {
		form = tape.Tail
	}
	u, bend := b.Input(form, v), tape.Int(1)
	if h != nil {
		u, bend = h.bent(b.Graph, u, v)
	}
	if isFinite {
		weight = b.Max(tape.Value{}, b.Sub(i.hi, i.lo))
		x = b.Add(i.lo, b.Mul(weight, u))
	} else {
		origin, _ := i.lo.Parted()
		if math.IsInf(i.lo.Span().Hi, -1) || i.lo.IsEndless() {
			origin, _ = i.hi.Parted()
		}
		lo, hi := b.Sub(i.lo, tape.Number(origin)), b.Sub(i.hi, tape.Number(origin))
		apply := func(name string, result int, span tape.Span) tape.Value {
			return b.Apply(tape.Function{Name: name, Cost: 10, Span: span, Kernel: func(to []float64, args [][]float64) {
				for k := range to {
					to[k] = outwards(args[0][k], args[1][k], args[2][k])[result]
				}
			}}, lo, hi, u)
		}
		x = b.Add(tape.Number(origin), apply("outwards", 0, tape.Span{Lo: lo.Span().Lo, Hi: hi.Span().Hi}))
		weight = b.Select(b.Lt(i.lo, i.hi), apply("stretch", 1, tape.Span{Hi: math.Inf(1)}), tape.Value{})
	}
	if isInteger {
		x = b.Floor(x)
	}
	return x, b.Mul(weight, bend)
}

// outwards returns the point of an interval at a tail, or at a share of it, and how fast that moves. Its own tail falls as a root.
func outwards(lo, hi, tail float64) [2]float64 {
	below, above := tape.Sides(tail)
	odds := below / above
	up, down := odds*odds, 1/(odds*odds)
	switch rate := 2 / (below * above); {
	case !(lo < hi):
		return [2]float64{}
	case math.IsInf(lo, 0) && math.IsInf(hi, 0):
		return [2]float64{(up - down) / 4, (up + down) * rate / 4}
	case math.IsInf(hi, 0):
		return [2]float64{lo + up, up * rate}
	case math.IsInf(lo, 0):
		return [2]float64{hi - down, down * rate}
	}
	return [2]float64{lo + below*(hi-lo), hi - lo}
}

// cells is the number of those of a histogram.
const cells = 1 << 10

// histogram is a density on the unit interval.
type histogram struct {
	below [cells + 1]float64 // the mass before each cell
	start [cells + 1]int16   // the cell at each level
}

// histogram returns one that follows some factors of v alone, or nil if it finds no weight.
func (b *builder) histogram(v int, i interval, factors []*model.Term) *histogram {
	const floor = 1e-3
	own := &builder{evaluator: newEvaluator(b.view)}
	constant := func(end tape.Value) tape.Value {
		if _, isNumber := end.Number(); isNumber {
			return end
		}
		return own.Float(end.Span().Lo)
	}
	var weight tape.Value
	own.drawn[v], weight = own.spread(v, interval{lo: constant(i.lo), hi: constant(i.hi)}, nil)
	program := own.Compile(append(own.each(factors), weight), nil)
	m := program.Machine(cells)
	if b.job.Step(program.Cost); b.job.Attempt(func() error {
		m.Run(func(_ int, form tape.Input, to []float64) {
			for k := range to {
				if to[k] = (float64(k) + 0.5) / cells; form == tape.Tail {
					to[k] = tape.TailOf(to[k], 1-to[k])
				}
			}
		})
		return nil
	}) != nil {
		return nil // the draws will tell whether the fault has weight
	}
	top, total := slices.Max(m.Log), 0.0
	if math.IsInf(top, 0) {
		return nil
	}
	heights := make([]float64, cells)
	for k := range heights {
		heights[k] = math.Exp(m.Log[max(0, k-1)]-top) + 2*math.Exp(m.Log[k]-top) + math.Exp(m.Log[min(cells-1, k+1)]-top)
		total += heights[k]
	}
	h := &histogram{}
	for k, height := range heights {
		h.below[k+1] = h.below[k] + (1-floor)*height/total + floor/cells
	}
	h.below[cells] = 1
	for level, k := 0, 0; level <= cells; level++ {
		for k < cells-1 && h.below[k+1] <= float64(level)/cells {
			k++
		}
		h.start[level] = int16(k)
	}
	return h
}

func (h *histogram) cell(u float64) int {
	k := int(h.start[int(u*cells)])
	for k < cells-1 && h.below[k+1] <= u {
		k++
	}
	return k
}

// bent returns the quantile of h at u, and its derivative.
func (h *histogram) bent(g *tape.Graph, u tape.Value, v int) (x, slope tape.Value) {
	steepest := 0.0
	for k := range cells {
		steepest = max(steepest, 1/(cells*(h.below[k+1]-h.below[k])))
	}
	name := []float64{float64(v)}
	return g.Apply(tape.Function{Name: "bent", Constants: name, Cost: 8, Span: tape.Span{Hi: 1}, Kernel: tape.Each(func(u float64) float64 {
			k := h.cell(u)
			return (float64(k) + (u-h.below[k])/(h.below[k+1]-h.below[k])) / cells
		})}, u),
		g.Apply(tape.Function{Name: "bend", Constants: name, Cost: 8, Span: tape.Span{Lo: 1.0 / cells, Hi: steepest}, Kernel: tape.Each(func(u float64) float64 {
			k := h.cell(u)
			return 1 / (cells * (h.below[k+1] - h.below[k]))
		})}, u)
}
