package polytope

import (
	"fmt"
	"slices"

	"github.com/xsdd-go/xsdd/internal/base/wire"
	"github.com/xsdd-go/xsdd/internal/base/work"
	"github.com/xsdd-go/xsdd/internal/geometry/axis"
	"github.com/xsdd-go/xsdd/internal/ir/problem"
	"github.com/xsdd-go/xsdd/internal/value"
	"github.com/xsdd-go/xsdd/symbolic"
	"github.com/xsdd-go/xsdd/xadd"
)

const (
	// goal is the relative error that one integral aims for. It leaves room for a few to cancel.
	goal = 2e-13
	// widePrec is the precision to which an integral moves when double-double falls short.
	widePrec = 320
	// maxExactDegree is the degree up to which an integral over a box is cheaper exactly.
	maxExactDegree = 8
)

// Kernel integrates over regions of one box. It is safe for concurrent use.
type Kernel struct {
	Job   *work.Job
	Exact bool

	frames work.Memo[string, *frame]
	placed work.Memo[[2]wire.ID, *problem.Weight] // by factor and frame; many regions have the same
}

// Integrate returns the integral of a weight with no conditions over a region,
// in the variables over, which include those of both. Unless the kernel is
// exact, the result may be in floating point, with a rigorous error bound.
func (k *Kernel) Integrate(r *Region, w *problem.Weight, over []int) value.Value {
	k.Job.CountIntegral()
	box, obliques := r.Tightened()
	scale, blocks := Blocks(box, obliques, w, over)
	result := value.Of(scale)
	for _, b := range blocks {
		result = result.Mul(k.block(r, box, b))
	}
	return result
}

// Tightened returns the box with the region's bounds on single variables, and its other constraints.
func (r *Region) Tightened() (box axis.Box, obliques []axis.Constraint) {
	box = slices.Clone(r.box)
	for _, c := range r.Constraints() {
		if v, single := c.Axis.Var(); single {
			box[v] = box[v].Meet(c.Interval)
		} else {
			obliques = append(obliques, c)
		}
	}
	return box, obliques
}

// Block is a factor of an integral over a region.
type Block struct {
	Over     []int
	Obliques []axis.Constraint
	Weight   *problem.Weight
}

// Blocks returns a number and blocks over disjoint variables, whose product is
// the integral of w over the part of a box where the constraints hold.
func Blocks(box axis.Box, obliques []axis.Constraint, w *problem.Weight, over []int) (symbolic.Rat, []Block) {
	mentioned, ties := w.Vars(), make([][]int, len(obliques))
	for i, c := range obliques {
		ties[i] = c.Axis.Vars()
		mentioned = axis.Union(mentioned, ties[i])
	}
	scale, components := problem.Problem{Over: mentioned, Weight: w}.Components(ties...)
	small := symbolic.Int(1) // a product that stays inline, which Booleans keep it for long
	for _, v := range over {
		if _, found := slices.BinarySearch(mentioned, v); found {
			continue
		}
		if small = small.Mul(box[v].Length()); small.BitLen() > 60 {
			scale, small = scale.Mul(small), symbolic.Int(1)
		}
	}
	scale = scale.Mul(small)
	blocks := make([]Block, len(components))
	for i, p := range components {
		blocks[i] = Block{Over: p.Over, Weight: p.Weight}
		for _, c := range obliques {
			if slices.Contains(p.Over, c.Axis.Terms[0].Var) {
				blocks[i].Obliques = append(blocks[i].Obliques, c)
			}
		}
	}
	return scale, blocks
}

func (k *Kernel) block(r *Region, box axis.Box, b Block) value.Value {
	if slices.ContainsFunc(b.Over, func(v int) bool { return box[v].ZeroLength() }) {
		return value.Value{}
	}
	if c, constant := b.Weight.Constant(); constant && len(b.Obliques) == 1 {
		return slabVolume(k.Job, b.Obliques[0], box, k.Exact).Mul(value.Of(c))
	}
	var tied []int
	for _, c := range b.Obliques {
		tied = axis.Union(tied, c.Axis.Vars())
	}
	switch {
	case IsLarge(len(tied), len(b.Obliques)) && !r.isFramedBy(tied):
		return k.large(box, b, tied)
	case len(tied) == 0 && (k.Exact || b.Weight.Degree <= maxExactDegree):
		return value.Of(overBox(k.Job, box, b))
	}
	return k.clipped(r, box, b, tied)
}

// clipped integrates a block over the vertices that its constraints leave of a cube.
func (k *Kernel) clipped(r *Region, box axis.Box, b Block, tied []int) value.Value {
	task := k.inCube(r, box, b, tied)
	switch {
	case task == nil:
		return value.Value{}
	case k.Exact:
		return value.Of(carefully(task, careful[symbolic.Rat]{func(r symbolic.Rat) symbolic.Rat { return r }}))
	}
	f, _, finite := task.fast()
	if finite && f.RelativeError() <= goal {
		return value.Near(f)
	}
	if finite && b.Weight.Degree >= minBisected && len(b.Over) <= smallDim {
		if f, ok := k.bisected(box, b, tied); ok {
			return value.Near(f)
		}
	}
	return value.Near(carefully(task, careful[symbolic.Float]{func(r symbolic.Rat) symbolic.Float { return r.Float(widePrec) }}))
}

// inCube returns a block in the coordinates of the unit cube, or nil if it is empty.
// The weight's variables that are not tied have only bounds of their own, and come in a cube of their own.
func (k *Kernel) inCube(r *Region, box axis.Box, b Block, tied []int) *integral {
	task := &integral{job: k.Job, weight: b.Weight, volume: symbolic.Int(1)}
	k.place(task, newFrame(slices.DeleteFunc(slices.Clone(b.Over), func(v int) bool { return slices.Contains(tied, v) }), box))
	if len(tied) > 0 {
		if task.frame, task.shape = k.shape(r, box, tied, b.Obliques); task.shape == nil {
			return nil
		}
		k.place(task, task.frame)
	}
	return task
}

func (r *Region) isFramedBy(vars []int) bool {
	return r.frame != nil && slices.Equal(r.frame.vars, vars)
}

// shape returns a region's extent in some of its variables. That is its own shape, if the search has clipped one.
func (k *Kernel) shape(r *Region, box axis.Box, tied []int, obliques []axis.Constraint) (*frame, *shape) {
	if r.isFramedBy(tied) {
		return r.frame, r.vertices(k.Job)
	}
	var bounds wire.Writer
	for _, v := range tied {
		box[v].Encode(&bounds)
	}
	f := k.frames.Get(fmt.Sprint(tied)+string(bounds.Buf), func() *frame { return newFrame(tied, box) })
	s := f.cube()
	for _, c := range obliques {
		s = f.clip(k.Job, s, c)
	}
	return f, s
}

// overBox integrates a block with no constraint, monomial by monomial.
func overBox(job *work.Job, box axis.Box, b Block) (sum symbolic.Rat) {
	volume := symbolic.Int(1)
	for _, v := range b.Over {
		volume = volume.Mul(box[v].Length())
	}
	if job.Step(len(b.Over)); volume.IsZero() {
		return sum
	}
	for m, c := range problem.Expand(job, b.Weight).Terms() {
		for v, n := range m.Powers() { // c becomes the mean of the monomial
			job.Step(1)
			c = c.Mul(box[v].Hi.At.Pow(n + 1).Sub(box[v].Lo.At.Pow(n + 1)).Quo(box[v].Length().Mul(symbolic.Int(int64(n + 1)))))
		}
		sum = sum.Add(c)
	}
	return sum.Mul(volume)
}

// Resolve integrates a block exactly, by bound resolution.
func Resolve(job *work.Job, box axis.Box, b Block) symbolic.Rat {
	s := xadd.NewSpace(job, box)
	f := s.Poly(problem.Expand(job, b.Weight))
	for _, c := range b.Obliques {
		f = s.Mul(f, s.Indicator(c))
	}
	return s.Integrate(f, b.Over).Number()
}
