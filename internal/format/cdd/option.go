package cdd

import (
	"strings"

	"github.com/xsdd-go/xsdd/internal/format/words"
)

// options are those that say which polyhedron the matrix stands for. The others only steer cdd or lrs.
type options struct {
	representation words.Word
	nonnegative    words.Word
	hull           bool         // the old name of V-representation
	linearities    []words.Word // numbers of rows
}

var (
	linearityWords = []string{"linearity", "equality", "partial_enum", "partial_enumeration"}
	// transformations ask for another polyhedron than the one that the file states.
	transformations = []string{"project", "projection", "preprojection", "eliminate", "extract", "voronoi"}
)

// preamble reads up to begin. Words that are no options are the name, or prose.
func (r *reader) preamble() error {
	for more := true; more; more = r.NextLine() {
		for w, leads := r.word(), true; w.Text != ""; w, leads = r.word(), false {
			if w.Is("begin") && (leads && r.peek().Text == "" || r.atSize()) {
				r.begin = w
				return nil
			}
			if err := r.option(w, leads); err != nil {
				return err
			}
		}
	}
	return r.Next().Pos.Errorf("the file ends without the line begin, which opens the matrix")
}

// trailer reads what follows end.
func (r *reader) trailer() error {
	for more := true; more; more = r.NextLine() {
		for w, leads := r.word(), true; w.Text != ""; w, leads = r.word(), false {
			if err := r.lateOption(w, leads); err != nil {
				return err
			}
		}
	}
	return nil
}

// lateOption is option for a word after end.
func (r *reader) lateOption(w words.Word, leads bool) error {
	switch {
	case w.Is("begin") && r.atSize():
		return w.Pos.Errorf("this is a second matrix; a file holds one polyhedron")
	case w.Is(transformations...) && leads:
		return transforms(w)
	case w.Is("nonnegative"), (w.Is(byPoints) || w.Is("hull") && leads) && !r.statesPoints():
		return w.Pos.Errorf("%v changes what the matrix means, so it must come before begin", w)
	}
	return r.option(w, leads)
}

func (o *options) statesPoints() bool {
	return o.representation.Is(byPoints) || o.representation.Text == "" && o.hull
}

// option reads the option that w starts, if any. Leads says that w is the first word of its line.
func (r *reader) option(w words.Word, leads bool) error {
	next := r.peek()
	alone := leads && next.Text == ""
	switch {
	case w.Is(byInequalities, byPoints):
		if r.representation.Text != "" && !w.Is(r.representation.Text) {
			return w.Pos.Errorf("the file is already stated to be a %v, at %v", r.representation, r.representation.Pos)
		}
		r.representation = w
	case w.Is(linearityWords...) && (alone || next.IsNumeric()):
		return r.linearity()
	case w.Is("nonnegative") && !alone:
		return w.Pos.Errorf("the option nonnegative needs a line of its own; if this is a comment, start the line with *")
	case w.Is("nonnegative"):
		r.nonnegative = w
	case w.Is("hull") && alone:
		r.hull = true
	case w.Is(transformations...) && leads && next.IsNumeric():
		return transforms(w)
	case leads:
		return misspelt(w, next)
	}
	return nil
}

func transforms(w words.Word) error {
	return w.Pos.Errorf("the option %v asks for another polyhedron, and is not supported; remove it, or give what lrs or cdd makes of this file", w)
}

// misspelt refuses a line that looks meant for an option, since to take it for a name would change the result.
func misspelt(first, next words.Word) error {
	var meant string
	switch {
	case next.IsNumeric():
		meant = first.Resembles(linearityWords...)
	case next.Is("representation") && first.Is("H", "V"):
		meant = strings.ToUpper(first.Text) + "-representation"
	case next.Text != "":
	case first.Is("V-rep"):
		meant = byPoints
	default:
		meant = first.Resembles(byInequalities, byPoints, "nonnegative")
	}
	if meant == "" {
		return nil
	}
	return first.Pos.Errorf("%v is not an option; did you mean %s?", first, meant)
}

// linearity reads a count, and that many numbers of rows.
func (r *reader) linearity() error {
	count := r.nextWord()
	n, err := count.Count("rows")
	if err != nil {
		return err
	}
	listed := 0
	for ; r.peek().IsNumeric() || listed < n && (&reader{Scanner: r.Scanner}).nextWord().IsNumeric(); listed++ {
		r.linearities = append(r.linearities, r.nextWord())
	}
	if listed != n {
		return count.Pos.Errorf("this counts the rows that follow as %v, but they are %d", count, listed)
	}
	return nil
}

func (r *reader) markLinearities() error {
	for _, w := range r.linearities {
		i, err := w.Integer("the number of a row")
		if err != nil {
			return err
		}
		if i < 1 || i > len(r.rows) {
			return w.Pos.Errorf("there is no row %v: they are numbered from 1, and the matrix has %d", w, len(r.rows))
		}
		r.rows[i-1].linear = true
	}
	return nil
}
