package dimacs

import (
	"github.com/xsdd-go/xsdd/internal/format/words"
	"github.com/xsdd-go/xsdd/model"
)

const noMaxSAT = "MaxSAT, which weighs clauses, is not supported; weighted counting has p cnf and lines c p weight LITERAL WEIGHT 0"

// header finds and reads "p cnf VARIABLES CLAUSES", and declares the variables.
func (r *reader) header() error {
	for r.start = r.Next(); r.start.Text == "" || isComment(r.start); r.start = r.Next() {
		if !r.NextLine() {
			return r.Next().Pos.Errorf("the file ends without the header p cnf VARIABLES CLAUSES")
		}
	}
	switch {
	case r.start.Is("p"):
	case r.start.Is("h"), r.start.IsNumeric() && r.hasLine("h"):
		return r.start.Pos.Errorf(noMaxSAT)
	default:
		return r.start.Unexpected("the header p cnf VARIABLES CLAUSES")
	}
	// The competition of 2020 named the task here, and shares the name wcnf with MaxSAT.
	if r.format = r.Next(); !r.format.Is("cnf", "wcnf", "pcnf", "wpcnf", "pwcnf") {
		return r.format.Unexpected("cnf")
	}
	if r.format.Is("wcnf", "pwcnf") && !r.hasLine("w") {
		return r.format.Pos.Errorf("%v with no lines w LITERAL WEIGHT is read as MaxSAT. "+noMaxSAT, r.format)
	}
	return r.counts()
}

func (r *reader) counts() error {
	variables := r.Next()
	n, err := variables.Count("variables")
	if err != nil {
		return err
	}
	r.claim = r.Next()
	if r.claimed, err = r.claim.Count("clauses"); err != nil {
		return err
	}
	if third := r.Peek(); third.IsNumeric() {
		if r.format.Is("wcnf") {
			return third.Pos.Errorf("this is the weight of a hard clause. " + noMaxSAT)
		}
		if shown, err := r.Next().Count("shown variables"); err != nil {
			return err
		} else if shown != n {
			return projected(third.Pos, shown, n)
		}
	}
	if err := r.endOfLine(); err != nil {
		return err
	}
	r.vars, err = variables.Declare(r.model, n, model.Bool)
	r.negations = make([]*model.Term, len(r.vars))
	return err
}

// hasLine reports whether a later line starts with the given word.
func (r *reader) hasLine(first string) bool {
	for ahead := r.Scanner; ahead.NextLine(); {
		if ahead.Next().Is(first) {
			return true
		}
	}
	return false
}

// taskLine reads what follows "c t". Several words that start with no task are prose.
func (r *reader) taskLine() error {
	task := r.Next()
	switch known := task.Is("mc", "wmc", "pmc", "pwmc", "wpmc"); {
	case !known && (task.Text == "" || r.Peek().Text != ""):
		return nil
	case !known:
		return task.Unexpected("the task mc, wmc, pmc or pwmc")
	case r.task != words.Word{} && !task.Is(r.task.Text):
		return task.Pos.Errorf("the task is already %v, at %v", r.task, r.task.Pos)
	}
	r.task = task
	return nil
}
