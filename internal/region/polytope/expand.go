package polytope

import (
	"math"
	"math/bits"
	"slices"

	"github.com/xsdd-go/xsdd/internal/base/work"
	"github.com/xsdd-go/xsdd/internal/ir/problem"
	"github.com/xsdd-go/xsdd/internal/value/twofold"
	"github.com/xsdd-go/xsdd/symbolic"
)

// expansion is a polynomial in floating point.
type expansion struct {
	*table
	coefs []twofold.Number
	// Each coefficient is right to err times its majorant: what it would be
	// if nothing had cancelled on the way.
	majorants []float64
	err       float64
}

// maxGrid is the most entries in a dense array of coefficients.
const maxGrid = 1 << 22

// expand multiplies out a weight with no conditions. A product of many small
// factors in a few variables is multiplied in floating point, on a dense grid.
func expand(job *work.Job, w *problem.Weight) *expansion {
	if g := newGrid(job, w); g != nil {
		return g.expansion(g.times([]entry{{0, twofold.Of(1), 1}}, w))
	}
	t, coefs := tabulate(problem.Expand(job, w))
	e := &expansion{table: t, err: twofold.Ulp}
	for _, c := range coefs {
		e.coefs, e.majorants = append(e.coefs, twofold.Near(c)), append(e.majorants, magnitude(c))
	}
	return e
}

// magnitude returns |c|, or a bound on it that is large enough to cover underflow.
func magnitude(c symbolic.Rat) float64 {
	if c.IsZero() {
		return 0
	}
	return max(math.Abs(c.Float64()), tiny)
}

// entry is a coefficient on a grid. Adding indexes multiplies monomials.
type entry struct {
	index    int
	coef     twofold.Number
	majorant float64
}

type grid struct {
	job        *work.Job
	vars       []int
	strides    []int // one more than vars
	scratch    []entry
	touched    []uint64 // a bit for each entry of scratch that is in use
	operations int      // a bound on those that lead to any coefficient
}

func newGrid(job *work.Job, w *problem.Weight) *grid {
	if w.Kind == problem.Polynomial || w.Shared() {
		return nil
	}
	g := &grid{job: job, vars: w.Vars(), strides: []int{1}}
	for _, v := range g.vars {
		size := g.strides[len(g.strides)-1] * (degreeIn(job, w, v) + 1)
		if size > maxGrid || len(g.vars) > smallDim && size > maxGrid>>10 {
			return nil
		}
		g.strides = append(g.strides, size)
	}
	g.scratch = make([]entry, g.strides[len(g.vars)])
	g.touched = make([]uint64, (len(g.scratch)+63)/64)
	return g
}

func degreeIn(job *work.Job, w *problem.Weight, v int) int {
	return problem.Memoised(job, func(w *problem.Weight, self func(*problem.Weight) int) (degree int) {
		for m := range w.Poly.Terms() {
			degree = max(degree, m.Exponent(v))
		}
		for _, arg := range w.Args {
			if w.Kind == problem.Product {
				degree += self(arg)
			} else {
				degree = max(degree, self(arg)*max(w.N, 1))
			}
		}
		return degree
	})(w)
}

// times returns src·w, multiplying by one small polynomial at a time.
func (g *grid) times(src []entry, w *problem.Weight) []entry {
	switch w.Kind {
	case problem.Product:
		src = g.timesPoly(src, symbolic.Constant(w.Scale))
		for _, arg := range slices.SortedStableFunc(slices.Values(w.Args), func(a, b *problem.Weight) int { return int(b.Unfolded - a.Unfolded) }) {
			src = g.times(src, arg)
		}
	case problem.Power:
		for range w.N {
			src = g.times(src, w.Args[0])
		}
	case problem.Sum:
		terms := make([][]entry, len(w.Args))
		for i, arg := range w.Args {
			terms[i] = g.times(src, arg)
		}
		for _, term := range terms {
			g.accumulate(term, entry{0, twofold.Of(1), 1})
		}
		return g.collect()
	default:
		return g.timesPoly(src, w.Poly)
	}
	return src
}

func (g *grid) timesPoly(src []entry, p symbolic.Poly) []entry {
	if c, isConstant := p.Constant(); isConstant && c.IsOne() {
		return src
	}
	for m, c := range p.Terms() {
		factor := entry{0, twofold.Near(c), magnitude(c)}
		for i, v := range g.vars {
			factor.index += m.Exponent(v) * g.strides[i]
		}
		g.accumulate(src, factor)
	}
	return g.collect()
}

// accumulate adds src·factor to the scratch grid.
func (g *grid) accumulate(src []entry, factor entry) {
	g.job.Step(1 + len(src)/256)
	g.operations += 2
	for _, e := range src {
		i := uint(e.index + factor.index) //nolint:gosec // both are indexes
		sum := &g.scratch[i]
		sum.coef = sum.coef.PlusProduct(e.coef, factor.coef)
		sum.majorant += e.majorant*factor.majorant + tiny
		g.touched[i/64] |= 1 << (i % 64)
	}
}

// collect empties the scratch grid into a list.
func (g *grid) collect() []entry {
	count := 0
	for _, word := range g.touched {
		count += bits.OnesCount64(word)
	}
	list := make([]entry, 0, count)
	for k, word := range g.touched {
		for ; word != 0; word &= word - 1 {
			i := 64*k + bits.TrailingZeros64(word)
			e := &g.scratch[i]
			list, *e = append(list, entry{i, e.coef, e.majorant}), entry{}
		}
	}
	clear(g.touched)
	return list
}

func (g *grid) expansion(list []entry) *expansion {
	// A cell of the grid is needed if a multiple of its monomial is.
	numbers := make([]int32, len(g.scratch)) // from 1, or 0 if not needed
	numbers[0] = 1
	for _, e := range list {
		numbers[e.index] = 1
	}
	var cells []int
	exps := make([][]int32, len(g.vars))
	for cell := len(numbers) - 1; cell >= 0; cell-- {
		if numbers[cell] == 0 {
			continue
		}
		cells = append(cells, cell)
		numbers[cell] = int32(len(cells))
		for i := range g.vars {
			exp := uint32(cell) % uint32(g.strides[i+1]) / uint32(g.strides[i])
			if exps[i] = append(exps[i], int32(exp)); exp > 0 {
				numbers[cell-g.strides[i]] = 1
			}
		}
	}
	t, order := newTable(g.vars, len(cells), exps, func(k, i int) int { return int(numbers[cells[k]-g.strides[i]]) - 1 })
	e := &expansion{t, make([]twofold.Number, len(cells)), make([]float64, len(cells)), float64(g.operations) * twofold.Ulp}
	for _, entry := range list {
		k := order[numbers[entry.index]-1]
		e.coefs[k], e.majorants[k] = entry.coef, entry.majorant
	}
	return e
}
