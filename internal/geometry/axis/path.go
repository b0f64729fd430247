package axis

import (
	"github.com/xsdd-go/xsdd/internal/base/work"
	"github.com/xsdd-go/xsdd/internal/geometry/simplex"
	"github.com/xsdd-go/xsdd/symbolic"
)

// Path is a stack of constraints inside a box, which is never empty. It
// decides with intervals where they are exact, and asks the simplex otherwise.
type Path struct {
	Job *work.Job // counts the work of the simplex; may be nil

	box    Box
	open   bool
	frames []frame

	lp      *simplex.Solver
	columns map[int]int
	rows    map[string]int
	synced  int // the number of frames that lp holds
}

type frame struct {
	Constraint
	all, oblique Mask // the variables of all constraints so far, and of those with several
	effort       int  // about the steps of one check of the constraints so far
}

// NewPath returns a path with no constraint. If open, a region with no
// interior counts as empty.
func NewPath(box Box, open bool) *Path { return &Path{box: box, open: open} }

func (p *Path) top() frame {
	if len(p.frames) == 0 {
		return frame{}
	}
	return p.frames[len(p.frames)-1]
}

// Mask returns the variables that the constraints hold.
func (p *Path) Mask() Mask { return p.top().all }

// Constraints returns the constraints, one for each axis.
func (p *Path) Constraints() []Constraint {
	constraints := make([]Constraint, len(p.frames))
	for i, f := range p.frames {
		constraints[i] = f.Constraint
	}
	return Merge(constraints)
}

// Interval returns the bounds that the box and the constraints on v alone put on v.
func (p *Path) Interval(v int) Interval {
	i := p.box.At(v)
	if mask := MaskOf(v); p.Mask()&mask != 0 {
		for k := range p.frames {
			if f := &p.frames[k]; f.Axis.Mask == mask && len(f.Axis.Terms) == 1 && f.Axis.Terms[0].Var == v {
				i = i.Meet(f.Interval)
			}
		}
	}
	return p.trimmed(i)
}

func (p *Path) trimmed(i Interval) Interval {
	if p.open {
		return i.Open()
	}
	return i
}

// Range returns an interval that covers the values of a on the path.
func (p *Path) Range(a *Axis) Interval {
	if v, ok := a.Var(); ok {
		return p.Interval(v)
	}
	i := Range(a.Linear, p.Interval)
	for k := range p.frames {
		if f := &p.frames[k]; f.Axis.Key == a.Key {
			i = i.Meet(f.Interval)
		}
	}
	return p.trimmed(i)
}

// Push adds c and reports true, unless that would leave the path empty.
func (p *Path) Push(c Constraint) bool { return p.PushWithin(c, p.Range(c.Axis)) }

// PushWithin is Push for a caller that has the Range of the axis at hand.
func (p *Path) PushWithin(c Constraint, reach Interval) bool {
	if p.trimmed(c.Meet(reach)).Empty() {
		return false
	}
	f := p.top()
	exact := f.oblique&c.Axis.Mask == 0 || c.Covers(reach)
	f.Constraint, f.all = c, f.all|c.Axis.Mask
	if len(c.Axis.Terms) > 1 {
		f.oblique |= c.Axis.Mask
		f.effort += len(c.Axis.Terms) * (1 + c.Axis.Terms[0].Coef.BitLen()/4)
	}
	p.frames = append(p.frames, f)
	if exact {
		return true
	}
	if p.Job.Step(f.effort); p.solver().Check() {
		return true
	}
	p.Pop()
	return false
}

// Pop removes the last constraint.
func (p *Path) Pop() {
	p.frames = p.frames[:len(p.frames)-1]
	if p.synced > len(p.frames) {
		p.lp.Pop()
		p.synced--
	}
}

// Admits reports whether the path has a point that meets all the constraints.
func (p *Path) Admits(constraints ...Constraint) bool {
	if len(constraints) == 0 {
		return true
	}
	if !p.Push(constraints[0]) {
		return false
	}
	defer p.Pop()
	return p.Admits(constraints[1:]...)
}

// Extent returns the closed interval that a spans on the path.
func (p *Path) Extent(a *Axis) Interval {
	lp, extent := p.solver(), Line()
	row := p.row(a)
	lp.Check()
	if lo, ok := lp.Min(row); ok {
		extent.Lo = Cut{lo, Before}
	}
	if hi, ok := lp.Max(row); ok {
		extent.Hi = Cut{hi, After}
	}
	return extent
}

// solver returns the simplex, brought up to date with the frames.
func (p *Path) solver() *simplex.Solver {
	if p.lp == nil {
		p.lp, p.columns, p.rows = simplex.New(), map[int]int{}, map[string]int{}
	}
	for ; p.synced < len(p.frames); p.synced++ {
		c := p.frames[p.synced].Constraint
		p.lp.Push()
		p.bound(p.row(c.Axis), c.Interval)
	}
	return p.lp
}

// row returns the simplex variable of an axis, and puts the box on its variables.
func (p *Path) row(a *Axis) int {
	for _, t := range a.Terms {
		if _, known := p.columns[t.Var]; !known {
			p.columns[t.Var] = p.lp.Var()
		}
		p.bound(p.columns[t.Var], p.box.At(t.Var))
	}
	if v, ok := a.Var(); ok {
		return p.columns[v]
	}
	row, known := p.rows[a.Key]
	if !known {
		columns, coefs := make([]int, len(a.Terms)), make([]symbolic.Rat, len(a.Terms))
		for i, t := range a.Terms {
			columns[i], coefs[i] = p.columns[t.Var], t.Coef
		}
		row = p.lp.Row(columns, coefs)
		p.rows[a.Key] = row
	}
	return row
}

func (p *Path) bound(row int, i Interval) {
	if i = p.trimmed(i); i.Lo.Finite() {
		p.lp.Lower(row, i.Lo.At, i.Lo.Side == After, 0)
	}
	if i.Hi.Finite() {
		p.lp.Upper(row, i.Hi.At, i.Hi.Side == Before, 0)
	}
}
