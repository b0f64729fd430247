// Package cdd reads a polyhedron in the format of cdd and lrs: inequalities, as
// in an .ine file, or points, as in an .ext file. Coordinate k is the real xk, and
// the model's WMI is the volume. Every error is a *source.Error.
package cdd

import (
	"strings"

	"github.com/xsdd-go/xsdd/internal/base/source"
	"github.com/xsdd-go/xsdd/internal/format/words"
	"github.com/xsdd-go/xsdd/model"
)

const (
	byInequalities = "H-representation"
	byPoints       = "V-representation"
)

// Recognize reports whether a line of file opens a matrix. Any prose may come
// before that, so the line must also be one that no other format could hold.
func Recognize(file *source.File) bool {
	text := file.Text[source.SkipBlanks(file.Text, 0):]
	if text == "" || strings.ContainsAny(text[:1], "(;{`") {
		return false
	}
	// Where nothing can be MiniZinc, a keyword is enough, so that Read can say what is missing.
	lenient := !strings.ContainsAny(text, ":;")
	r := reader{Scanner: words.Scan(file)}
	for more := true; more; more = r.NextLine() {
		first := r.Next()
		keyword := first.Is("begin", byInequalities, byPoints)
		if first.Is(byInequalities, byPoints) {
			first = r.Next()
		}
		if keyword && lenient || first.Is("begin") && r.atSize() {
			return !inBlockComment(file.Text, r.Offset())
		}
	}
	return false
}

// inBlockComment reports whether offset lies in a /* comment */ of MiniZinc.
func inBlockComment(text string, offset int) bool {
	return strings.LastIndex(text[:offset], "/*") > strings.LastIndex(text[:offset], "*/") && strings.Contains(text[offset:], "*/")
}

// Read reads a polyhedron.
func Read(file *source.File) (*model.Model, error) {
	r := reader{Scanner: words.Scan(file), model: model.New()}
	for _, part := range []func() error{r.preamble, r.size, r.entries, r.trailer, r.markLinearities, r.assert} {
		if err := part(); err != nil {
			return nil, err
		}
	}
	return r.model, r.model.Err()
}

type reader struct {
	words.Scanner
	model *model.Model
	vars  []*model.Term

	options
	matrix
}

func (r *reader) assert() error {
	if r.statesPoints() {
		return r.assertHull()
	}
	r.assertInequalities()
	return nil
}

// word passes a word of the line and returns it. At a comment, as at the end of the line, the word is empty.
func (r *reader) word() words.Word {
	ahead := r.Scanner
	w := ahead.Next()
	if w.Text != "" && strings.ContainsAny(w.Text[:1], "*#%") {
		return words.Word{Pos: w.Pos}
	}
	r.Scanner = ahead
	return w
}

// peek returns what word would.
func (r *reader) peek() words.Word { return (&reader{Scanner: r.Scanner}).word() }

// nextWord is word over any number of lines. It is empty only at the end of the file.
func (r *reader) nextWord() words.Word {
	w := r.word()
	for w.Text == "" && r.NextLine() {
		w = r.word()
	}
	return w
}
