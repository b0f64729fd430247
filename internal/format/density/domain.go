package density

import (
	"cmp"
	"strings"

	"github.com/xsdd-go/xsdd/internal/base/source"
	"github.com/xsdd-go/xsdd/internal/format/smtlib"
	"github.com/xsdd-go/xsdd/model"
)

// declareDomain reads either form of a domain: a list of [name, type, bounds],
// or an object with variables, var_types and var_domains. Either may be wrapped in a string.
func declareDomain(m *model.Model, domain value) error {
	domain, err := domain.embedded()
	if err != nil {
		return err
	}
	if err := checkKeys(domain, "variables", "var_types", "var_domains"); err != nil {
		return err
	}
	if domain.kind == list {
		return declareList(m, domain.items)
	}
	members := domain.members()
	if members["variables"].kind != list {
		return domain.pos().Errorf(`a domain must be a list, or an object with a list of "variables"`)
	}
	types, bounds := members["var_types"].members(), members["var_domains"].members()
	for _, name := range members["variables"].items {
		if err := declare(m, name, types[name.text], bounds[name.text]); err != nil {
			return err
		}
	}
	return checkBounded(m, members["var_domains"])
}

// checkBounded refuses bounds that belong to no variable.
func checkBounded(m *model.Model, bounds value) error {
	if bounds.kind != object && !bounds.isNull() {
		return bounds.pos().Errorf("var_domains must be an object that maps names to bounds")
	}
	for i := 0; i < len(bounds.items); i += 2 {
		if name := bounds.items[i]; m.Lookup(name.text) == nil {
			return name.pos().Errorf("%s has bounds, but is not among the variables%s",
				source.Shorten(name.text), source.Suggest(name.text, smtlib.VariableNames(m)))
		}
	}
	return nil
}

func declareList(m *model.Model, entries []value) error {
	for _, entry := range entries {
		var parts [3]value
		if entry.kind != list || len(entry.items) < 2 || len(entry.items) > len(parts) {
			return entry.pos().Errorf("expected a variable, as [name, type, bounds]")
		}
		copy(parts[:], entry.items)
		if err := declare(m, parts[0], parts[1], parts[2]); err != nil {
			return err
		}
	}
	return nil
}

func declare(m *model.Model, name, typeName, bounds value) error {
	if name.kind != text {
		return name.pos().Errorf("the name of a variable must be a string")
	}
	if typeName.kind == absent {
		return name.pos().Errorf("%s has no type in the domain", source.Shorten(name.text))
	}
	sort, err := sortNamed(typeName.text, typeName.pos())
	if err != nil {
		return err
	}
	v := m.Declare(name.text, sort, name.pos())
	switch {
	case v.Err() != nil:
		return name.pos().Errorf("%w", v.Err())
	case sort == model.Bool || bounds.isNull():
		return nil
	case bounds.kind == list && len(bounds.items) > 2:
		return bounds.pos().Errorf("expected two bounds, as [lower, upper]; a decimal comma must be a point")
	case bounds.kind != list || len(bounds.items) != 2:
		return bounds.pos().Errorf("expected bounds, as [lower, upper]")
	}
	if err := bound(m, v, model.Ge, bounds.items[0], "-Infinity"); err != nil {
		return err
	}
	return bound(m, v, model.Le, bounds.items[1], "Infinity")
}

// bound asserts that v stands in relation to limit, unless that is null or is spelled open.
func bound(m *model.Model, v *model.Term, relation func(a, b *model.Term) *model.Term, limit value, open string) error {
	if limit.isNull() || strings.Map(source.Plain, limit.text) == open {
		return nil
	}
	t, err := number(limit.text, limit.pos())
	if err == nil {
		m.Assert(relation(v, t))
	}
	return err
}

func number(text string, pos source.Pos) (*model.Term, error) {
	text = strings.Map(source.Plain, text)
	r, err := smtlib.ParseNumber(text)
	t := model.Number(r)
	if err == nil {
		err = t.Err()
	}
	if err != nil {
		return nil, pos.Errorf("%w", cmp.Or(smtlib.MisspeltNumber(text), err))
	}
	return t, nil
}

func sortNamed(name string, pos source.Pos) (model.Sort, error) {
	switch strings.ToLower(name) {
	case "real":
		return model.Real, nil
	case "bool":
		return model.Bool, nil
	case "int":
		return 0, pos.Errorf("Int variables are not supported; only real and bool ones are")
	}
	return 0, pos.Errorf("expected the type real or bool")
}
