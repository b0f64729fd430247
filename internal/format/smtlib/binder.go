package smtlib

import (
	"slices"

	"github.com/xsdd-go/xsdd/internal/base/limits"
	"github.com/xsdd-go/xsdd/model"
)

// isBinder reports whether head opens a quantifier, or a product or a sum that no name hides.
func (r *reader) isBinder(head token) bool {
	return head.is("forall") || head.is("exists") ||
		(head.is("product") || head.is("sum")) && r.lookup(head.text) == nil && r.function(head.text) == nil
}

// openBinder reads the variables of a quantifier, a product or a sum, and puts them in force.
func (r *reader) openBinder(f frame) error {
	const want = "a variable, as (name sort)"
	f.kind, f.base = binderBody, int32(len(r.bindings))
	if err := r.expect(opening, "a list of variables"); err != nil {
		return err
	}
	for tok := r.next(); tok.kind != closing || len(r.bindings) == int(f.base); tok = r.next() {
		if tok.kind != opening {
			return r.unexpected(tok, want)
		}
		if len(r.ranging) >= limits.Nesting {
			return r.errorf(tok, "the nesting is past the limit of %d", limits.Nesting)
		}
		name, err := r.name()
		if err != nil {
			return err
		}
		p, err := r.readPopulation()
		if err != nil {
			return err
		}
		v := model.Bound(p.Sort)
		r.bindings, r.ranging = append(r.bindings, binding{name.text, v}), append(r.ranging, v)
		if err := r.expect(closing, "the ) of the variable"); err != nil {
			return err
		}
	}
	r.frames = append(r.frames, f)
	return r.bind(int(f.base), r.file.At(int(f.offset)))
}

// closeBinder completes the innermost frame with its body, which began at offset.
func (r *reader) closeBinder(body *model.Term, offset int) (*model.Term, int, error) {
	f := r.pop()
	pos, outer := r.file.At(int(f.offset)), len(r.ranging)-(len(r.bindings)-int(f.base))
	bind, sort := model.Forall, model.Bool
	switch f.name {
	case "product":
		bind, sort = model.Product, model.Real
	case "sum":
		bind, sort = model.Sum, model.Real
	}
	if body.Sort() != sort {
		return nil, 0, r.file.At(offset).Errorf("the body of %s must be %v, but is %s", f.name, sort, r.sortName(body.Sort()))
	}
	for _, v := range slices.Backward(r.ranging[outer:]) {
		if f.name == "exists" { // spelled out, so that the OpForall inside has the position too
			body = model.Not(bind(v, model.Not(body).At(pos)).At(pos)).At(pos)
		} else {
			body = bind(v, body).At(pos)
		}
	}
	if err := body.Err(); err != nil {
		return nil, 0, pos.Errorf("%w", err)
	}
	r.ranging = r.ranging[:outer]
	r.unbind(int(f.base))
	return body, int(f.offset), r.expect(closing, "the ) of "+f.name)
}

// ranges reports whether t holds a variable of a binder that is still open.
func (r *reader) ranges(t *model.Term) bool {
	if len(r.ranging) == 0 {
		return false
	}
	seen := map[*model.Term]bool{}
	for stack := []*model.Term{t}; len(stack) > 0; {
		t, stack = stack[len(stack)-1], stack[:len(stack)-1]
		if t.FirstOrder() && !seen[t] {
			seen[t], stack = true, append(stack, t.Args()...)
		}
	}
	return slices.ContainsFunc(r.ranging, func(v *model.Term) bool { return seen[v] })
}
