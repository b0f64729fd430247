// Package recipe writes an integral over a model as one over the unit cube. It finds an order in which each
// variable can be drawn given the earlier ones, from its own density where it has one, and weighs by the rest.
package recipe

import (
	"maps"
	"math"
	"slices"
	"sync"

	"github.com/xsdd-go/xsdd/internal/base/work"
	"github.com/xsdd-go/xsdd/internal/ir/lower"
	"github.com/xsdd-go/xsdd/internal/sampler/tape"
	"github.com/xsdd-go/xsdd/model"
	"github.com/xsdd-go/xsdd/symbolic"
)

// Model is a model with no population. It is safe for concurrent use.
type Model struct {
	*model.Model
	reading lower.Reading
	lowerer *lower.Lowerer // only to fork
	factors []*model.Term
	splines sync.Map // of quantile functions, by their names and parameters
}

// New reads m. It abandons the job if the definitions do not fit together.
func New(job *work.Job, m *model.Model) *Model {
	l := lower.New(job, m)
	own := &Model{Model: m, reading: l.Reading(), lowerer: l.Fork(nil)}
	if w := m.Weight(); w != nil {
		own.factors = lower.FactorsOf(w)
	}
	return own
}

// Question is what is wanted of a case of the evidence.
type Question struct {
	Holds   []*model.Term // further constraints
	Times   *model.Term   // a further factor; it may be nil
	Outputs []*model.Term
	// Loose has each density draw all its values, and not only those that the constraints allow.
	Loose bool
	// About, unless it is empty, lets the weight leave out the parts of the model that none of these terms touch.
	About []*model.Term
}

// Integrand is a function on the unit cube. Its inputs are labelled with the variables of the model.
type Integrand struct {
	*tape.Program
	Offsets    []symbolic.Rat // to add to the outputs
	Jumps      []bool         // whether single values of each may have a probability
	IsFraction []bool         // whether each is just its offset
	Truncates  bool           // Loose would make a difference
	Rounding   float64        // the relative error of the weight
	IsRounded  bool           // a fraction stands for an irrational constant
	Partial    bool           // it has left out a part with evidence

	// Guided returns the same with one more output, which falls to 0 on the way to points with weight. It may have more inputs.
	Guided func() *tape.Program
}

// Integrand returns that of a question in a case.
func (m *Model) Integrand(job *work.Job, c Case, q Question) *Integrand {
	p := &parts{view: m.view(job, c), scale: c.scale, loose: q.Loose}
	p.constraints = conjuncts(slices.Concat(m.reading.Constraints, c.conditions, q.Holds))
	p.addFactors(m.factors)
	if q.Times != nil {
		p.others = append(p.others, q.Times)
	}
	for v := range m.Vars() {
		if p.values[v] == nil {
			p.free = append(p.free, v)
		}
	}
	own := &Integrand{}
	if len(q.About) > 0 {
		own.Partial = p.keepAbout(q.About)
	}
	p.findClaims()
	p.completeSquares()
	b := newBuilder(p)
	if b.drawAll(); b.losesMass {
		q.Loose = true
		return m.Integrand(job, c, q)
	}
	outputs := make([]tape.Value, len(q.Outputs))
	for i, t := range q.Outputs {
		offset, rest := b.value(t).Parted()
		if s := rest.Span(); rest.Varies() && (t.Sort() == model.Bool || s.Lo+offset.Float64() <= 0 && s.Hi+offset.Float64() >= 0 && s.Hi-s.Lo < 1e300) {
			offset, rest = symbolic.Rat{}, b.value(t)
		}
		outputs[i], own.Offsets, own.Jumps = rest, append(own.Offsets, offset), append(own.Jumps, rest.Jumps())
		own.IsFraction = append(own.IsFraction, rest.Is(0) && (t.Sort() == model.Bool || !b.IsRounded))
	}
	own.Program = b.Compile(b.weights, outputs)
	own.Rounding, own.IsRounded, own.Truncates = b.Rounding, b.IsRounded, b.truncates
	own.Guided = sync.OnceValue(func() *tape.Program {
		gaps := make([]tape.Value, len(b.weights))
		for i, w := range b.weights {
			gaps[i] = b.Gap(w)
		}
		finite := tape.Function{Name: "finite", Cost: 3, Span: tape.Line, Kernel: tape.Each(func(x float64) float64 {
			if x < math.MaxFloat64 {
				return x
			}
			return math.MaxFloat64
		})}
		return b.Compile(b.weights, append(outputs, b.Apply(finite, b.Add(gaps...))))
	})
	return own
}

// view is the model in one case, on one goroutine.
type view struct {
	*Model
	job    *work.Job
	values map[int]*model.Term // of the variables that are defined or observed
	masses map[int][]lower.Mass
	polys  map[*model.Term]*symbolic.Poly
	depth  work.Depth
}

func (m *Model) view(job *work.Job, c Case) *view {
	v := &view{Model: m, job: job, values: maps.Clone(m.reading.Definitions), masses: maps.Clone(m.reading.Masses), polys: map[*model.Term]*symbolic.Poly{}}
	for p := c.pins; p != nil; p = p.before {
		if delete(v.masses, p.v); p.value != nil {
			v.values[p.v] = p.value
		}
	}
	return v
}

// parts is an integrand while it is taken apart.
type parts struct {
	*view
	scale       symbolic.Rat
	loose       bool
	free        []int
	constraints []*model.Term
	factors     []*model.Term // which may be the densities of variables
	others      []*model.Term // which may not
	claims      map[int]*claim
}

// addFactors takes the condition of a factor that is otherwise 0 as a constraint.
func (p *parts) addFactors(factors []*model.Term) {
	for todo := slices.Clone(factors); len(todo) > 0; todo = todo[1:] {
		t := todo[0]
		switch name, _ := t.Density(); {
		case name != "" || t.Op() != model.OpIte:
			p.factors = append(p.factors, t)
		case isZero(t.Args()[2]):
			p.constraints, todo = append(p.constraints, lower.Conjuncts(t.Args()[0])...), append(todo, lower.FactorsOf(t.Args()[1])...)
		case isZero(t.Args()[1]):
			p.constraints, todo = append(p.constraints, model.Not(t.Args()[0])), append(todo, lower.FactorsOf(t.Args()[2])...)
		default:
			p.factors = append(p.factors, t)
		}
	}
}

// keepAbout drops what has no tie to some terms, and reports whether that was anything.
func (p *parts) keepAbout(terms []*model.Term) (dropped bool) {
	parent := make([]int, len(p.Vars())+1) // the last stands for no variable
	for v := range parent {
		parent[v] = v
	}
	none := len(parent) - 1
	root := func(v int) int {
		for ; parent[v] != v; v = parent[v] {
			parent[v] = parent[parent[v]]
		}
		return v
	}
	join := func(a, b int) int {
		if a, b = root(a), root(b); a != none && b != none {
			parent[b] = a
		}
		return min(a, b)
	}
	anyOf := fold(p.view, none, func(v int) int { return v }, join)
	about := none
	for _, t := range terms {
		about = join(about, anyOf(t))
	}
	for _, t := range slices.Concat(p.constraints, p.factors, p.others) {
		anyOf(t)
	}
	for _, v := range p.free {
		for _, m := range p.masses[v] {
			join(v, join(anyOf(m.Guard), anyOf(m.Value)))
		}
	}
	isApart := func(t *model.Term) bool {
		apart := anyOf(t) != none && root(anyOf(t)) != root(about)
		dropped = dropped || apart
		return apart
	}
	p.constraints, p.factors = slices.DeleteFunc(p.constraints, isApart), slices.DeleteFunc(p.factors, isApart)
	p.free = slices.DeleteFunc(p.free, func(v int) bool { return root(v) != root(about) })
	return dropped
}
