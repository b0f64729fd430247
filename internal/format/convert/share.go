package convert

import (
	"errors"
	"fmt"
	"slices"
	"strconv"

	"github.com/xsdd-go/xsdd/model"
	"github.com/xsdd-go/xsdd/symbolic"
)

const (
	// deepest is the nesting at which a subterm gets a name though it is used
	// once, for the sake of readers that recurse.
	deepest = 200

	// briefBits bounds the numbers that are repeated instead of named.
	briefBits = 128
)

// definition is a function that has been written.
type definition struct {
	name   string
	params []model.Sort
}

// scope is the body of the function or binder being written. Its subterms that hold
// a parameter or a bound variable cannot stand in a define-fun of their own, so a let names them.
type scope struct {
	function *model.Function
	written  map[*model.Term]*expression
	bindings []*expression
}

// around returns body inside the lets that it needs.
func (s scope) around(body *expression) *expression {
	for _, binding := range slices.Backward(s.bindings) {
		body = apply("let", apply("", binding), body)
	}
	return body
}

func isBrief(t *model.Term) bool { return len(t.Args()) == 0 && t.Number().BitLen() <= briefBits }

func (s *script) taken(name string) bool {
	return s.model.Lookup(name) != nil || s.model.Function(name) != nil
}

// fresh returns a name that neither the model nor the script has used.
func (s *script) fresh(stem string) string {
	for {
		s.numbered++
		if name := stem + "!" + strconv.Itoa(s.numbered); !s.taken(name) {
			return name
		}
	}
}

// countUses fills in uses, open and free.
func (s *script) countUses() error {
	roots := append(slices.Clone(s.model.Support()), s.model.Weight())
	for _, f := range s.model.Functions() {
		roots = append(roots, f.Body)
	}
	for _, q := range s.model.Queries() {
		roots = append(roots, q.Term, q.Given)
	}
	again := func(t *model.Term) bool {
		s.uses[t]++
		return t == nil || s.uses[t] > 1
	}
	for _, root := range roots {
		err := postorder(root, again, func(t *model.Term) error {
			if t.Op() == model.OpParam || slices.ContainsFunc(t.Args(), func(a *model.Term) bool { return s.open[a] }) {
				s.open[t] = true
			}
			s.noteFree(t)
			return nil
		})
		if err != nil {
			return err
		}
	}
	return nil
}

// term returns the text of root, after it has named the shared subterms.
func (s *script) term(root *model.Term) (*expression, error) {
	err := postorder(root, func(t *model.Term) bool {
		done := s.known(t) != nil
		if !done && isBinder(t) {
			s.enter(t)
		}
		return done
	}, s.visit)
	return s.known(root), err
}

// known returns the text that stands for t here, or nil if there is none yet.
func (s *script) known(t *model.Term) *expression {
	home := s.home(t)
	if home == nil {
		return s.written[t]
	}
	if e := home.written[t]; e != nil || home != &s.scope {
		return e
	}
	d, here := s.bodies[t], s.scope.function.Params
	if n := len(d.params); n > 0 && n <= len(here) && slices.Equal(d.params, here[:n]) && !isBrief(t) {
		return apply(d.name, s.params[:n]...)
	}
	return nil
}

func (s *script) visit(t *model.Term) error {
	e, err := s.spell(t)
	if err != nil {
		return err
	}
	f := s.scope.function
	getsName := f != nil && f.Body == t && (s.open[t] || len(f.Params) == 0)
	inline := getsName || isBrief(t) || s.uses[t] == 1 && e.depth < deepest
	switch home := s.home(t); {
	case inline && home != nil:
		home.written[t] = e
	case inline:
		s.written[t] = e
	case home != nil:
		name := s.fresh("t")
		home.written[t], home.bindings = word(name), append(home.bindings, apply(name, e))
	default:
		name := s.fresh("t")
		s.written[t] = word(name)
		return s.define(name, "", t.Sort(), e)
	}
	return nil
}

// spell returns the text of a term whose arguments are known.
func (s *script) spell(t *model.Term) (*expression, error) {
	switch t.Op() {
	case model.OpNumber:
		return s.number(t.Number())
	case model.OpVar:
		return s.names[t.Var()], nil
	case model.OpParam:
		if params := s.scope.function.Params; t.Var() >= len(params) || params[t.Var()] != t.Sort() {
			return nil, errors.New("the body of a function holds a parameter that the function lacks")
		}
		return s.params[t.Var()], nil
	case model.OpForall, model.OpProduct, model.OpSum:
		return s.leave(t)
	default:
	}
	args := make([]*expression, len(t.Args()))
	for i, a := range t.Args() {
		args[i] = s.known(a)
	}
	if op := t.Op(); op == model.OpIndividual || op == model.OpApply || op == model.OpBound {
		return s.member(t, args)
	}
	op, err := spell(t)
	if err != nil {
		return nil, err
	}
	if t.Op() == model.OpNormal {
		args = append(args, word("0.0"), word("1.0"))
	}
	e, err := s.builtin(op.smtlib, args...)
	if alias, hidden := s.aliases[signature{op.smtlib, len(args)}]; hidden {
		e, err = apply(alias, args...), nil
	}
	if t.Op() == model.OpFloor && err == nil {
		e = s.asReal(e)
	}
	return e, err
}

// asReal converts an Int, for the readers that insist on that.
func (s *script) asReal(e *expression) *expression {
	if s.taken("to_real") {
		return e
	}
	return apply("to_real", e)
}

// builtin applies an operator or a constant of SMT-LIB.
func (s *script) builtin(name string, args ...*expression) (*expression, error) {
	switch {
	case name == power:
		return apply(s.power, args...), nil
	case s.taken(name):
		return nil, fmt.Errorf("SMT-LIB cannot express the name %s, since the model also needs its built-in meaning", name)
	case len(args) == 0:
		return word(name), nil
	}
	return apply(name, args...), nil
}

// number writes r as the standard has it: signs and fractions are operators.
func (s *script) number(r symbolic.Rat) (*expression, error) {
	if r.Sign() < 0 {
		size, err := s.number(r.Neg())
		if err != nil {
			return nil, err
		}
		return s.builtin("-", size)
	}
	if text, ok := decimal(r.Big()); ok {
		return word(text), nil
	}
	above, below, err := fraction(r.Big())
	if err != nil {
		return nil, err
	}
	return s.builtin("/", word(above+".0"), word(below+".0"))
}
