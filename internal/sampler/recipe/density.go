package recipe

import (
	"fmt"
	"math"

	"github.com/xsdd-go/xsdd/internal/distribution"
	"github.com/xsdd-go/xsdd/internal/sampler/tape"
	"github.com/xsdd-go/xsdd/model"
)

// coordinate is the input of one variable, which the branches of its claim share.
type coordinate struct {
	shared bool
	tail   *tape.Value
}

// input returns a coordinate in some form.
func (b *builder) input(at *coordinate, form tape.Input, v int) tape.Value {
	if !at.shared {
		return b.Input(form, v)
	} else if at.tail == nil {
		tail := b.Input(tape.Tail, v)
		at.tail = &tail
	}
	switch form {
	case tape.Uniform:
		return b.Apply(tape.Function{Name: "uniform", Cost: 3, Span: tape.Span{Hi: 1}, Kernel: tape.Each(func(t float64) float64 { below, _ := tape.Sides(t); return below })}, *at.tail)
	case tape.Normal, tape.Deviate:
		return b.Apply(tape.Function{Name: "normal", Cost: 15, Span: tape.Line, Kernel: tape.Each(tape.NormalOf)}, *at.tail)
	}
	return *at.tail
}

// fromDensity is fromClaim for a named distribution.
func (b *builder) fromDensity(c *claim, t *turn, at *coordinate) (x, weight tape.Value) {
	b.lowerer.CheckWholes(c.term)
	family, terms := familyOf(c.term)
	args := append([]tape.Value{{}}, b.each(terms[1:])...)
	law := family.Law(len(args) - 1)
	weight = b.ruled(c.term, law, args, tape.Int(1))
	if family.Kind == distribution.Boolean {
		return b.Lt(b.input(at, tape.Uniform, c.v), args[1]), weight
	}
	location, unit, z := tape.Int(0), tape.Int(1), variate{b, family, args}
	if s := law.Standard; s != nil {
		location, unit, z.args = b.formula(s.Location, args), b.formula(s.Unit, args), []tape.Value{{}}
		for _, p := range s.Params {
			z.args = append(z.args, b.formula(p, args))
		}
	}
	slope := c.argument.Terms[0].Coef
	location, unit, weight = b.Sub(location, tape.Number(c.argument.Const)).Times(slope.Inv()), unit.Times(slope.Inv()), weight.Times(slope.Abs().Inv())
	if t == nil || b.parts.loose || family.Tails == nil || len(t.constraints) == 0 || slope.Sign() < 0 {
		return b.Add(location, b.Mul(unit, z.drawn(at, c.v))), weight
	}
	within, support := b.bounds(t, location, func(*model.Term) bool { return true }), z.support()
	standard := func(end tape.Value) tape.Value {
		if s := end.Span(); math.IsInf(s.Lo, 0) && s.Lo == s.Hi {
			return end
		}
		return b.Div(b.Sub(end, location), unit)
	}
	within = b.meet(support, interval{lo: standard(within.lo), hi: standard(within.hi)})
	if b.Sub(within.lo, support.lo).Is(0) && b.Sub(within.hi, support.hi).Is(0) {
		return b.Add(location, b.Mul(unit, z.drawn(at, c.v))), weight
	}
	hasRoom := b.Lt(within.lo, within.hi)
	b.weigh(hasRoom)
	b.truncates = b.truncates || within.lo.Varies() || within.hi.Varies()
	own, mass := z.within(within, c.v)
	const least = 1e-290 // below which the tails within the interval underflow
	b.losesMass = b.losesMass || !hasRoom.Is(0) && family.Name != "uniform" && mass.Span().Hi < least
	return b.Add(location, b.Mul(unit, own)), b.Mul(weight, mass)
}

// variate is a distribution with its parameters, which come after one unused argument.
type variate struct {
	*builder
	family *distribution.Family
	args   []tape.Value
}

func (z variate) support() interval {
	law, i := z.family.Law(len(z.args)-1), interval{lo: z.Float(math.Inf(-1)), hi: z.Float(math.Inf(1))}
	if law.Low != nil {
		i.lo = z.formula(law.Low.At, z.args)
	}
	if law.High != nil {
		i.hi = z.formula(law.High.At, z.args)
	}
	return i
}

// constants returns the parameters, or nil if one varies.
func (z variate) constants() (params []float64) {
	for _, p := range z.args[1:] {
		if p.Varies() {
			return nil
		}
		params = append(params, p.Span().Lo)
	}
	return params
}

// apply returns a function of a value and the parameters. Where a parameter is not valid, it is not called.
func (z variate) apply(f tape.Function, of func(x float64, params []float64) float64, x tape.Value) tape.Value {
	f.Name += " " + z.family.Name
	if params := z.constants(); params != nil {
		f.Constants, f.Kernel = params, func(to []float64, args [][]float64) {
			for i, x := range args[0] {
				to[i] = of(x, params)
			}
		}
		return z.Apply(f, x)
	}
	f.Kernel = func(to []float64, args [][]float64) {
		params := make([]float64, len(args)-1)
		for i, x := range args[0] {
			isValid := true
			for k := range params {
				params[k] = args[1+k][i]
				isValid = isValid && z.family.Admits(k, params[k])
			}
			if to[i] = 0; isValid {
				to[i] = of(x, params)
			}
		}
	}
	return z.Apply(f, append([]tape.Value{x}, z.args[1:]...)...)
}

func (z variate) quantile(tail tape.Value, within interval) tape.Value {
	f := tape.Function{Name: "quantile", Cost: 20, Span: tape.Span{Lo: within.lo.Span().Lo, Hi: within.hi.Span().Hi}, Whole: z.family.Kind == distribution.Integer}
	if z.family.Searches {
		f.Cost = 4000
	} else if f.Whole {
		f.Cost = 150
	}
	quantile := z.family.Quantile
	if params, all := z.constants(), z.family.Quantiles; params != nil && all != nil {
		f.Name, f.Cost, f.Constants = f.Name+" "+z.family.Name, 4, params
		f.Kernel = func(to []float64, args [][]float64) { all(to, args[0], params) }
		return z.Apply(f, tail)
	}
	return z.apply(f, func(tail float64, params []float64) float64 {
		below, above := tape.Sides(tail)
		return quantile(below, above, params)
	}, tail)
}

// drawn returns the variate at a coordinate.
func (z variate) drawn(at *coordinate, v int) tape.Value {
	switch params, support := z.constants(), z.support(); {
	case z.family.Name == "uniform":
		return z.input(at, tape.Uniform, v)
	case z.family.Name == "normal":
		return z.input(at, tape.Normal, v)
	case z.family.Searches && params != nil:
		s, _ := z.splines.LoadOrStore(fmt.Sprint(z.family.Name, params), &spline{family: z.family, params: params})
		span := tape.Span{Lo: support.lo.Span().Lo, Hi: support.hi.Span().Hi}
		return z.Apply(tape.Function{Name: "spline " + z.family.Name, Constants: params, Cost: 40, Span: span, Kernel: tape.Each(s.(*spline).at)}, z.input(at, tape.Deviate, v))
	default:
		return z.quantile(z.input(at, tape.Tail, v), support)
	}
}

// within returns the variate given that it lies in an interval of its support, and the probability of that.
func (z variate) within(i interval, v int) (x, mass tape.Value) {
	if z.family.Name == "uniform" {
		mass = z.Max(tape.Value{}, z.Sub(i.hi, i.lo))
		return z.Add(i.lo, z.Mul(mass, z.Input(tape.Uniform, v))), mass
	}
	tails := z.family.Tails
	tail := func(end tape.Value) tape.Value {
		return z.apply(tape.Function{Name: "tail", Cost: 25, Span: tape.Line}, func(x float64, params []float64) float64 { return tape.TailOf(tails(x, params)) }, end)
	}
	lo, hi := tail(i.lo), tail(i.hi)
	mass = z.Apply(tape.Function{Name: "between", Cost: 5, Span: tape.Span{Hi: 1}, Kernel: tape.Pairs(between)}, lo, hi)
	if m := mass.Span().Lo; !mass.Varies() && m > 0 {
		z.Rounding = max(z.Rounding, z.doubt(i.lo.Span().Lo, i.hi.Span().Lo)/m)
	}
	return z.quantile(z.Apply(tape.Function{Name: "inside", Cost: 6, Span: tape.Line, Kernel: inside}, lo, hi, mass, z.Input(tape.Tail, v)), i), mass
}

// doubt returns the error of the probability of a constant interval, whose ends and their tails are rounded.
func (z variate) doubt(lo, hi float64) (err float64) {
	const ulps = 8 * 0x1p-52
	for _, x := range []float64{lo, hi} {
		tail := math.Abs(tape.TailOf(z.family.Tails(x, z.constants())))
		if tail > 0 {
			err += ulps*tail + math.Abs(math.Abs(tape.TailOf(z.family.Tails(x+ulps*math.Abs(x), z.constants())))-tail)
		}
	}
	return err
}

// between returns the probability between two tails.
func between(lo, hi float64) float64 {
	belowLo, aboveLo := tape.Sides(lo)
	belowHi, aboveHi := tape.Sides(hi)
	if math.Signbit(lo) {
		return max(0, aboveLo-aboveHi)
	}
	return max(0, belowHi-belowLo)
}

// inside maps a tail into the mass between two others.
func inside(to []float64, args [][]float64) {
	for i := range to {
		outsideLo, _ := tape.Sides(args[0][i])
		_, outsideHi := tape.Sides(args[1][i])
		below, above := tape.Sides(args[3][i])
		to[i] = tape.TailOf(outsideLo+below*args[2][i], outsideHi+above*args[2][i])
	}
}
