package convert

import (
	"bytes"
	"context"
	"encoding/json"
	"fmt"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/xsdd-go/xsdd/internal/base/limits"
	"github.com/xsdd-go/xsdd/internal/base/source"
	"github.com/xsdd-go/xsdd/internal/base/work"
	"github.com/xsdd-go/xsdd/internal/ir/lower"
	"github.com/xsdd-go/xsdd/model"
)

// Density returns m as the density JSON of pywmi. The format has neither
// definitions nor sharing, so both are unfolded where they are used.
func Density(m *model.Model) ([]byte, error) { return density(m, func(d domain) any { return d }) }

// Wmpy is Density with the domain as wmpy needs it.
func Wmpy(m *model.Model) ([]byte, error) { return density(m, domain.triples) }

func density(m *model.Model, shape func(domain) any) ([]byte, error) {
	if err := checkDensity(m); err != nil {
		return nil, err
	}
	domain, err := json.Marshal(shape(domainOf(m)))
	if err != nil {
		return nil, err
	}
	support, weight := model.And(m.Support()...), m.Weight()
	if len(m.Support()) == 1 {
		support = m.Support()[0]
	}
	if weight == nil {
		weight = model.Int(1)
	}
	u := unfolder{model: m, written: map[*model.Term]*expression{}}
	u.text("{\n  \"domain\": " + string(domain) + ",\n  \"formula\": ")
	u.term(support)
	u.text(",\n  \"weights\": ")
	u.term(weight)
	u.text(",\n  \"queries\": [")
	for i, q := range m.Queries() {
		if i > 0 {
			u.text(", ")
		}
		u.term(q.Term)
	}
	u.text("]\n}\n")
	return u.bytes()
}

// checkDensity refuses the names and queries for which the format has no place.
func checkDensity(m *model.Model) error {
	if err := m.Err(); err != nil {
		return err
	}
	const cannot = "density JSON cannot express "
	if populations := m.Populations(); len(populations) > 0 {
		return refuse(populations[0].Pos, cannot+"a population")
	}
	endsName := func(r rune) bool { return r == '(' || r == ')' || unicode.IsSpace(r) || unicode.IsControl(r) }
	for _, v := range m.Vars() {
		if v.Sort == model.Integer {
			return refuse(v.Pos, cannot+"an integer variable")
		}
		if v.Name == "" || !utf8.ValidString(v.Name) || strings.ContainsFunc(v.Name, endsName) {
			return refuse(v.Pos, cannot+"the name %q: a name is one word, without parentheses", source.Shorten(v.Name))
		}
	}
	for _, q := range m.Queries() {
		switch {
		case q.Term.Sort() == model.Real:
			return refuse(q.Pos, cannot+"an expectation")
		case q.Given != nil:
			return refuse(q.Pos, cannot+"the :given of a query")
		case q.Name != "":
			return refuse(q.Pos, cannot+"the name of a query")
		}
	}
	return nil
}

// specialEqualities warns of the first definition and the first point mass of m.
func specialEqualities(ctx context.Context, m *model.Model) (warnings []error) {
	const elsewhere = "but has volume 0 in pywmi, and in wmpy unless %[1]s is left out of the domain of integration"
	_ = work.Run(ctx, 1, func(job *work.Job) { // it fails only on a model that cannot be solved, or with the context
		definitions, masses := lower.New(job, m).Equations()
		if len(definitions) > 0 {
			warnings = append(warnings, refuse(definitions[0].Pos, "an equality defines %s here, "+elsewhere, source.Shorten(definitions[0].Name)))
		}
		if len(masses) > 0 {
			warnings = append(warnings, refuse(masses[0].Pos, "an equality gives %s a point mass here, "+elsewhere, source.Shorten(masses[0].Name)))
		}
	})
	return warnings
}

// unfolder collects the pieces of a JSON file, and the first error.
type unfolder struct {
	model   *model.Model
	written map[*model.Term]*expression
	pieces  []*expression
	err     error
}

func (u *unfolder) text(s string) { u.pieces = append(u.pieces, word(s)) }

// term adds root as a string.
func (u *unfolder) term(root *model.Term) {
	if u.err != nil {
		return
	}
	u.err = postorder(root, func(t *model.Term) bool { return u.written[t] != nil }, func(t *model.Term) (err error) {
		u.written[t], err = u.spell(t)
		return err
	})
	u.pieces = append(u.pieces, word(`"`), u.written[root], word(`"`))
}

// spell returns the text of a term whose arguments are written, escaped for a JSON string.
func (u *unfolder) spell(t *model.Term) (*expression, error) {
	switch t.Op() {
	case model.OpNumber:
		if text, ok := decimal(t.Number().Big()); ok {
			return word("(const real " + text + ")"), nil
		}
		above, below, err := fraction(t.Number().Big())
		// The other readers know neither a fraction nor a quotient, but they raise a constant exactly.
		inverse := apply("^", word("(const real "+below+".0)"), word("(const real -1.0)"))
		return apply("*", word("(const real "+above+".0)"), inverse), err
	case model.OpVar:
		quoted, err := json.Marshal(u.model.Vars()[t.Var()].Name)
		if err != nil {
			return nil, err
		}
		return word("(var " + typeName(t.Sort()) + " " + string(quoted[1:len(quoted)-1]) + ")"), nil
	default:
	}
	op, err := spell(t)
	if err != nil {
		return nil, err
	}
	if op.density == nil {
		return nil, fmt.Errorf("density JSON cannot express %s", strings.Replace(op.smtlib, power, "a quotient, a root or such a power", 1))
	}
	args := make([]*expression, len(t.Args()))
	for i, a := range t.Args() {
		args[i] = u.written[a]
	}
	return op.density(args...), nil
}

func (u *unfolder) bytes() ([]byte, error) {
	if u.err != nil {
		return nil, u.err
	}
	size := 0
	for _, piece := range u.pieces {
		switch size += piece.size; {
		case size > limits.FileBytes:
			return nil, fmt.Errorf("density JSON cannot share subterms, and unfolded the model is past the limit of %d MiB on a file; "+
				"SMT-LIB keeps them shared", limits.FileBytes>>20)
		case piece.depth >= limits.Nesting:
			return nil, fmt.Errorf("as density JSON, the model is past the limit of %d on nesting", limits.Nesting)
		}
	}
	out := bytes.NewBuffer(make([]byte, 0, size))
	for _, piece := range u.pieces {
		piece.writeTo(out)
	}
	return out.Bytes(), nil
}
