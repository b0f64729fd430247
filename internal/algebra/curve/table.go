package curve

import (
	"math"
	"slices"
	"sort"

	"github.com/xsdd-go/xsdd/internal/base/work"
	"github.com/xsdd-go/xsdd/internal/value/twofold"
)

// Table lays the integral of an integrand out for many inversions. It is immutable.
type Table struct {
	g     *Integrand
	cells []cell
	Total Estimate
}

// cell is a panel, with its share of the total and that of those before it.
type cell struct {
	from, to      number
	before, share float64
}

// Table integrates g.
func (g *Integrand) Table(job *work.Job) *Table {
	t := &Table{g: g}
	var logs []number
	q := quadrature{job: job, visit: func(from, to number, mass Estimate) {
		t.cells, logs = append(t.cells, cell{from: from, to: to}), append(logs, mass.Log)
	}}
	from, to := g.Ends()
	if t.Total = q.integral(g, from, to, Tolerance/100); t.Total.Log.IsInf() {
		return t
	}
	for i, log := range logs {
		t.cells[i].share = math.Exp(log.Gap(t.Total.Log))
	}
	slices.SortFunc(t.cells, func(a, b cell) int { return a.from.Cmp(b.from) })
	for i := 1; i < len(t.cells); i++ {
		t.cells[i].before = t.cells[i-1].before + t.cells[i-1].share
	}
	return t
}

// Between returns the integral between two places.
func (t *Table) Between(job *work.Job, from, to number) Estimate {
	lo, hi := t.g.Ends()
	if from.Less(lo) {
		from = lo
	}
	if hi.Less(to) {
		to = hi
	}
	q := quadrature{job: job}
	return q.integral(t.g, from, to, Tolerance/100)
}

// Density returns the value at x over the total.
func (t *Table) Density(x number) float64 {
	if from, to := t.g.Ends(); x.Less(from) || !x.Less(to) {
		return 0
	}
	return math.Exp(t.g.At(x).Log.Gap(t.Total.Log))
}

// Below returns the share of the total that lies below x, to an absolute error.
func (t *Table) Below(x number) float64 {
	i := sort.Search(len(t.cells), func(i int) bool { return x.Less(t.cells[i].to) })
	if i == len(t.cells) {
		return 1
	}
	return min(1, t.cells[i].before+t.within(&quadrature{}, t.cells[i].from, x))
}

func (t *Table) within(q *quadrature, from, to number) float64 {
	return math.Exp(q.integral(t.g, from, to, Tolerance).Log.Gap(t.Total.Log))
}

// Quantile returns the place below which lies a share of the total. It is Newton's method within a bracket.
func (t *Table) Quantile(share float64) twofold.Number {
	c := t.cells[sort.Search(len(t.cells)-1, func(i int) bool { return share <= t.cells[i].before+t.cells[i].share })]
	wanted := max(0, min(c.share, share-c.before))
	width := c.to.Gap(c.from)
	lo, hi, x := 0.0, width, width*max(1e-3, min(0.999, wanted/c.share))
	q := &quadrature{}
	for range 200 {
		place := c.from.Plus(x)
		miss := t.within(q, c.from, place) - wanted
		if miss < 0 {
			lo = x
		} else {
			hi = x
		}
		next := x - miss/t.Density(place)
		if math.Abs(next-x) <= 1e-8*min(x, width-x) && next >= lo && next <= hi {
			return c.from.Plus(next)
		}
		if x = next; !(x > lo && x < hi) {
			x = (lo + hi) / 2
		}
		if hi-lo <= 1e-15*hi {
			break
		}
	}
	return c.from.Plus(x)
}
