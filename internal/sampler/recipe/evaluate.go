package recipe

import (
	"math"

	"github.com/xsdd-go/xsdd/internal/base/work"
	"github.com/xsdd-go/xsdd/internal/distribution"
	"github.com/xsdd-go/xsdd/internal/ir/lower"
	"github.com/xsdd-go/xsdd/internal/sampler/tape"
	"github.com/xsdd-go/xsdd/model"
	"github.com/xsdd-go/xsdd/symbolic"
)

// evaluator gives terms their values, once their free variables are drawn.
type evaluator struct {
	*tape.Graph
	*view
	lowerer *lower.Lowerer
	drawn   map[int]tape.Value
	known   map[*model.Term]tape.Value
	tree    func(*model.Term) *tape.Tree
	opened  map[*model.Term]bool // the sums that have been searched for trees
}

func newEvaluator(w *view) *evaluator {
	e := &evaluator{
		Graph: new(tape.Graph), view: w, lowerer: w.lowerer.Fork(w.job),
		drawn: map[int]tape.Value{}, known: map[*model.Term]tape.Value{}, opened: map[*model.Term]bool{},
	}
	e.tree = memoised(w, e.asTree)
	return e
}

func (e *evaluator) value(t *model.Term) tape.Value {
	if t.Op() == model.OpNumber {
		return tape.Number(t.Number())
	}
	v, done := e.known[t]
	if !done {
		e.job.Step(2)
		v = work.Descend(&e.depth, func() tape.Value { return e.compute(t) })
		e.known[t] = v
	}
	return v
}

func (e *evaluator) each(terms []*model.Term) []tape.Value {
	values := make([]tape.Value, len(terms))
	for i, t := range terms {
		values[i] = e.value(t)
	}
	return values
}

func reduce(values []tape.Value, identity int64, join func(a, b tape.Value) tape.Value) tape.Value {
	result := tape.Int(identity)
	for _, v := range values {
		result = join(result, v)
	}
	return result
}

func (e *evaluator) compute(t *model.Term) tape.Value {
	switch {
	case e.isFree(t):
		return e.drawn[t.Var()]
	case t.Op() == model.OpIte:
		return e.choice(t)
	case t.Op() == model.OpAdd:
		if sum, isForest := e.forest(t); isForest {
			return sum
		}
	}
	args := e.each(e.below(t))
	switch t.Op() {
	case model.OpVar:
		return args[0]
	case model.OpTrue:
		return tape.Int(1)
	case model.OpNot:
		return e.Not(args[0])
	case model.OpAnd:
		return reduce(args, 1, e.And)
	case model.OpOr:
		return reduce(args, 0, e.Or)
	case model.OpXor:
		return reduce(args, 0, e.xor)
	case model.OpImplies:
		return e.Or(e.Not(args[0]), args[1])
	case model.OpIff:
		return e.xor(args[0], e.Not(args[1]))
	case model.OpLe:
		return e.Le(args[0], args[1])
	case model.OpLt:
		return e.Lt(args[0], args[1])
	case model.OpEq:
		return e.Eq(args[0], args[1])
	case model.OpAdd:
		return e.Add(args...)
	case model.OpMul:
		return reduce(args, 1, e.Mul)
	case model.OpFalse:
		return tape.Int(0)
	}
	return e.function(t, args)
}

func (e *evaluator) xor(a, b tape.Value) tape.Value { return e.Select(a, e.Not(b), b) }

// choice finds the maxima and minima among the conditional terms.
func (e *evaluator) choice(t *model.Term) tape.Value {
	condition, a, b := t.Args()[0], t.Args()[1], t.Args()[2]
	if op := condition.Op(); op == model.OpLe || op == model.OpLt {
		same := func(a, b *model.Term) bool { return a == b || e.Sub(e.value(a), e.value(b)).Is(0) }
		switch low, high := condition.Args()[0], condition.Args()[1]; {
		case t.Sort() == model.Bool:
		case same(a, high) && (same(b, low) || isZero(low) && e.Add(e.value(a), e.value(b)).Is(0)):
			return e.Max(e.value(a), e.value(b))
		case same(a, low) && same(b, high):
			return e.Min(e.value(a), e.value(b))
		}
	}
	return e.Select(e.value(condition), e.value(a), e.value(b))
}

// positive returns the formula that v is not negative, nor if strict zero, as far as that has a probability.
func (e *evaluator) positive(v tape.Value, strict bool) tape.Value {
	if strict && v.Jumps() {
		return e.Lt(tape.Value{}, v)
	}
	return e.Le(tape.Value{}, v)
}

func (e *evaluator) function(t *model.Term, args []tape.Value) tape.Value {
	switch x := args[0]; t.Op() {
	case model.OpExp:
		return e.Exp(x)
	case model.OpNormal:
		return e.gauss(x)
	case model.OpLog:
		return e.Checked(e.positive(x, true), e.Log(x), lower.FaultOf(t, lower.PositiveLog))
	case model.OpFloor:
		return e.Floor(x)
	case model.OpDensity:
		return e.density(t, args)
	}
	power := e.Pow(args[0], args[1])
	if args[1].Span().Hi < 0 && args[0].Jumps() {
		power = e.Checked(e.Not(e.Eq(args[0], tape.Value{})), power, lower.FaultOf(t, lower.NonZeroDivisor))
	}
	if !e.lowerer.IsWhole(t.Args()[1]) {
		power = e.Checked(e.positive(args[0], false), power, lower.FaultOf(t, lower.PositiveBase))
	}
	return power
}

func (e *evaluator) gauss(z tape.Value) tape.Value {
	return e.Exp(e.Add(e.Mul(z, z).Times(symbolic.Frac(-1, 2)), e.Float(-math.Log(2*math.Pi)/2)))
}

func familyOf(t *model.Term) (*distribution.Family, []*model.Term) {
	name, args := t.Density()
	return &distribution.Families[distribution.Lookup(name)], args
}

func (e *evaluator) density(t *model.Term, args []tape.Value) tape.Value {
	e.lowerer.CheckWholes(t)
	family, _ := familyOf(t)
	law := family.Law(len(args) - 1)
	body, inside := e.formula(law.Body, args), tape.Int(1)
	for i, end := range []*distribution.End{law.Low, law.High} {
		if end == nil {
			continue
		}
		distance := e.Sub(args[0], e.formula(end.At, args)).Times(symbolic.Int(int64(1 - 2*i)))
		if inside = e.And(inside, e.positive(distance, false)); end.Exponent != nil {
			body = e.Mul(body, e.Pow(distance, e.formula(end.Exponent, args)))
		}
	}
	return e.ruled(t, law, args, e.Select(inside, e.ByLogarithm(body), tape.Value{}))
}

// ruled returns v, which fails where the parameters of a density are not valid.
func (e *evaluator) ruled(t *model.Term, law distribution.Law, args []tape.Value, v tape.Value) tape.Value {
	for _, rule := range law.Rules {
		if valid := e.positive(e.formula(rule.Slack, args), rule.Strict); !valid.Is(1) {
			v = e.Checked(valid, v, lower.FaultOf(t, rule.Text))
		}
	}
	return v
}

// formula returns one of a distribution, given its value and its parameters.
func (e *evaluator) formula(f *distribution.Expr, given []tape.Value) tape.Value {
	args := make([]tape.Value, len(f.Args))
	for i, arg := range f.Args {
		args[i] = e.formula(arg, given)
	}
	switch f.Op {
	case distribution.Number:
		return tape.Number(f.Number)
	case distribution.Argument:
		return given[f.Index]
	case distribution.Sum:
		return e.Add(args...)
	case distribution.Product:
		return reduce(args, 1, e.Mul)
	case distribution.Power:
		return e.Pow(args[0], args[1])
	case distribution.Exp:
		return e.Exp(args[0])
	case distribution.Log:
		return e.Log(args[0])
	case distribution.Gamma:
		return e.Gamma(args[0])
	case distribution.Gauss:
		return e.gauss(args[0])
	case distribution.Complement:
		return e.Sub(tape.Int(1), args[0])
	}
	return e.Select(e.Lt(args[0], args[1]), args[2], args[3])
}
