package convert

import (
	"errors"
	"fmt"
	"slices"

	"github.com/xsdd-go/xsdd/model"
)

// binder is the body of a quantifier, a product or a sum that is being written. A let
// names a shared subterm just inside the innermost binder whose variable it holds.
type binder struct {
	scope
	hidden int // the level at which its variable was bound before, or 0
}

func isBinder(t *model.Term) bool { return binderNames[t.Op()] != "" }

var binderNames = map[model.Op]string{model.OpForall: "forall", model.OpProduct: "product", model.OpSum: "sum"}

// noteFree records the bound variables that are free in t, given those of its arguments.
func (s *script) noteFree(t *model.Term) {
	var free []*model.Term
	if t.Op() == model.OpBound {
		free = append(free, t)
	}
	for _, a := range t.Args() {
		for _, v := range s.free[a] {
			if !slices.Contains(free, v) && (!isBinder(t) || v != t.Args()[0]) {
				free = append(free, v)
			}
		}
	}
	if free != nil {
		s.free[t] = free
	}
}

// home returns the scope outside which t has no meaning, or nil if it may stand anywhere.
func (s *script) home(t *model.Term) *scope {
	level := 0
	for _, v := range s.free[t] {
		level = max(level, s.levels[v])
	}
	switch {
	case level > 0:
		return &s.binders[level-1].scope
	case s.open[t]:
		return &s.scope
	}
	return nil
}

// enter gives the variable of the binder t a fresh name.
func (s *script) enter(t *model.Term) {
	v := t.Args()[0]
	s.binders = append(s.binders, &binder{scope{written: map[*model.Term]*expression{v: word(s.fresh("i"))}}, s.levels[v]})
	s.levels[v] = len(s.binders)
}

// leave returns the text of the binder t, whose body is known.
func (s *script) leave(t *model.Term) (*expression, error) {
	v, b := t.Args()[0], s.binders[len(s.binders)-1]
	variables, body := apply("", apply(b.written[v].head, word(s.sorts[v.Sort()]))), b.around(s.known(t.Args()[1]))
	s.binders, s.levels[v] = s.binders[:len(s.binders)-1], b.hidden
	if t.Op() == model.OpForall {
		return apply("forall", variables, body), nil
	}
	return s.builtin(binderNames[t.Op()], variables, body)
}

// member returns the text of an individual or of an attribute of known individuals.
func (s *script) member(t *model.Term, args []*expression) (*expression, error) {
	switch t.Op() {
	case model.OpIndividual:
		name, err := symbol(s.model.Populations()[s.model.Population(t.Sort())].Named[t.Var()])
		return word(name), err
	case model.OpApply:
		name, err := symbol(s.model.Attributes()[t.Var()].Name)
		return apply(name, args...), err
	default:
		return nil, errors.New("a variable over a population stands outside its quantifier or product")
	}
}

// populations declares the sorts, their named members and their attributes.
func (s *script) populations() error {
	for _, p := range s.model.Populations() {
		sort, err := symbol(p.Name)
		if err != nil {
			return refuse(p.Pos, "%w", err)
		}
		s.sorts[p.Sort] = sort
		fmt.Fprintf(&s.out, "(declare-sort %s 0)\n", sort)
		if p.Size >= 0 {
			fmt.Fprintf(&s.out, "(domain-size %s %d)\n", sort, p.Size)
		}
		for _, name := range p.Named {
			if err := s.declare(name, nil, p.Sort); err != nil {
				return refuse(p.Pos, "%w", err)
			}
		}
	}
	for _, a := range s.model.Attributes() {
		if err := s.declare(a.Name, a.Params, a.Sort); err != nil {
			return refuse(a.Pos, "%w", err)
		}
	}
	return nil
}
