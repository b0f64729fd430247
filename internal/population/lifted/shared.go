package lifted

import (
	"math"
	"slices"

	"github.com/xsdd-go/xsdd/internal/algebra/fitted"
	"github.com/xsdd-go/xsdd/internal/base/source"
	"github.com/xsdd-go/xsdd/internal/base/work"
	"github.com/xsdd-go/xsdd/internal/geometry/axis"
	"github.com/xsdd-go/xsdd/internal/ground"
	"github.com/xsdd-go/xsdd/internal/plan"
	"github.com/xsdd-go/xsdd/internal/value"
	"github.com/xsdd-go/xsdd/model"
	"github.com/xsdd-go/xsdd/symbolic"
	"github.com/xsdd-go/xsdd/xadd"
)

// Where individuals depend on one shared real, and polynomials will not do, each mass is a fitted function of it. At
// one value of it the masses are numbers, and give a sum over the cells. A curve is fitted to those sums, for each shared event.

// few is the size up to which it is no gain.
const few = 8

// curves is functions for masses that are fitted.
func (l *Lifter) curves(template *model.Model, kept []*model.Term, depth int) *solution {
	r := l.request.Scratch()
	r.Depth = depth
	own, _, err := ground.Compile(r, template, plan.New(plan.Fitted))
	work.Abandon(err)
	functions, err := own.KeepingFitted(r, template.Queries()[0].Given, termsOf(template), kept[0])
	work.Abandon(err)
	return solutionOf(functions, func(f fitted.Function) mass { return mass{curve: f} })
}

// fit makes b take the masses as fitted functions, whose tails have been taken further so many times. It returns those of the cells.
func (b *builder) fit(depth int) (curves []fitted.Function) {
	if len(b.reals) > 1 || b.Model.Vars()[b.reals[0]].Sort != model.Real {
		refuse(b.Model.Vars()[b.reals[0]].Pos, "individuals depend on a shared integer or on several shared reals, and not as polynomials")
	}
	if !b.Insists && slices.Max(b.sizes) <= few {
		refuse(source.Pos{}, "individuals depend on a shared real, and so few of them are quicker to ground")
	}
	b.mode = mode{byAtoms: true, isFitted: true, deepened: depth}
	b.weighings = map[string]*weighing{}
	if b.weighing(0); b.box[0].Bounded() {
		return b.curvesOfCells()
	}
	bulk, line := axis.Closed(symbolic.Rat{}, symbolic.Int(1)), fitted.NewLine(fitted.NewFitter(b.job, 0))
	_ = b.job.Attempt(func() error { // where that fails, any bell will have to do
		for _, masses := range b.weighing(0).byOrder {
			for _, m := range masses {
				if own := line.Measure(m.curve, 0); !own.Total.MayBeZero() && !own.Bulk().ZeroLength() {
					bulk = own.Bulk()
				}
			}
		}
		return nil
	})
	var err error
	for _, width := range []symbolic.Rat{symbolic.Int(1 << 20), symbolic.Int(1), symbolic.Frac(1, 16)} {
		b.bell = bell{bulk.Lo.At.Add(bulk.Hi.At).Quo(symbolic.Int(2)), bulk.Length().Mul(width)}.rounded()
		b.weighings = map[string]*weighing{}
		if err = b.job.Attempt(func() error { curves = b.curvesOfCells(); return nil }); err == nil {
			break
		}
	}
	work.Abandon(err)
	return curves
}

// bell is a Gaussian factor under which the templates have finite integrals over a shared real with no bounds.
// It is divided out of their values. The widest that can be fitted leaves those accurate furthest out.
type bell struct{ centre, width symbolic.Rat }

// rounded returns one with short numbers, and so the same for most questions.
func (b bell) rounded() bell {
	_, twos := math.Frexp(b.width.Float64())
	width := symbolic.FromFloat(math.Ldexp(1, twos))
	step := width.Quo(symbolic.Int(4))
	return bell{b.centre.Quo(step).Add(symbolic.Frac(1, 2)).Floor().Mul(step), width}
}

// zone returns where a curve under it is fitted, to so many times the usual depth.
func (b bell) zone(deepened int, share symbolic.Rat) axis.Interval {
	if b.width.IsZero() {
		return axis.Line()
	}
	reach := b.width.Mul(symbolic.Int(6 << deepened)).Mul(share)
	return axis.Closed(b.centre.Sub(reach), b.centre.Add(reach))
}

// exponent returns its logarithm at x.
func (b bell) exponent(x *model.Term) *model.Term {
	if b.width.IsZero() {
		return model.Int(0)
	}
	return model.Neg(model.Pow(model.Div(model.Sub(x, model.Number(b.centre)), model.Number(b.width)), model.Int(2)))
}

// curvesOfCells returns all the functions on which the sums over the cells depend.
func (b *builder) curvesOfCells() (curves []fitted.Function) {
	b.tableIn(func(g group, _ *solution, masses []mass) (marks []xadd.Function) {
		for i, m := range masses {
			if marks = append(marks, xadd.Function{}); !m.mayBeZero() {
				marks[i] = number(symbolic.FromFloat(1 + 1/float64(i+3))) // any that do not cancel
			}
			if g != 0 {
				curves = append(curves, m.curve)
			}
		}
		return marks
	})
	return curves
}

// densities returns, for each shared event, the whole integrand as a function of the shared real.
func (b *builder) densities(depth int) (line fitted.Space, densities []fitted.Function) {
	line, curves := fitted.NewLine(fitted.NewFitter(b.job, depth)), b.fit(depth)
	for i, m := range b.orders.pick(0, b.weighing(0).solution) {
		if densities = append(densities, nil); m.mayBeZero() {
			continue
		}
		others := line.Composed(b.box[0].Meet(b.bell.zone(depth, symbolic.Int(1))), m.curve, curves, func(x symbolic.Rat) value.Value {
			known, unit := map[*solution][]value.Value{}, value.Exp(b.bell.exponent(model.Number(x)).Number().Neg())
			var sums [3]symbolic.Float
			for side := range sums {
				sums[side] = b.sum(b.tableIn(onlyView(i, func(_ group, s *solution, masses []mass) []xadd.Function {
					if known[s] == nil {
						known[s] = s.refined(masses, func(m mass) value.Value { return line.At(m.curve, x).Mul(unit) })
					}
					return bounded(known[s], int64(side-1))
				}))).Float()
			}
			return value.Near(sums[1].Widen(sums[2].Add(sums[0].Neg())))
		})
		densities[i] = line.Mul(m.curve, others)
	}
	return line, densities
}

const tooFarOut = "the integral may lie too far out in the tails of the shared real"

// overSharedReal returns the integral by fitted functions. It takes their tails further while that helps.
func (b *builder) overSharedReal() (total value.Value) {
	const maxDepth = 3
	for depth := 0; ; depth++ {
		line, densities := b.densities(depth)
		whole, inner := line.Measure(slices.Concat(densities...), 0), b.bell.zone(depth, symbolic.Frac(3, 4))
		next := whole.Total
		for _, rim := range []axis.Interval{axis.Below(inner.Lo), axis.Above(inner.Hi)} { // what lies past the zone is taken to be less
			if mass := whole.Of(b.job, rim); !mass.IsZero() {
				next = next.Add(mass.Mul(value.Numeric(0, 1, 0)))
			}
		}
		if next.IsZero() && !inner.Covers(b.box[0]) {
			refuse(source.Pos{}, tooFarOut)
		}
		miss, helps := next.ErrorOverSize(), depth == 0 || next.ErrorOverSize() > 1e-3 || next.ErrorOverSize() < total.ErrorOverSize()/2
		if total = next; !helps || miss < value.NumericAim/10 || depth == maxDepth {
			if miss > 1e-3 { // it rests on a guess
				refuse(source.Pos{}, tooFarOut)
			}
			return total.Settled()
		}
	}
}
