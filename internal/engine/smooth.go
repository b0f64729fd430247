package engine

import (
	"errors"
	"fmt"
	"slices"

	"github.com/xsdd-go/xsdd/compile"
	"github.com/xsdd-go/xsdd/factorize"
	"github.com/xsdd-go/xsdd/internal/algebra/gauss"
	"github.com/xsdd-go/xsdd/internal/base/source"
	"github.com/xsdd-go/xsdd/internal/base/work"
	"github.com/xsdd-go/xsdd/internal/geometry/axis"
	"github.com/xsdd-go/xsdd/internal/ir/problem"
	"github.com/xsdd-go/xsdd/internal/value"
	"github.com/xsdd-go/xsdd/model"
)

// smooth is the engine fxsdd where the weight has exp: the same circuit and pass, with another integrator.
type smooth struct {
	*compile.Circuit
	pass *factorize.Pass[gauss.Function]
}

// isSmooth reports whether only the Gaussian integrator can take a component. It alone needs no bounded box.
func isSmooth(p problem.Problem) bool { return p.Weight.HasExp || len(p.Unbounded()) > 0 }

func refuseExact() {
	work.Abandon(source.Pos{}.Errorf("the integrand has exp, so the result is not a fraction and cannot be exact"))
}

func newSmooth(c *compile.Circuit) *smooth { return &smooth{c, factorize.New[gauss.Function](c, nil)} }

// compileSmooth decides again with the sums whole if an integral diverges, since their terms may cancel.
func compileSmooth(k call, m method, p problem.Problem) solver {
	if m.name != fxsdd {
		work.Abandon(fmt.Errorf("the engine %s cannot integrate a weight with exp; %s and %s can", m.name, auto, fxsdd))
	}
	s := newSmooth(compile.Compile(k.job, p, nil))
	err := work.Catch(func() { s.pass.Total(s.evaluator(k)).Number() })
	if _, diverges := errors.AsType[gauss.Diverges](err); !diverges {
		work.Abandon(err)
		return s
	}
	scale, factors := p.Weight.Factors()
	for i, w := range factors {
		factors[i] = problem.Shannon(k.job, w, func(w *problem.Weight) *problem.Weight { return w }, problem.Choose)
	}
	p.Weight = problem.Mul(factors...).Times(scale)
	return newSmooth(compile.Compile(k.job, p, nil))
}

// named gives the error of a divergent integral the name of its variable.
func named(err error, m *model.Model) error {
	if d, diverges := errors.AsType[gauss.Diverges](err); diverges && d.Var < len(m.Vars()) {
		v := m.Vars()[d.Var]
		return v.Pos.Errorf("the integral diverges: %s is unbounded where the weight does not fall off", v.Name)
	}
	return err
}

func (s *smooth) space(k call) gauss.Space {
	return gauss.Space{Job: k.job, Box: s.Box, Tolerance: k.Tolerance, Seed: k.Seed}
}

func (s *smooth) evaluator(k call) factorize.Evaluator[gauss.Function] {
	return factorize.Evaluator[gauss.Function]{Algebra: s.space(k), Job: k.job}
}

func (s *smooth) integral(k call, given, query []*problem.Weight) (Value, bool) {
	terms, ok := separate(k, slices.Concat(given, query), func(vars []int) bool { return len(vars) <= maxSmoothCarried || s.pass.Local(vars) })
	if !ok {
		terms = []summand{{factors: slices.Concat(given, query)}}
	}
	var sum Value
	for _, t := range terms {
		v := s.pass.Times(t.factors...).Total(s.evaluator(k)).Number()
		if ok {
			v = v.Mul(value.Of(t.scale))
		}
		sum = sum.AddDependent(v)
	}
	return sum, true
}

// maxSmoothCarried is maxCarried for the Gaussian integrator, whose terms keep variables apart by themselves.
const maxSmoothCarried = 8

func (s *smooth) sizes() []Size {
	gates, elements := s.Size()
	return []Size{{"vtree nodes", len(s.Nodes)}, {"gates", gates}, {"elements", elements}, {"width", s.pass.Width()}}
}

// encode keeps no messages, since they depend on the tolerance and the seed.
func (s *smooth) encode(_ call, e *problem.Encoder) { s.Encode(e) }

// smoothWhole returns the whole model on the Gaussian integrator, or nil if it has no exp.
func (c *Compiled) smoothWhole(k call) *smooth {
	if !slices.ContainsFunc(c.parts, func(p part) bool { return isSmooth(p.Problem) }) {
		return nil
	}
	if k.Exact {
		refuseExact()
	}
	if len(c.parts) == 1 {
		return c.parts[0].solver.(*smooth)
	}
	return compileSmooth(k, methodNamed(fxsdd), c.joined()).(*smooth)
}

// distribution is that of a circuit, on the Gaussian integrator.
func (s *smooth) distribution(k call, weights, terms []*problem.Weight) gauss.Function {
	return distribution(k, s.pass, s.evaluator(k), weights, terms)
}

func (s *smooth) marginal(k call, evidence []*problem.Weight, term *problem.Weight) *Marginal {
	y := len(s.Box)
	d := s.space(k).Distribution(s.distribution(k, evidence, []*problem.Weight{term}), y)
	m := newMarginal(normalised(k, d.Approximation(k.job, y), y))
	m.Pieces, m.Mean, m.Variance, m.Approximate = nil, d.Mean, d.Variance, true
	return m
}

// cells returns the probability of each cell of a grid.
func (s *smooth) cells(k call, evidence, terms []*problem.Weight, cuts [2][]axis.Cut) [][]float64 {
	space, u := s.space(k), len(s.Box)
	joint, total := s.distribution(k, evidence, terms), s.distribution(k, evidence, nil).Number()
	within := func(f gauss.Function, side, i int) gauss.Function {
		cell := space.Indicator(axis.Constraint{Axis: axis.OfVar(u + side), Interval: axis.Piece(cuts[side], i+1)})
		return space.Integrate(space.Mul(f, cell), []int{u + side})
	}
	p := make([][]float64, len(cuts[0])-1)
	k.job.Each(len(p), func(i int) {
		strip := within(joint, 0, i)
		for j := range len(cuts[1]) - 1 {
			share, _ := within(strip, 1, j).Number().Quo(total)
			p[i] = append(p[i], share.Float64())
		}
	})
	return p
}

// missed returns a warning for each result of the Gaussian integrator that is less accurate than it should be.
func (k call) missed(r Result) (warnings []error) {
	for i, v := range append([]Value{r.WMI}, r.Answers...) {
		what, target := "the integral", k.Tolerance
		if i > 0 {
			what = fmt.Sprint("answer ", i)
		}
		if target == 0 {
			if target = value.NumericTolerance; v.IsSampled() {
				target = gauss.DefaultTolerance
			}
		}
		if err := v.RelativeError(); err > target && k.Engine != sampled {
			warnings = append(warnings, fmt.Errorf("%s misses the tolerance of %g: its relative error is about %.1g", what, target, err))
		}
	}
	return warnings
}
