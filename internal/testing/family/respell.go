package family

import (
	"cmp"
	"fmt"
	"math/rand/v2"
	"slices"

	"github.com/xsdd-go/xsdd/model"
)

// Spelling is a change to a model that must alter no value, and its time very little.
type Spelling struct {
	Name string

	shuffle, rename, wrap bool
	term                  func(random *rand.Rand, t *model.Term, args []*model.Term) *model.Term // nil to keep
}

// Spellings returns every such change.
func Spellings() []Spelling {
	return []Spelling{
		{Name: "shuffled", shuffle: true},
		{Name: "renamed", rename: true},
		{Name: "rescaled", term: rescaled},
		{Name: "wrapped", wrap: true},
		{Name: "and-or-not", term: andOrNot},
	}
}

// Apply returns m, which has no population, in this spelling.
func (s Spelling) Apply(m *model.Model) *model.Model {
	random, out, copies := seeded(len(m.Vars())), model.New(), map[*model.Term]*model.Term{}
	vars, support := slices.Clone(m.Vars()), slices.Clone(m.Support())
	if s.shuffle {
		random.Shuffle(len(vars), func(i, j int) { vars[i], vars[j] = vars[j], vars[i] })
		random.Shuffle(len(support), func(i, j int) { support[i], support[j] = support[j], support[i] })
	}
	for _, v := range vars {
		if s.rename {
			v.Name = fmt.Sprintf("v%x", random.Uint64())
		}
		copies[v.Term] = out.Declare(v.Name, v.Sort, v.Pos)
	}
	var respell func(t *model.Term) *model.Term
	respell = func(t *model.Term) *model.Term {
		if t == nil || copies[t] != nil || len(t.Args()) == 0 {
			return cmp.Or(copies[t], t)
		}
		args := make([]*model.Term, len(t.Args()))
		for i, arg := range t.Args() {
			args[i] = respell(arg)
		}
		if s.term != nil {
			copies[t] = s.term(random, t, args)
		}
		if copies[t] == nil {
			copies[t] = t.With(args...)
		}
		return copies[t]
	}
	for i, t := range support {
		support[i] = respell(t)
	}
	if s.wrap {
		support = []*model.Term{model.And(support...)}
	}
	for _, t := range support {
		out.Assert(t)
	}
	if m.Weight() != nil {
		out.SetWeight(respell(m.Weight()))
	}
	for _, q := range m.Queries() {
		out.Ask(model.Query{Term: respell(q.Term), Given: respell(q.Given)})
	}
	return out
}

func rescaled(random *rand.Rand, t *model.Term, args []*model.Term) *model.Term {
	if t.Op() != model.OpLe && t.Op() != model.OpLt {
		return nil
	}
	factor := model.Div(model.Int(1+random.Int64N(999)), model.Int(7))
	return t.With(model.Mul(factor, args[0]), model.Mul(factor, args[1]))
}

func andOrNot(_ *rand.Rand, t *model.Term, args []*model.Term) *model.Term {
	switch t.Op() {
	case model.OpImplies:
		return model.Or(model.Not(args[0]), args[1])
	case model.OpXor, model.OpIff:
		odd := args[0]
		for _, next := range args[1:] {
			odd = model.Or(model.And(odd, model.Not(next)), model.And(model.Not(odd), next))
		}
		if t.Op() == model.OpIff {
			return model.Not(odd)
		}
		return odd
	}
	return nil
}
