package words

import (
	"errors"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/xsdd-go/xsdd/internal/base/limits"
	"github.com/xsdd-go/xsdd/internal/base/source"
	"github.com/xsdd-go/xsdd/internal/format/smtlib"
	"github.com/xsdd-go/xsdd/model"
	"github.com/xsdd-go/xsdd/symbolic"
)

// Word is a run of characters that are not white space.
type Word struct {
	Text string // with plain minus signs
	Pos  source.Pos
}

// String describes the word in a message.
func (w Word) String() string {
	if w.Text == "" {
		return "the end of the line"
	}
	return source.Shorten(w.Text)
}

// Is reports whether w is one of some keywords, in any case.
func (w Word) Is(keywords ...string) bool {
	return slices.ContainsFunc(keywords, func(k string) bool { return strings.EqualFold(w.Text, k) })
}

// Resembles returns the keyword of which w seems a misspelling, or "".
func (w Word) Resembles(keywords ...string) string {
	return source.Nearest(w.Text, slices.Values(keywords))
}

// IsNumeric reports whether w starts as a number does, so that it is meant for one.
func (w Word) IsNumeric() bool {
	rest := strings.TrimLeft(w.Text, "+-.")
	return rest != "" && '0' <= rest[0] && rest[0] <= '9'
}

// Unexpected explains why w cannot stand where want should.
func (w Word) Unexpected(want string) error {
	if err := smtlib.MisspeltNumber(w.Text); err != nil {
		return w.Pos.Errorf("%w", err)
	}
	return w.Pos.Errorf("expected %s, but found %v", want, w)
}

// Number returns the exact value of an integer, a decimal or a fraction. Messages call it want.
func (w Word) Number(want string) (symbolic.Rat, error) {
	value, err := smtlib.ParseNumber(w.Text)
	if errors.Is(err, smtlib.ErrNotNumber) {
		return value, w.Unexpected(want)
	}
	if err == nil {
		err = model.Number(value).Err()
	}
	if err != nil {
		return value, w.Pos.Errorf("%w", err)
	}
	return value, nil
}

// Integer returns the value of digits with an optional sign, or ±math.MaxInt if they are past that.
func (w Word) Integer(want string) (int, error) {
	n, err := strconv.Atoi(w.Text)
	if err != nil && !errors.Is(err, strconv.ErrRange) {
		return 0, w.Unexpected(want)
	}
	return max(n, -math.MaxInt), nil
}

// Count is Integer for a number of things.
func (w Word) Count(things string) (int, error) {
	want := "the number of " + things + " in digits"
	n, err := w.Integer(want)
	if n < 0 {
		return 0, w.Unexpected(want)
	}
	return n, err
}

// Declare declares x1 … xn in m, where w is the number in a header that asks for them.
func (w Word) Declare(m *model.Model, n int, sort model.Sort) ([]*model.Term, error) {
	if n > limits.Variables {
		return nil, w.Pos.Errorf("this is past the limit of %d variables", limits.Variables)
	}
	vars := make([]*model.Term, n)
	for i := range vars {
		vars[i] = m.Declare("x"+strconv.Itoa(i+1), sort, w.Pos)
	}
	return vars, nil
}
