package fitted

import (
	"math"
	"slices"

	"github.com/xsdd-go/xsdd/internal/algebra/curve"
	"github.com/xsdd-go/xsdd/internal/base/work"
	"github.com/xsdd-go/xsdd/internal/geometry/axis"
	"github.com/xsdd-go/xsdd/internal/value"
	"github.com/xsdd-go/xsdd/internal/value/twofold"
	"github.com/xsdd-go/xsdd/symbolic"
)

// nestedPair integrates two hidden variables whose factors hold one other, if there are such.
func (s Space) nestedPair(t term) (Function, bool) {
	var best []int
	fewest := math.MaxInt
	for i, u := range t.hidden {
		for _, v := range t.hidden[:i] {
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
	for _, t := range s.positive(t, inner...) {
		own, rest := t.parted(anyOf(inner...))
		own.hidden, rest.hidden = inner, without(t.hidden, inner...)
		if coefs := append(rest.exponent.Coefficients(y), make([]symbolic.Poly, 3)...); coefs[1].Degree() < 1 {
			own.exponent, rest.exponent = own.exponent.Add(rest.exponent, coefs[0].Scale(minusOne)), coefs[0]
		}
		along, path := axis.OfVar(y), axis.NewPath(nil, true)
		within := rest.interval(along).Meet(s.rangeOf(&rest)(y))
		if slices.ContainsFunc(own.constraints, func(c axis.Constraint) bool { return !path.Push(c) }) || !rest.restrict(along.Linear, path.Extent(along).Open()) {
			continue
		}
		if within = within.Meet(rest.interval(along)); within.ZeroLength() {
			continue
		}
		origin, unit := own.marginalPeak(y, within)
		from, to := ends(within.Preimage(unit, origin))
		marks := []curve.Mark{{Order: curve.Smooth, Scale: 4, Peak: true}}
		for _, at := range own.corners(y) {
			marks = append(marks, curve.Mark{At: twofold.Near(at.Sub(origin).Quo(unit)), Order: 1, Peak: true})
		}
		own, _ = own.substituted(y, constant(origin).AddScaled(symbolic.Variable(y), unit))
		slice, level, scale := s.slicer(own, y)
		rest.scale(scale)
		outer := s.Fitter
		outer.Slack, outer.Depth = nestedTolerance, max(s.Depth-30, s.Depth/4)
		fit, finite := outer.Fit(curve.Target{From: from, To: to, Marks: marks, Heavy: true, New: func() curve.Function { return slice }})
		switch rest.exponent = rest.exponent.Add(symbolic.Constant(level)); {
		case !finite:
			rest.divergent = inner[:1]
		case fit == nil:
			continue
		default:
			rest.ridges = append(slices.Clip(rest.ridges), ridge{&shape{Curve: fit}, along.Sub(constant(origin)).Scale(unit.Inv())})
		}
		result = append(result, rest)
	}
	return result
}

// slicer returns the integral of a positive term at each y, without a factor scale·exp(level).
func (s Space) slicer(t term, y int) (slice curve.Function, level, scale symbolic.Rat) {
	var solid *curve.Solid
	if scale = one; len(t.hidden) == 2 {
		solid, level, scale = t.solid(y)
	}
	section := func(s Space, x twofold.Number) curve.Estimate { return s.Section(solid, x) }
	if s.Box = nil; solid == nil {
		if f := s.slice(t, y, symbolic.Rat{}); len(f) > 0 {
			level = constantOf(f[0].exponent)
		}
		section = func(s Space, x twofold.Number) curve.Estimate { return s.slice(t, y, x.Rat()).estimate(level) }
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

// estimate returns a positive number over exp(level).
func (f Function) estimate(level symbolic.Rat) curve.Estimate {
	sum := curve.Estimate{Log: twofold.Of(math.Inf(-1))}
	for _, t := range f {
		if len(t.divergent) > 0 {
			return curve.Estimate{Log: twofold.Of(math.Inf(1))}
		} else if !t.coef.IsZero() {
			sum = sum.Plus(estimateOf(t.coef, constantOf(t.exponent).Sub(level)))
		}
	}
	return sum
}

// estimateOf returns the magnitude of coef·exp(level).
func estimateOf(coef value.Value, level symbolic.Rat) curve.Estimate {
	log, err := logOf(coef)
	shared := min(err, 8*curve.Tolerance)
	return curve.Estimate{Log: log.Add(twofold.Near(level)), Rel: shared, Excess: min(err-shared, 1e100)}
}

// marginalPeak returns a place on an interval of y where the exponent is high, whatever the hidden variables, and its width there.
func (t term) marginalPeak(y int, within axis.Interval) (centre, unit symbolic.Rat) {
	free := term{exponent: t.exponent}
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

// corners returns the values of y at the vertices of the region of t, and along its edges that keep y fixed.
func (t term) corners(y int) (corners []symbolic.Rat) {
	const maxFaces = 64
	var faces []symbolic.Linear
	for _, c := range t.constraints {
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
	closed := slices.Clone(t.constraints)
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
