package engine

import (
	"slices"

	"github.com/xsdd-go/xsdd/compile"
	"github.com/xsdd-go/xsdd/factorize"
	"github.com/xsdd-go/xsdd/internal/geometry/axis"
	"github.com/xsdd-go/xsdd/internal/ir/problem"
	"github.com/xsdd-go/xsdd/internal/value"
	"github.com/xsdd-go/xsdd/symbolic"
	"github.com/xsdd-go/xsdd/xadd"
)

type (
	pass      = factorize.Pass[xadd.Function]
	evaluator = factorize.Evaluator[xadd.Function]
)

// circuit is the engine fxsdd: an SDD with the integrals pushed inside.
type circuit struct {
	*compile.Circuit
	pass      *pass
	marginals map[int][]byte // stored measures, by variable
}

// Estimates of memory for the cache, in bytes.
const (
	bytesPerCoefficient = 256
	bytesPerVtreeNode   = 32 << 10
)

func newCircuit(c *compile.Circuit, load factorize.Loader[xadd.Function]) *circuit {
	return &circuit{Circuit: c, pass: factorize.New(c, load)}
}

func (c *circuit) space(k call) xadd.Space { return xadd.NewSpace(k.job, c.Box) }

func (c *circuit) evaluator(k call) evaluator { return evaluator{Algebra: c.space(k), Job: k.job} }

func (c *circuit) sizes() []Size {
	gates, elements := c.Size()
	return []Size{{"vtree nodes", len(c.Nodes)}, {"gates", gates}, {"elements", elements}, {"width", c.pass.Width()}}
}

// inBasis returns factors in the circuit's own variables.
func inBasis(k call, basis problem.Basis, factors []*problem.Weight) []*problem.Weight {
	if basis == nil {
		return factors
	}
	substitution, result := problem.Substitution(k.job, basis), make([]*problem.Weight, len(factors))
	for i, w := range factors {
		result[i] = substitution.Weight(w)
	}
	return result
}

// layered returns the pass times the evidence, and a key that names it.
func (c *circuit) layered(k call, given []*problem.Weight) (*pass, string) {
	if len(given) == 0 {
		return c.pass, ""
	}
	key := string(problem.Mul(given...).ID[:])
	return remember(k.memo, "pass "+key, func() (*pass, int) {
		return c.pass.Times(given...), bytesPerVtreeNode * len(c.Nodes)
	}), key
}

func (c *circuit) integral(k call, given, query []*problem.Weight) (Value, bool) {
	given, query = inBasis(k, c.Basis, given), inBasis(k, c.Basis, query)
	if slices.ContainsFunc(given, func(w *problem.Weight) bool { return !fits(c.pass.Local, w) }) {
		given, query = nil, slices.Concat(given, query)
	}
	p, key := c.layered(k, given)
	if len(query) == 0 {
		return value.Of(p.Total(c.evaluator(k)).Number()), true
	}
	if v, f, ok := onOneVariable(query); ok {
		measure := c.measure(k, p, key, symbolic.Variable(v))
		var sum symbolic.Rat
		for _, interval := range f.Intervals() {
			sum = sum.Add(measure.Of(interval))
		}
		return value.Of(sum), true
	}
	terms, ok := separate(k, query, p.Local)
	values := make([]Value, len(terms))
	k.job.Each(len(terms), func(i int) {
		values[i] = value.Of(p.Times(terms[i].factors...).Total(c.evaluator(k)).Number().Mul(terms[i].scale))
	})
	return value.Sum(values), ok
}

// onOneVariable returns the conjunction of factors, if they are conditions on one variable.
func onOneVariable(factors []*problem.Weight) (int, problem.Formula, bool) {
	var vars []int
	conditions := make([]problem.Formula, len(factors))
	for i, w := range factors {
		f, ok := w.Condition()
		if conditions[i], vars = f, axis.Union(vars, f.Vars()); !ok || len(vars) > 1 {
			return 0, f, false
		}
	}
	return vars[0], problem.And(conditions...), true
}

// measure returns the distribution of a linear form under a pass, not normalised.
func (c *circuit) measure(k call, p *pass, key string, form symbolic.Linear) *xadd.Measure {
	y := len(c.Box) // a variable that the circuit does not have, and so does not integrate
	mass := problem.Dirac(symbolic.Variable(y).Sub(form))
	return remember(k.memo, "measure "+key+string(mass.ID[:]), func() (*xadd.Measure, int) {
		m := c.storedMeasure(p, form)
		if m == nil {
			m = c.space(k).Measure(p.Times(mass).Total(c.evaluator(k)), y)
		}
		return m, bytesPerCoefficient * (m.Size() + 1)
	})
}
