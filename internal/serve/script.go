package serve

import (
	"encoding/hex"
	"fmt"
	"strconv"
	"strings"

	"github.com/xsdd-go/xsdd"
	"github.com/xsdd-go/xsdd/internal/base/source"
	"github.com/xsdd-go/xsdd/internal/base/work"
	"github.com/xsdd-go/xsdd/internal/format/smtlib"
	"github.com/xsdd-go/xsdd/model"
)

// script turns rows into terms. A row is an operator of SMT-LIB and the numbers of earlier rows, as in
// "max 3 7", or else one of leaves or statements. Names and texts are in hexadecimal, and so are never syntax.
// The rows of a question are numbered on from those of its model.
type script struct {
	model     *model.Model
	inherited []*model.Term
	own       []*model.Term // nil for a statement that makes no term
	factors   []*model.Term // of the weight
}

type rowReader func(s *script, operands []string) *model.Term

var leaves = map[string]rowReader{
	"true":  func(*script, []string) *model.Term { return model.True() },
	"false": func(*script, []string) *model.Term { return model.False() },
	"number": func(_ *script, operands []string) *model.Term {
		n, err := smtlib.ParseNumber(operands[0])
		work.Abandon(err)
		return model.Number(n)
	},
	"name": func(s *script, operands []string) *model.Term { return s.model.Lookup(text(operands[0])) },
	"text": func(s *script, operands []string) *model.Term {
		t, err := xsdd.ParseTerm(s.model, "term", text(operands[0]))
		work.Abandon(err)
		return t
	},
}

// statements change the model, so no question has them.
var statements = map[string]rowReader{
	"real":    func(s *script, operands []string) *model.Term { return s.model.Real(text(operands[0])) },
	"integer": func(s *script, operands []string) *model.Term { return s.model.Integer(text(operands[0])) },
	"boolean": func(s *script, operands []string) *model.Term { return s.model.Bool(text(operands[0])) },
	"define": func(s *script, operands []string) *model.Term {
		s.model.Define(model.Function{Name: text(operands[0]), Body: s.operand(operands[1])})
		return nil
	},
	"require": func(s *script, operands []string) *model.Term {
		s.model.Assert(s.operand(operands[0]))
		return nil
	},
	"weight": func(s *script, operands []string) *model.Term {
		s.factors = append(s.factors, s.operand(operands[0]))
		return nil
	},
}

// read adds the rows of a call, which may hold the given statements. It abandons the call at a faulty one.
func (s *script) read(c *call, statements map[string]rowReader) {
	for _, row := range c.Rows {
		work.Abandon(c.ctx.Err())
		words := strings.Split(row, " ")
		var t *model.Term
		if read := leaves[words[0]]; read != nil {
			t = read(s, words[1:])
		} else if read := statements[words[0]]; read != nil {
			t = read(s, words[1:])
		} else {
			t = s.apply(words[0], words[1:], c.Labels[len(s.inherited)+len(s.own)])
		}
		s.own = append(s.own, t)
	}
}

func (s *script) apply(name string, operands []string, label string) *model.Term {
	op, err := smtlib.LookupOperator(name)
	work.Abandon(err)
	args := make([]*model.Term, len(operands))
	for i, operand := range operands {
		args[i] = s.operand(operand)
	}
	var pos source.Pos
	if label != "" {
		pos = source.Label(label)
	}
	t, err := op.Apply(name, pos, args)
	work.Abandon(err)
	return t
}

func (s *script) operand(word string) *model.Term {
	row, err := strconv.Atoi(word)
	work.Abandon(garbled(err))
	return s.term(row)
}

func (s *script) term(row int) *model.Term {
	if row < len(s.inherited) {
		return s.inherited[row]
	}
	return s.own[row-len(s.inherited)]
}

func text(word string) string {
	decoded, err := hex.DecodeString(word)
	work.Abandon(garbled(err))
	return string(decoded)
}

// garbled marks an error, if there is one, as the fault of the parent and not of its user.
func garbled(err error) error {
	if err == nil {
		return nil
	}
	return fmt.Errorf("%w: %w", xsdd.ErrFault, err)
}
