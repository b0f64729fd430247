package dimacs

import (
	"github.com/xsdd-go/xsdd/internal/base/source"
	"github.com/xsdd-go/xsdd/internal/format/words"
	"github.com/xsdd-go/xsdd/model"
	"github.com/xsdd-go/xsdd/symbolic"
)

// A spelling is a way to write weights. Each has its own rule for those that are left out.
type spelling string

const (
	competition spelling = "c p weight"
	wLines      spelling = "w" // the competition of 2020, and Cachet
	miniC2D     spelling = "c weights"
)

type weights struct {
	spelling    spelling
	firstWeight source.Pos
	given       map[int]weight // by literal
	negative    bool           // some negative literal is in given
}

type weight struct {
	value symbolic.Rat
	pos   source.Pos
}

// spell records the spelling of the line that starts with first.
func (r *reader) spell(first words.Word, s spelling) error {
	if r.spelling == "" {
		r.weights = weights{spelling: s, firstWeight: first.Pos, given: map[int]weight{}}
	}
	if s != r.spelling {
		return first.Pos.Errorf("the weights are written both as %q and, at %v, as %q; keep one of the two", s, r.firstWeight, r.spelling)
	}
	return nil
}

// weightLine reads a literal, its weight and an optional 0.
func (r *reader) weightLine(first words.Word, s spelling) error {
	if err := r.spell(first, s); err != nil {
		return err
	}
	w := r.Next()
	literal, err := r.literal(w)
	if err != nil {
		return err
	}
	if literal == 0 {
		return w.Unexpected("a literal")
	}
	if err := r.weigh(literal, r.Next()); err != nil {
		return err
	}
	if r.Peek().Is("0") {
		r.Next()
	}
	return r.endOfLine()
}

// weightList reads the weights of the literals 1, -1, 2, -2 and so on.
func (r *reader) weightList(first words.Word) error {
	if err := r.spell(first, miniC2D); err != nil {
		return err
	}
	for v := 1; v <= len(r.vars); v++ {
		for _, literal := range []int{v, -v} {
			if w := r.Peek(); w.Text == "" {
				return w.Pos.Errorf("c weights needs two weights for each variable, but ends before that of the literal %d", literal)
			}
			if err := r.weigh(literal, r.Next()); err != nil {
				return err
			}
		}
	}
	return r.endOfLine()
}

func (r *reader) weigh(literal int, w words.Word) error {
	value, err := w.Number("a weight")
	if err != nil {
		return err
	}
	if earlier, found := r.given[literal]; found && !earlier.value.Equal(value) {
		return w.Pos.Errorf("the literal %d has another weight at %v", literal, earlier.pos)
	}
	r.given[literal] = weight{value, w.Pos}
	r.negative = r.negative || literal < 0
	return nil
}

// setWeight gives the model the product of its variables' weights.
func (r *reader) setWeight() error {
	if r.spelling == "" {
		return nil
	}
	if r.task.Is("mc", "pmc") {
		return r.firstWeight.Errorf("the task %v, at %v, has no weights; write c t wmc, or remove them", r.task, r.task.Pos)
	}
	pair := r.literalPair
	if r.spelling == wLines && !r.negative && r.format.Is("cnf") {
		pair = r.cachetPair
	}
	var factors []*model.Term
	for i, x := range r.vars {
		high, low, err := pair(i + 1)
		if err != nil {
			return err
		}
		if !high.IsOne() || !low.IsOne() {
			factors = append(factors, model.Ite(x, model.Number(high), model.Number(low)))
		}
	}
	if len(factors) > 0 {
		r.model.SetWeight(model.Mul(factors...))
	}
	return nil
}

// literalPair returns the weights of v and of its negation, where each literal has a line of its own.
func (r *reader) literalPair(v int) (high, low symbolic.Rat, err error) {
	one := symbolic.Int(1)
	positive, hasPositive := r.given[v]
	negative, hasNegative := r.given[-v]
	switch {
	case hasPositive && hasNegative:
		return positive.value, negative.value, nil
	case hasPositive:
		low, err = r.complement(positive, -v)
		return positive.value, low, err
	case hasNegative:
		high, err = r.complement(negative, v)
		return high, negative.value, err
	}
	return one, one, nil
}

// complement returns the weight of a literal that has none, when its negation has w.
func (r *reader) complement(w weight, literal int) (symbolic.Rat, error) {
	rest := symbolic.Int(1).Sub(w.value)
	switch {
	case r.spelling != competition:
		return rest, w.pos.Errorf("the literal %d needs a weight too, since counters differ on whether it is 1 or 1 minus this", literal)
	case w.value.Sign() <= 0 || rest.Sign() <= 0:
		return rest, w.pos.Errorf("the literal %d needs a weight too, since this one is not strictly between 0 and 1", literal)
	}
	return rest, nil
}

// cachetPair is literalPair for Cachet's lines, which give the probability of v, or -1 for no weights.
func (r *reader) cachetPair(v int) (high, low symbolic.Rat, err error) {
	one := symbolic.Int(1)
	p, found := r.given[v]
	switch rest := one.Sub(p.value); {
	case !found:
		return high, low, r.firstWeight.Errorf("variable %d has no line w, and counters differ on what that means; add w %[1]d 0.5, or w %[1]d -1 for no weights", v)
	case p.value.Neg().IsOne():
		return one, one, nil
	case p.value.Sign() < 0 || rest.Sign() < 0:
		return high, low, p.pos.Errorf("the weight of a variable lies from 0 to 1, or is -1 for none; for others, weigh both of its literals")
	default:
		return p.value, rest, nil
	}
}
