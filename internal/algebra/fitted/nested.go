package fitted

import (
	"errors"
	"math"
	"slices"

	"github.com/xsdd-go/xsdd/internal/algebra/curve"
	"github.com/xsdd-go/xsdd/internal/base/work"
	"github.com/xsdd-go/xsdd/internal/geometry/axis"
	"github.com/xsdd-go/xsdd/internal/value"
	"github.com/xsdd-go/xsdd/internal/value/twofold"
	"github.com/xsdd-go/xsdd/symbolic"
)

// nestedPair integrates two of some hidden reals whose factors hold one other variable, if there are such.
func (s Space) nestedPair(t term, reals []int) (Function, bool) {
	var best []int
	fewest := math.MaxInt
	for i, u := range reals {
		for _, v := range reals[:i] {
			if others := without(t.neighbours(u, v), u, v); len(others) == 1 {
				own, _ := t.parted(anyOf(u, v))
				if cost := len(own.ridges) + len(own.constraints); cost < fewest {
					best, fewest = []int{v, u, others[0]}, cost
				}
			}
		}
	}
	if best == nil {
		return nil, false
	}
	return s.nested(t, best[:2], best[2]), true
}

// nestedTolerance is that of a curve whose values are dear. A model has few.
const nestedTolerance = 1e-11

// nested integrates hidden variables whose factors hold only y besides. It fits a curve along y, each value of which is a whole integral.
func (s Space) nested(t term, inner []int, y int) (result Function) {
	vars := slices.DeleteFunc(slices.Clone(inner), t.isInteger)
	own, _ := t.parted(anyOf(inner...))
	// Without closed forms, only the factors of y say where the slices matter.
	isGuided := len(own.formulas)+len(own.tallies) > 0 || len(vars) < len(inner)
	if isGuided = isGuided && !s.isWhole(&t, y); isGuided {
		vars = append(vars, y)
	}
	for _, t := range s.positive(t, vars...) {
		own, rest := t.partedWith(inner)
		if coefs := append(rest.exponent.Coefficients(y), make([]symbolic.Poly, 3)...); coefs[1].Degree() < 1 {
			own.exponent, rest.exponent = own.exponent.Add(rest.exponent, coefs[0].Scale(minusOne)), coefs[0]
		}
		rest.ridges = slices.DeleteFunc(rest.ridges, func(r ridge) bool {
			moves := isGuided && r.isOn(y)
			if moves {
				own.ridges = append(own.ridges, r)
			}
			return moves
		})
		along, path := axis.OfVar(y), axis.NewPath(nil, len(own.combs) == 0)
		within := rest.interval(along).Meet(s.rangeOf(&rest)(y))
		if slices.ContainsFunc(own.around(y), func(c axis.Constraint) bool { return !path.Push(c) }) || !rest.restrict(along.Linear, path.Extent(along).Open()) {
			continue
		}
		if within = within.Meet(rest.interval(along)); !within.ZeroLength() {
			result = append(result, s.timesSlices(rest, own, y, within)...)
		} else if !within.Empty() {
			for _, slice := range s.forSlices().slice(own, y, within.Lo.At) {
				product, _ := rest.mul(slice)
				result = append(result, product)
			}
		}
	}
	return result
}

func (r ridge) isOn(v int) bool { return len(r.form.Terms) == 1 && r.form.Terms[0].Var == v }

// errSigned stops a fit that has met a slice which is not positive.
var errSigned = errors.New("a slice is negative")

// timesSlices returns t times the curve of the slices of own along y. If their
// signs differ, it is the difference of two curves: they plus twice their size, and that.
func (s Space) timesSlices(t, own term, y int, within axis.Interval) (result Function) {
	origin, unit := own.marginalPeak(y, within)
	target := curve.Target{Marks: []curve.Mark{{Order: curve.Smooth, Scale: 4, Peak: true}}, Heavy: true, Opaque: len(own.formulas) > 0}
	target.From, target.To = ends(within.Preimage(unit, origin))
	for _, at := range own.corners(y) {
		target.Marks = append(target.Marks, curve.Mark{At: twofold.Near(at.Sub(origin).Quo(unit)), Order: 1, Peak: true})
	}
	own, _ = own.substituted(y, constant(origin).AddScaled(symbolic.Variable(y), unit))
	var guides curve.Integrand
	for _, r := range own.ridges {
		if r.isOn(y) {
			guides.Factors = append(guides.Factors, curve.Factor{Curve: r.Curve, Slope: twofold.Near(r.form.Coef(y)), Offset: twofold.Near(r.form.Const)})
		}
	}
	target.Marks = append(target.Marks, guides.Marks()...)
	outer := s.Fitter
	outer.Slack, outer.Depth = nestedTolerance, max(s.Depth-30, s.Depth/4)
	add := func(sign symbolic.Rat, m mix) {
		slice, level, scale := s.slicer(own, y, m)
		target.New = func() curve.Function { return slice }
		fit, finite := outer.Fit(target)
		product := t
		product.scale(scale.Mul(sign))
		if product.exponent = t.exponent.Add(symbolic.Constant(level)); !finite {
			product.divergent = own.hidden[:1]
		} else if fit == nil {
			return
		} else {
			product.ridges = append(slices.Clip(t.ridges), ridge{&shape{Curve: fit}, symbolic.Variable(y).Sub(constant(origin)).Scale(unit.Inv())})
		}
		result = append(result, product)
	}
	if err := work.Catch(func() { add(one, mix{value: 1}) }); !errors.Is(err, errSigned) {
		work.Abandon(err)
		return result
	}
	add(one, mix{value: 1, size: 2})
	add(minusOne, mix{size: 2})
	return result
}

// mix says how much of a slice's value, and of its size, a curve holds.
type mix struct{ value, size float64 }

// slicer returns the integral of a term at each y, without a factor scale·exp(level).
func (s Space) slicer(t term, y int, m mix) (slice curve.Function, level, scale symbolic.Rat) {
	var solid *curve.Solid
	hasGuide := slices.ContainsFunc(t.ridges, func(r ridge) bool { return r.isOn(y) })
	if scale = one; len(t.hidden) == 2 && len(t.formulas)+len(t.combs) == 0 && !hasGuide {
		solid, level, scale = t.solid(y)
	}
	section := func(s Space, x twofold.Number) curve.Estimate { return s.Section(solid, x) }
	if s = s.forSlices(); solid == nil {
		if f := s.slice(t, y, symbolic.Rat{}); len(f) > 0 {
			level = constantOf(f[0].exponent)
		}
		section = func(s Space, x twofold.Number) curve.Estimate { return s.slice(t, y, x.Rat()).estimate(level, m) }
	}
	// An inner curve serves one integral, and is shallow unless that needs more.
	return func(x twofold.Number, tolerance float64) curve.Estimate {
		own := s
		for own.Depth, own.Slack = 2, 4*tolerance; ; own.Depth, own.Slack = 4*own.Depth+32, 0 {
			if e := section(own, x); e.Excess < 100*max(tolerance, curve.Tolerance) || own.Depth > 64*s.Depth {
				return e
			}
		}
	}, level, scale
}

// slice returns t, whose only other variables are hidden, at a value of y.
func (s Space) slice(t term, y int, at symbolic.Rat) Function {
	if t, left := t.substituted(y, constant(at)); left {
		return s.settled(t)
	}
	return nil
}

// estimate returns a mix of a number and its size, over exp(level).
func (f Function) estimate(level symbolic.Rat, m mix) curve.Estimate {
	sum := curve.Estimate{Log: twofold.Of(math.Inf(-1))}
	for _, t := range f {
		if len(t.divergent) > 0 {
			return curve.Estimate{Log: twofold.Of(math.Inf(1))}
		} else if t.coef.IsZero() {
			continue
		}
		coef := t.coef
		if x, err, size := coef.InUnits(); m.size > 0 {
			coef = value.Numeric(m.value*x+m.size, (m.value+m.size)*err, 0).Mul(size)
		} else if x <= 0 {
			work.Abandon(errSigned)
		}
		sum = sum.Plus(estimateOf(coef, constantOf(t.exponent).Sub(level)))
	}
	return sum
}

// estimateOf returns the magnitude of coef·exp(level).
func estimateOf(coef value.Value, level symbolic.Rat) curve.Estimate {
	log, err := logOf(coef)
	shared := min(err, 8*curve.Tolerance)
	return curve.Estimate{Log: log.Add(twofold.Near(level)), Rel: shared, Excess: min(err-shared, 1e100)}
}

// marginalPeak returns a place on an interval of y where the exponent and the ridges of y are high, whatever the hidden variables, and its width there.
func (t term) marginalPeak(y int, within axis.Interval) (centre, unit symbolic.Rat) {
	free := term{exponent: t.exponent, ridges: t.ridges}
	for _, v := range t.hidden {
		coefs := append(free.exponent.Coefficients(v), make([]symbolic.Poly, 3)...)
		square, _ := coefs[2].Constant()
		if free.exponent = coefs[0]; square.Sign() < 0 {
			free.exponent = coefs[0].Add(coefs[1].Mul(coefs[1]).Scale(symbolic.Frac(-1, 4).Quo(square)))
		}
	}
	if centre, unit = free.centre(axis.OfVar(y), within); within.Bounded() && (unit.IsZero() || within.Length().Cmp(unit) < 0) {
		unit = within.Length()
	} else if unit.IsZero() {
		unit = one
	}
	unit = twoToThe(log2(unit) - 1)
	inset := unit.Quo(symbolic.Int(8))
	return clamped(centre, axis.Interval{Lo: within.Lo.Map(one, inset), Hi: within.Hi.Map(one, inset.Neg())}), unit
}

// around returns the constraints that others tie to y, at any remove.
func (t *term) around(y int) []axis.Constraint {
	region := term{constraints: t.constraints}
	own, _ := region.parted(anyOf(region.linked(y)...))
	return own.constraints
}

// corners returns the values of y at the vertices of the region of t, and along its edges that keep y fixed.
func (t term) corners(y int) (corners []symbolic.Rat) {
	const maxFaces = 64
	var faces []symbolic.Linear
	closed := t.around(y)
	for _, c := range closed {
		for _, end := range []axis.Cut{c.Lo, c.Hi} {
			if end.Finite() {
				faces = append(faces, c.Axis.Sub(constant(end.At)))
			}
		}
	}
	if len(faces) > maxFaces {
		work.Abandon(ErrDense)
	}
	var descend func(faces []symbolic.Linear, constraints []axis.Constraint)
	descend = func(faces []symbolic.Linear, constraints []axis.Constraint) {
		for i, face := range faces {
			k := slices.IndexFunc(face.Terms, func(t symbolic.Term) bool { return t.Var != y })
			if len(face.Terms) == 0 {
				continue
			}
			v := face.Terms[max(k, 0)].Var
			values := map[int]symbolic.Linear{v: face.Solve(v)}
			on, left := term{constraints: constraints}.substituted(v, values[v])
			if left && k < 0 {
				corners = append(corners, values[v].Const)
			} else if left {
				rest := make([]symbolic.Linear, len(faces)-i-1)
				for j := range rest {
					rest[j] = faces[i+1+j].Substitute(values)
				}
				descend(rest, on.constraints)
			}
		}
	}
	for i := range closed {
		closed[i].Interval = closure(closed[i].Interval)
	}
	descend(faces, closed)
	return corners
}

func closure(i axis.Interval) axis.Interval {
	if i.Lo.Finite() {
		i.Lo.Side = axis.Before
	}
	if i.Hi.Finite() {
		i.Hi.Side = axis.After
	}
	return i
}
