package cdd

import (
	"strings"

	"github.com/xsdd-go/xsdd/internal/base/source"
	"github.com/xsdd-go/xsdd/internal/format/words"
	"github.com/xsdd-go/xsdd/model"
	"github.com/xsdd-go/xsdd/symbolic"
)

type matrix struct {
	begin   words.Word
	claim   words.Word // the stated number of rows
	claimed int        // its value, or unknown
	columns int
	rows    []row
}

// unknown is the number of rows where lrs, which prints them as it finds them, has written stars.
const unknown = -1

type row struct {
	entries []symbolic.Rat
	pos     source.Pos
	linear  bool // the option linearity lists it
}

// rowCount is nextWord, but for stars before a number, which are no comment.
func (r *reader) rowCount() words.Word {
	for {
		ahead := r.Scanner
		if w := ahead.Next(); isStars(w) && ahead.Next().IsNumeric() {
			return r.Next()
		}
		if w := r.word(); w.Text != "" || !r.NextLine() {
			return w
		}
	}
}

func isStars(w words.Word) bool { return len(w.Text) > 1 && strings.Trim(w.Text, "*") == "" }

// atSize reports whether the numbers of rows and of columns come next.
func (r *reader) atSize() bool {
	ahead := reader{Scanner: r.Scanner}
	rows := ahead.rowCount()
	return (rows.IsNumeric() || isStars(rows)) && ahead.nextWord().IsNumeric()
}

// size reads "ROWS COLUMNS TYPE", and declares the variables. The type restricts nothing, as in lrs.
func (r *reader) size() (err error) {
	if r.claim = r.rowCount(); isStars(r.claim) {
		r.claimed = unknown
	} else if r.claimed, err = r.claim.Count("rows"); err != nil {
		return err
	}
	columns := r.nextWord()
	if r.columns, err = columns.Count("columns"); err != nil {
		return err
	}
	if r.columns < 2 {
		return columns.Pos.Errorf("the matrix needs at least 2 columns: one more than the dimension")
	}
	if kind := r.nextWord(); !kind.Is("integer", "rational", "real") {
		return kind.Unexpected("integer, rational or real")
	}
	r.vars, err = columns.Declare(r.model, r.columns-1, model.Real)
	return err
}

// entries reads the numbers up to end. Line ends mean nothing, but help to say where a number is missing.
func (r *reader) entries() error {
	var open row
	var odd error // about the first line that is not one row
	for more := true; more; more = r.NextLine() {
		first, found := r.word(), 0
		if strings.HasPrefix(first.Text, "V#") || strings.HasPrefix(first.Text, "F#") { // from lrs's printcobasis
			continue
		}
		for w := first; w.Text != ""; w, found = r.word(), found+1 {
			if w.Is("end") {
				return r.checkSize(open, odd)
			}
			value, err := w.Number("a number or end")
			if err != nil {
				return err
			}
			if open.entries == nil {
				open = row{entries: make([]symbolic.Rat, 0, r.columns), pos: w.Pos}
			}
			if open.entries = append(open.entries, value); len(open.entries) == r.columns {
				r.rows, open = append(r.rows, open), row{}
			}
		}
		if odd == nil && found != 0 && found != r.columns {
			odd = first.Pos.Errorf("the numbers do not fill the matrix, whose rows have %d each; this is the first line with another count, %d", r.columns, found)
		}
	}
	return r.begin.Pos.Errorf("this begin has no end; the file may be cut short")
}

// checkSize compares the matrix with its stated size. Open holds the numbers after the last full row.
func (r *reader) checkSize(open row, odd error) error {
	switch fits := r.claimed == unknown || r.claimed == len(r.rows); {
	case fits && open.entries == nil:
		return nil
	case open.entries == nil:
		return r.claim.Pos.Errorf("the number of rows is stated as %v, but the numbers make %d rows of %d", r.claim, len(r.rows), r.columns)
	case odd != nil:
		return odd
	}
	return open.pos.Errorf("this row has %d of its %d numbers", len(open.entries), r.columns)
}
