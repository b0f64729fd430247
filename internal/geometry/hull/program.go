package hull

import (
	"cmp"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/xsdd-go/xsdd/internal/base/work"
	"github.com/xsdd-go/xsdd/internal/geometry/axis"
	"github.com/xsdd-go/xsdd/internal/geometry/tableau"
	"github.com/xsdd-go/xsdd/symbolic"
)

// fewRows is how many there may be for each column, for all to be worked with at once.
const fewRows = 4

// program solves linear programs on many rows through a few, which it takes in as they are violated.
// Where many facets meet at a vertex, that also spares the simplex method its pivots on the spot.
type program struct {
	job     *work.Job
	rows    []*ray
	lengths []float64 // of their normals
	working [][]symbolic.Rat
}

func newProgram(job *work.Job, rows [][]symbolic.Rat) *program {
	p := &program{job: job, working: rows[:1:1]}
	for _, row := range rows {
		r, square := newRay(row), 0.0
		for _, x := range r.near[1:] {
			square += float64(x * x)
		}
		p.rows, p.lengths = append(p.rows, r), append(p.lengths, max(math.Sqrt(square), 0x1p-500))
		job.Step(r.cost() / 4)
	}
	return p
}

// startProgram is newProgram for one question. It works with all the rows if they are few.
func startProgram(job *work.Job, rows [][]symbolic.Rat) *program {
	if len(rows) <= fewRows*len(rows[0]) {
		return &program{job: job, working: rows}
	}
	return newProgram(job, rows)
}

// takeIn adds the rows that a point or a direction violates most, up to a number, and reports whether there are any.
func (p *program) takeIn(point []symbolic.Rat, most int) bool {
	type violation struct {
		row   int
		depth float64
	}
	if len(p.rows) == 0 {
		return false
	}
	var found []violation
	x := newRay(point)
	for i, row := range p.rows {
		if side(p.job, row, x) < 0 {
			own := violation{row: i}
			for k, a := range row.near {
				own.depth += float64(a * x.near[k])
			}
			own.depth /= p.lengths[i]
			if at, _ := slices.BinarySearchFunc(found, own, func(a, b violation) int { return cmp.Or(cmp.Compare(a.depth, b.depth), -1) }); at < most {
				found = slices.Insert(found[:min(len(found), most-1)], at, own)
			}
		}
	}
	p.job.Step(x.cost() + len(p.rows)*len(point)/400)
	for _, v := range found {
		p.working = append(p.working, p.rows[v.row].at)
	}
	return len(found) > 0
}

// least returns a vertex of a polytope at which a form is least.
func (p *program) least(form []symbolic.Rat) []symbolic.Rat {
	for {
		n := len(p.working)
		t := tableau.Feasible(p.job, append(p.working[:n:n], form), n)
		point := t.Extreme(p.job, int32(n), -1)
		if p.takeIn(point, len(form)/2) {
			continue
		}
		// While the working rows leave a line free, they lack one that ends it.
		if s := slices.IndexFunc(t.Nonbasic[1:], func(form int32) bool { return form < 0 }); s < 0 {
			p.working = tight(t, p.working)
		} else if line := t.Extreme(p.job, t.Nonbasic[s+1], 1); p.takeIn(line, 1) || p.takeIn(negated(line), 1) {
			continue
		}
		return point
	}
}

// HasInterior reports whether all of some rows (b, a) are positive at some point.
func HasInterior(job *work.Job, rows [][]symbolic.Rat) bool {
	// A further coordinate, of at most 1, is a margin by which they all are.
	d, one := len(rows[0]), symbolic.Int(1)
	margins := [][]symbolic.Rat{make([]symbolic.Rat, d+1)}
	margins[0][0], margins[0][d] = one, one.Neg()
	for _, row := range rows {
		longest := slices.MaxFunc(row[1:], func(a, b symbolic.Rat) int { return a.Abs().Cmp(b.Abs()) })
		margins = append(margins, append(row[:d:d], longest.Abs().Neg()))
	}
	for p := startProgram(job, margins); ; {
		point := tableau.Feasible(job, p.working, len(p.working)).Extreme(job, ^int32(d-1), 1)
		if point[d].Sign() <= 0 {
			return false
		}
		// Any margin will do, so the other rows need only leave a far smaller one.
		if point[d] = point[d].Quo(symbolic.Int(1 << 10)); !p.takeIn(point, d/2) {
			return true
		}
	}
}

// Surplus returns the mean number of rows, beyond the dimension, on which a few vertices of a polytope lie.
func Surplus(job *work.Job, rows [][]symbolic.Rat) float64 {
	const vertices = 3
	p, random, tight := newProgram(job, rows), rand.New(rand.NewPCG(1, 2)), 0
	for range vertices {
		if len(rows) <= fewRows*len(rows[0]) {
			p.working = rows
		}
		form := make([]symbolic.Rat, len(rows[0]))
		for i := range form {
			form[i] = symbolic.Int(random.Int64N(2001) - 1000)
		}
		vertex := newRay(p.least(form))
		for _, row := range p.rows {
			if side(job, row, vertex) == 0 {
				tight++
			}
		}
	}
	return float64(tight)/vertices - float64(len(rows[0])-1)
}

// tight returns the rows that make the vertex of a tableau.
func tight(t *tableau.Tableau, rows [][]symbolic.Rat) (own [][]symbolic.Rat) {
	for _, i := range t.Nonbasic[1:] {
		own = append(own, rows[i])
	}
	return own
}

// Extents returns the closed interval that each of some coordinates spans where no row (b, a) is negative, or false if that is nowhere.
func Extents(job *work.Job, rows [][]symbolic.Rat, coordinates []int) ([]axis.Interval, bool) {
	p := startProgram(job, rows)
	extents, isKnown := slices.Repeat([]axis.Interval{axis.Line()}, len(coordinates)), make([]bool, 2*len(coordinates))
	for slices.Contains(isKnown, false) {
		t := tableau.Feasible(job, p.working, len(p.working))
		if t == nil {
			return nil, false
		}
		for k, known := range isKnown {
			if known {
				continue
			}
			i := coordinates[k/2]
			point := t.Extreme(job, ^int32(i), k%2*2-1)
			switch isKnown[k] = !p.takeIn(point, 1); {
			case !isKnown[k] || point[0].IsZero():
			case k%2 == 0:
				extents[k/2].Lo = axis.Cut{At: point[i+1].Quo(point[0]), Side: axis.Before}
			default:
				extents[k/2].Hi = axis.Cut{At: point[i+1].Quo(point[0]), Side: axis.After}
			}
		}
	}
	return extents, true
}
