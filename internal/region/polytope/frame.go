package polytope

import (
	"math"
	"slices"
	"sync"

	"github.com/xsdd-go/xsdd/internal/geometry/axis"
	"github.com/xsdd-go/xsdd/internal/value/twofold"
	"github.com/xsdd-go/xsdd/symbolic"
)

// frame maps the box of some variables to the unit cube, where shapes live.
// That keeps every coordinate positive and within the range of float64.
type frame struct {
	vars          []int
	origin, width []symbolic.Rat
	planes        sync.Map // by planeKey

	cube func() *shape
}

type planeKey struct {
	axis, at string
	upper    bool
}

// plane is the half-space where its slack, offset + normal·u, is positive.
type plane struct {
	normal []twofold.Number // the magnitudes add up to at most 1
	offset twofold.Number
	exact  []symbolic.Rat // the normal, and then the offset
}

func newFrame(vars []int, box axis.Box) *frame {
	f := &frame{vars: vars}
	for _, v := range vars {
		f.origin, f.width = append(f.origin, box[v].Lo.At), append(f.width, box[v].Length())
	}
	f.cube = sync.OnceValue(func() *shape { return newCube(len(vars)) })
	return f
}

// place returns the coordinate of a variable.
func (f *frame) place(v int) (int, bool) { return slices.BinarySearch(f.vars, v) }

// holds reports whether all the variables of an axis are coordinates.
func (f *frame) holds(a *axis.Axis) bool {
	return !slices.ContainsFunc(a.Terms, func(t symbolic.Term) bool { _, ok := f.place(t.Var); return !ok })
}

// plane returns the half-space where an axis is below a threshold if upper, and otherwise above it.
func (f *frame) plane(a *axis.Axis, at symbolic.Rat, upper bool) *plane {
	key := planeKey{a.Key, at.String(), upper}
	if known, ok := f.planes.Load(key); ok {
		return known.(*plane)
	}
	d := len(f.vars)
	exact := make([]symbolic.Rat, d+1)
	exact[d] = at.Neg()
	var norm symbolic.Rat
	for _, t := range a.Terms {
		i, _ := f.place(t.Var)
		exact[i], exact[d] = t.Coef.Mul(f.width[i]), exact[d].Add(t.Coef.Mul(f.origin[i]))
		norm = norm.Add(exact[i].Abs())
	}
	// A power of two near the norm scales with no GCD, and no rounding.
	_, exp := norm.Float(0).Frexp()
	scale := symbolic.Int(2).Pow(int(max(exp, -exp)))
	if exp > 0 {
		scale = scale.Inv()
	}
	if upper {
		scale = scale.Neg()
	}
	for i := range exact {
		exact[i] = exact[i].Mul(scale)
	}
	known, _ := f.planes.LoadOrStore(key, newPlane(exact))
	return known.(*plane)
}

func newPlane(exact []symbolic.Rat) *plane {
	d := len(exact) - 1
	p := &plane{exact: exact, offset: twofold.Near(exact[d])}
	if far := 4.0; !(math.Abs(p.offset.Hi) < far) { // it misses the cube, and only the sign matters
		p.offset = twofold.Of(math.Copysign(far, float64(exact[d].Sign())))
	}
	for _, c := range exact[:d] {
		p.normal = append(p.normal, twofold.Near(c))
	}
	return p
}

// toCube returns each variable as a form of its coordinate, which takes its number.
func (f *frame) toCube() map[int]symbolic.Linear {
	values := map[int]symbolic.Linear{}
	for i, v := range f.vars {
		if !f.origin[i].IsZero() || !f.width[i].IsOne() {
			values[v] = symbolic.Linear{Terms: []symbolic.Term{{Var: v, Coef: f.width[i]}}, Const: f.origin[i]}
		}
	}
	return values
}

func (f *frame) volume() symbolic.Rat {
	volume := symbolic.Int(1)
	for _, w := range f.width {
		volume = volume.Mul(w)
	}
	return volume
}
