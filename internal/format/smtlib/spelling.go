package smtlib

import (
	"fmt"
	"iter"
	"maps"
	"slices"
	"strings"

	"github.com/xsdd-go/xsdd/internal/base/source"
	"github.com/xsdd-go/xsdd/model"
)

// VariableNames lists the names of m's variables.
func VariableNames(m *model.Model) iter.Seq[string] {
	return func(yield func(string) bool) {
		for _, v := range m.Vars() {
			if !yield(v.Name) {
				return
			}
		}
	}
}

// MisspeltNumber returns an error that names the cause if text is a number but
// for a decimal comma or a separator of thousands. Otherwise it returns nil.
func MisspeltNumber(text string) error {
	bare := strings.NewReplacer(",", "", "'", "", "’", "", "_", "").Replace(strings.Join(strings.Fields(text), ""))
	if _, err := ParseNumber(bare); err != nil || bare == text {
		return nil
	}
	switch shown := source.Shorten(text); {
	case strings.HasSuffix(text, ","):
		return fmt.Errorf("%s ends in a comma; only spaces separate arguments", shown)
	case strings.Contains(text, ","):
		return fmt.Errorf("%s has a decimal comma or a separator of thousands; write a decimal point and no separators", shown)
	default:
		return fmt.Errorf("%s has a separator of thousands; write the digits without it", shown)
	}
}

// undeclared explains why a token names no term.
func (r *reader) undeclared(tok token) error {
	if err := MisspeltNumber(tok.text); err != nil && tok.kind == word {
		return r.errorf(tok, "%w", err)
	}
	if err := r.recursion(tok); err != nil {
		return err
	}
	hint := source.Suggest(tok.text, VariableNames(r.model), maps.Keys(r.bound), slices.Values(r.defined),
		slices.Values(append(r.memberNames(), "true", "false")))
	return r.errorf(tok, "%v is not declared%s", tok, hint)
}
