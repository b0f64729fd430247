// Package dimacs reads formulas in DIMACS CNF, with the weights of the Model
// Counting Competition, of Cachet or of miniC2D. Variable k is the Boolean xk,
// and the model's WMI is the weighted count. Every error is a *source.Error.
package dimacs

import (
	"github.com/xsdd-go/xsdd/internal/base/source"
	"github.com/xsdd-go/xsdd/internal/format/words"
	"github.com/xsdd-go/xsdd/model"
)

// Recognize reports whether file starts with a comment of DIMACS or with a
// header. It takes a clause too, so that Read can say that the header is missing.
func Recognize(file *source.File) bool {
	s := words.Scan(file)
	for more := true; more; more = s.NextLine() {
		switch first := s.Next(); {
		case first.Is("c", "p"):
			return true
		case first.Is("h"), first.IsNumeric():
			return s.Next().IsNumeric()
		case first.Text != "" && !isComment(first):
			return false
		}
	}
	return false
}

func isComment(first words.Word) bool { return first.Text[0] == 'c' || first.Text[0] == 'C' }

// Read reads a formula and its weights.
func Read(file *source.File) (*model.Model, error) {
	r := reader{Scanner: words.Scan(file), model: model.New()}
	if err := r.header(); err != nil {
		return nil, err
	}
	// Weights and projections may precede the header, so the lines are read from the top again.
	r.Scanner = words.Scan(file)
	for more := true; more; more = r.NextLine() {
		if err := r.line(); err != nil {
			return nil, err
		}
	}
	for _, finish := range []func() error{r.checkClauses, r.checkProjection, r.setWeight} {
		if err := finish(); err != nil {
			return nil, err
		}
	}
	return r.model, r.model.Err()
}

type reader struct {
	words.Scanner
	model *model.Model
	vars  []*model.Term

	start  words.Word // the p of the header
	format words.Word // what follows it
	task   words.Word // what follows "c t", if there is such a line

	clauses
	weights
	projection
}

func (r *reader) line() error {
	switch first := r.Next(); {
	case first.Text == "", first == r.start:
		return nil
	case first.Is("c"):
		return r.comment(first)
	case isComment(first):
		return nil
	case first.Is("p"):
		return first.Pos.Errorf("this is a second header; the first is at %v", r.start.Pos)
	case first.Is("w"):
		return r.weightLine(first, wLines)
	case first.Is("vp"):
		return r.show(first)
	case first.Is("%"):
		r.closed = true
		return r.endOfLine()
	default:
		return r.clauseLine(first)
	}
}

// comment reads the comments that have a meaning, from after their c.
func (r *reader) comment(c words.Word) error {
	switch key := r.Next(); {
	case key.Is("t"):
		return r.taskLine()
	case key.Is("ind") && r.Peek().IsNumeric():
		return r.show(c)
	case key.Is("weights") && r.Peek().IsNumeric():
		return r.weightList(c)
	case !key.Is("p"):
		return nil
	}
	key := r.Next()
	switch meant := key.Resembles("weight", "show"); {
	case key.Is("weight"):
		return r.weightLine(c, competition)
	case key.Is("show"):
		return r.show(c)
	case meant != "" && r.Peek().IsNumeric():
		return key.Pos.Errorf("c p %v has no meaning; did you mean c p %s?", key, meant)
	}
	return nil
}

func (r *reader) endOfLine() error {
	if w := r.Next(); w.Text != "" {
		return w.Unexpected("the end of the line")
	}
	return nil
}

// literal returns the value of w, which is 0 or a variable's number with or without a minus sign.
func (r *reader) literal(w words.Word) (int, error) {
	n, err := w.Integer("a literal")
	if err == nil && max(n, -n) > len(r.vars) {
		return 0, w.Pos.Errorf("the literal %v is past the header's number of variables, %d", w, len(r.vars))
	}
	return n, err
}
