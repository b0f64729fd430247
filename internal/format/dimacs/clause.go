package dimacs

import (
	"github.com/xsdd-go/xsdd/internal/format/words"
	"github.com/xsdd-go/xsdd/model"
)

type clauses struct {
	claim   words.Word // the header's number of clauses
	claimed int
	closed  bool // by SATLIB's %, after which a 0 is no clause

	literals  []*model.Term // of the clause that has no 0 yet
	opening   words.Word    // its first word
	negations []*model.Term // of the variables, made on first use
}

// clauseLine reads a line of literals from its first word. Only a 0 ends a clause.
func (r *reader) clauseLine(first words.Word) error {
	for w := first; w.Text != "" && !w.Is("c"); w = r.Next() {
		literal, err := r.literal(w)
		switch {
		case err != nil:
			return err
		case r.closed && literal == 0:
			continue
		case r.closed:
			return w.Pos.Errorf("a clause cannot follow the %% that ends the formula")
		case len(r.model.Support()) == r.claimed:
			return w.Pos.Errorf("this clause is past the header's number of clauses, %d", r.claimed)
		case len(r.literals) == 0:
			r.opening = w
		}
		if literal != 0 {
			r.literals = append(r.literals, r.term(literal))
			continue
		}
		r.model.Assert(model.Or(r.literals...))
		r.literals = nil
	}
	return nil
}

func (r *reader) term(literal int) *model.Term {
	if literal > 0 {
		return r.vars[literal-1]
	}
	i := -literal - 1
	if r.negations[i] == nil {
		r.negations[i] = model.Not(r.vars[i])
	}
	return r.negations[i]
}

// checkClauses refuses a formula that may have been cut short.
func (r *reader) checkClauses() error {
	if len(r.literals) > 0 {
		return r.opening.Pos.Errorf("this clause is never ended by a 0")
	}
	if found := len(r.model.Support()); found < r.claimed {
		return r.claim.Pos.Errorf("the header's number of clauses is %v, but the file has %d", r.claim, found)
	}
	return nil
}
