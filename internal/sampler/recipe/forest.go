package recipe

import (
	"github.com/xsdd-go/xsdd/internal/sampler/tape"
	"github.com/xsdd-go/xsdd/model"
	"github.com/xsdd-go/xsdd/symbolic"
)

// What makes a sum a forest. Short of that its conditions stay apart, and can guide a search for a rare event.
const (
	minTrees  = 4
	minSplits = 3 // of a tree
)

// multiple is a term of a sum.
type multiple struct {
	*model.Term
	coef symbolic.Rat
}

// forest returns the value of a sum, if it has many decision trees.
func (e *evaluator) forest(sum *model.Term) (tape.Value, bool) {
	var trees []*tape.Tree
	var coefs []symbolic.Rat
	var rest []multiple
	for _, m := range e.multiples(sum) {
		if t := e.tree(m.Term); t != nil && t.Splits >= minSplits && !m.coef.IsZero() {
			trees, coefs = append(trees, t), append(coefs, m.coef)
		} else {
			rest = append(rest, m)
		}
	}
	if len(trees) < minTrees {
		return tape.Value{}, false
	}
	values := []tape.Value{e.Forest(trees, coefs)}
	for _, m := range rest {
		values = append(values, e.value(m.Term).Times(m.coef))
	}
	return e.Add(values...), true
}

// multiples returns the terms of a sum, with those of the sums in it that no other has opened.
func (e *evaluator) multiples(sum *model.Term) (terms []multiple) {
	for todo := []multiple{{sum, symbolic.Int(1)}}; len(todo) > 0; todo = todo[1:] {
		m := multiple{e.resolved(todo[0].Term), todo[0].coef}
		switch args := m.Args(); {
		case m.Op() == model.OpAdd && !e.opened[m.Term]:
			e.opened[m.Term] = true
			for _, arg := range args {
				todo = append(todo, multiple{arg, m.coef})
			}
		case m.Op() == model.OpMul && len(args) == 2 && args[0].Op() == model.OpNumber:
			todo = append(todo, multiple{args[1], tape.Short(m.coef.Mul(args[0].Number()))})
		case m.Op() == model.OpMul && len(args) == 2 && args[1].Op() == model.OpNumber:
			todo = append(todo, multiple{args[0], tape.Short(m.coef.Mul(args[1].Number()))})
		default:
			terms = append(terms, m)
		}
	}
	return terms
}

// asTree returns a term as a tree, or nil. A vote, which compares a tree with a number or with one like it, is a tree too.
func (e *evaluator) asTree(t *model.Term, self func(*model.Term) *tape.Tree) *tape.Tree {
	if t = e.resolved(t); t.Op() == model.OpNumber {
		return tape.Leaf(t.Number())
	} else if t.Op() != model.OpIte || t.Sort() == model.Bool {
		return nil
	}
	condition, a := t.Args()[0], self(t.Args()[1])
	if a == nil {
		return nil
	}
	b := self(t.Args()[2])
	if op := condition.Op(); b != nil && a.Splits+b.Splits == 0 && (op == model.OpLe || op == model.OpLt || op == model.OpEq) {
		if vote := tape.Zip(self(condition.Args()[0]), self(condition.Args()[1]), func(x, y symbolic.Rat) *tape.Tree {
			if order := x.Cmp(y); order < 0 && op != model.OpEq || order == 0 && op != model.OpLt {
				return a
			}
			return b
		}); vote != nil {
			return vote
		}
	}
	if b == nil {
		return nil
	}
	return e.Branch(e.value(condition), a, b)
}
