package smtlib

import (
	"github.com/xsdd-go/xsdd/internal/base/source"
	"github.com/xsdd-go/xsdd/model"
)

// cardinality is a constraint of z3 on how many of its arguments hold.
type cardinality struct {
	atMost, atLeast bool
	weighted        bool // the bound is followed by a coefficient for each argument
}

var cardinalities = map[string]cardinality{
	"at-most":  {atMost: true},
	"at-least": {atLeast: true},
	"pble":     {atMost: true, weighted: true},
	"pbge":     {atLeast: true, weighted: true},
	"pbeq":     {atMost: true, atLeast: true, weighted: true},
}

// indexed reads the rest of an operator such as (_ at-most 1), after its parenthesis.
func (r *reader) indexed() (string, *Operator, error) {
	r.next()
	name := r.next()
	c, found := cardinalities[name.text]
	if !found {
		return "", nil, r.unexpected(name, "at-most, at-least, pble, pbge or pbeq")
	}
	var indices []*model.Term
	for len(indices) == 0 || c.weighted && r.peek().kind != closing {
		tok := r.next()
		value, err := ParseNumber(tok.text)
		if err != nil {
			return "", nil, r.errorf(tok, "%w", err)
		}
		indices = append(indices, model.Number(value))
	}
	op := &Operator{0, many, model.Bool, func(_ source.Pos, args []*model.Term) *model.Term {
		return c.term(indices[0], indices[1:], args)
	}}
	if c.weighted {
		op.least, op.most = len(indices)-1, len(indices)-1
	}
	return name.text, op, r.expect(closing, "the ) of "+name.text)
}

func (c cardinality) term(bound *model.Term, coefficients, args []*model.Term) *model.Term {
	addends := make([]*model.Term, len(args))
	for i, a := range args {
		coefficient := model.Int(1)
		if c.weighted {
			coefficient = coefficients[i]
		}
		addends[i] = model.Ite(a, coefficient, model.Int(0))
	}
	sum := model.Add(addends...)
	var sides []*model.Term
	if c.atMost {
		sides = append(sides, model.Le(sum, bound))
	}
	if c.atLeast {
		sides = append(sides, model.Ge(sum, bound))
	}
	return conjunction(sides)
}
