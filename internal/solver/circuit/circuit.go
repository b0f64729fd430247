// Package circuit is the solver F-XSDD: an SDD with the integrals pushed inside.
// It is generic in the algebra of its messages, and each algebra is a file here.
package circuit

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/xsdd-go/xsdd/compile"
	"github.com/xsdd-go/xsdd/factorize"
	"github.com/xsdd-go/xsdd/internal/geometry/axis"
	"github.com/xsdd-go/xsdd/internal/ir/problem"
	"github.com/xsdd-go/xsdd/internal/ir/variable"
	"github.com/xsdd-go/xsdd/internal/solver"
	"github.com/xsdd-go/xsdd/internal/value"
	"github.com/xsdd-go/xsdd/symbolic"
)

// algebra says what messages of type V are made of.
type algebra[V any] interface {
	// admits returns why the algebra cannot give an integral of some precision, or nil.
	admits(p solver.Precision) error
	// space returns the arithmetic of a request, on a box of the variables in a table.
	space(r solver.Request, vars *variable.Table, box axis.Box) space[V]
	// precision returns the part of p on which the messages depend.
	precision(p solver.Precision) solver.Precision
	// deeper reports whether a value would gain from the next Depth, given that from the one before, or zero.
	deeper(p solver.Precision, v, before value.Value) bool
	// carries reports whether a factor whose variables meet nowhere in the circuit is still cheap as one factor.
	carries(w *problem.Weight) bool
}

// space is the arithmetic of messages. It may abandon its job.
type space[V any] interface {
	factorize.Algebra[V]
	// number returns the value of a function with no variables.
	number(f V) (value.Value, error)
}

// Estimates of memory for the cache, in bytes.
const (
	bytesPerCoefficient = 256
	bytesPerVtreeNode   = 32 << 10
)

// circuit is the solver.
type circuit[V any] struct {
	*compile.Circuit
	algebra algebra[V]
	vars    *variable.Table

	pass      *factorize.Pass[V]
	precision solver.Precision // of the messages in pass
	stored    map[int][]byte   // the measures of single variables that a file had
	tailored  bool             // the basis was chosen for the forms that are observed
}

func newCircuit[V any](a algebra[V], vars *variable.Table, c *compile.Circuit, p solver.Precision, load factorize.Loader[V]) *circuit[V] {
	return &circuit[V]{Circuit: c, algebra: a, vars: vars, pass: factorize.New(c, load), precision: a.precision(p)}
}

// view is the circuit as one request sees it.
type view[V any] struct {
	*circuit[V]
	factorize.Evaluator[V]
	space   space[V]
	request solver.Request
}

func (c *circuit[V]) view(r solver.Request) view[V] {
	s := c.algebra.space(r, c.vars, c.Box)
	r.Precision = c.algebra.precision(r.Precision)
	return view[V]{c, factorize.Evaluator[V]{Algebra: s, Job: r.Job}, s, r}
}

// base returns the pass of the circuit alone, whose messages have the precision of the request.
func (c view[V]) base() *factorize.Pass[V] {
	if c.request.Precision == c.precision {
		return c.pass
	}
	return c.remember("base", func() *factorize.Pass[V] { return factorize.New[V](c.Circuit, nil) })
}

func (c view[V]) remember(name string, build func() *factorize.Pass[V]) *factorize.Pass[V] {
	p, _ := solver.Cached(c.request, c.circuit, name, func() (*factorize.Pass[V], int, error) {
		return build(), bytesPerVtreeNode * len(c.Nodes), nil
	})
	return p
}

// layered returns the pass times the evidence, and a name for it, which is empty if there is no evidence.
func (c view[V]) layered(given []*problem.Weight) (*factorize.Pass[V], string) {
	base := c.base()
	if len(given) == 0 {
		return base, ""
	}
	name := "given " + string(problem.Mul(given...).ID[:])
	return c.remember(name, func() *factorize.Pass[V] { return base.Times(given...) }), name
}

// factors returns a number and factors in the circuit's own variables, whose product is w.
func (c view[V]) factors(w *problem.Weight) (symbolic.Rat, []*problem.Weight) {
	scale, factors := w.Conjoined()
	if c.Basis != nil {
		substitution := problem.Substitution(c.Job, c.Basis)
		for i, factor := range factors {
			factors[i] = substitution.Weight(factor)
		}
	}
	return scale, factors
}

// fits reports whether the circuit can take w as one factor.
func (c *circuit[V]) fits(w *problem.Weight) bool {
	return c.algebra.carries(w) || c.pass.Local(w.Vars())
}

func (c *circuit[V]) Integrate(r solver.Request, given, query *problem.Weight) (result solver.Result, err error) {
	if err := c.algebra.admits(r.Precision); err != nil {
		return result, err
	}
	err = c.deepening(r, func(v view[V]) (value.Value, error) {
		givenScale, givenFactors := v.factors(given)
		queryScale, queryFactors := v.factors(query)
		_, takesExp := v.space.(factorize.Exponential[V])
		_, takesAny := v.space.(factorize.General[V])
		if slices.ContainsFunc(slices.Concat(givenFactors, queryFactors), func(w *problem.Weight) bool {
			return w.HasExp && (!takesExp || len(w.Vars()) != 1 || w.Applies && !takesAny)
		}) {
			return value.Value{}, solver.TooDear("a factor with exp needs a circuit of its own")
		}
		integral, err := v.integral(givenFactors, queryFactors)
		result.Value = integral.Mul(value.Of(givenScale.Mul(queryScale)))
		return integral, err
	})
	return result, err
}

func (c view[V]) integral(given, query []*problem.Weight) (value.Value, error) {
	if slices.ContainsFunc(given, func(w *problem.Weight) bool { return !c.fits(w) }) {
		given, query = nil, slices.Concat(given, query)
	}
	p, name := c.layered(given)
	if len(query) == 0 {
		return c.space.number(p.Total(c.Evaluator))
	}
	if s, ok := c.space.(measuring[V]); ok {
		if v, f, ok := onOneVariable(query); ok {
			return c.massWhere(s, p, name, v, f)
		}
	}
	terms, ok := separate(c.Job, query, c.fits)
	if !ok {
		return value.Value{}, solver.TooDear("the query ties distant variables together")
	}
	totals := make([]V, len(terms))
	c.Job.Each(len(terms), func(i int) {
		totals[i] = c.Mul(p.Times(terms[i].factors...).Total(c.Evaluator), c.Poly(symbolic.Constant(terms[i].scale)))
	})
	sum, err := c.space.number(c.Sum(totals...))
	const cancelled = 1e3
	if err == nil && len(terms) > 1 && sum.RelativeError() > max(cancelled*sum.ErrorOverSize(), value.NumericAim/1000) && sum.ErrorOverSize() > 0 {
		// The terms have cancelled, and the query as one factor may not, if it is in reach.
		_ = c.Job.Attempt(func() error {
			whole, err := c.space.number(p.Times(query...).Total(c.Evaluator))
			if err == nil && whole.RelativeError() < sum.RelativeError() {
				sum = whole
			}
			return err
		})
	}
	return sum, err
}

func (c *circuit[V]) Describe() solver.Info {
	gates, elements := c.Size()
	return solver.Info{Parts: []solver.Part{{Sizes: []solver.Size{
		{Name: "vtree nodes", Count: len(c.Nodes)}, {Name: "gates", Count: gates},
		{Name: "elements", Count: elements}, {Name: "width", Count: c.pass.Width()},
	}}}}
}

func (c *circuit[V]) Dot(solver.Request) ([]byte, error) {
	boolean := make([]bool, c.vars.Len())
	for v := range boolean {
		boolean[v] = c.vars.IsBoolean(v)
	}
	return c.Circuit.Dot(func(v int) string { return cmp.Or(c.vars.At(v).Name, fmt.Sprint("step ", v)) }, boolean), nil
}
