// Package density reads the density JSON of pywmi, wmpy and wmibench: a domain,
// and a formula, weights and queries that are strings in prefix notation.
package density

import (
	"strings"

	"github.com/xsdd-go/xsdd/internal/source"
	"github.com/xsdd-go/xsdd/model"
)

// Recognize reports whether file starts as a JSON object does.
func Recognize(file *source.File) bool {
	return strings.HasPrefix(strings.TrimSpace(file.Text), "{")
}

// Read reads a density. The bounds in its domain become part of the support.
func Read(file *source.File) (*model.Model, error) {
	root, err := parseJSON(file)
	if err != nil {
		return nil, err
	}
	members := root.members()
	for _, key := range []string{"domain", "formula"} {
		if members[key].isNull() {
			return nil, root.pos().Errorf("a density needs the key %q", key)
		}
	}
	m := model.New()
	if err := declareDomain(m, members["domain"]); err != nil {
		return nil, err
	}
	support, err := readTerm(m, members["formula"], model.Bool)
	if err != nil {
		return nil, err
	}
	m.Assert(support)
	if v := members["weights"]; !v.isNull() {
		weight, err := readTerm(m, v, model.Real)
		if err != nil {
			return nil, err
		}
		m.SetWeight(weight)
	}
	if err := ask(m, members["queries"]); err != nil {
		return nil, err
	}
	return m, m.Err()
}

func ask(m *model.Model, queries value) error {
	if queries.kind != list && !queries.isNull() {
		return queries.pos().Errorf("the queries must be a list")
	}
	for _, v := range queries.items {
		t, err := readTerm(m, v, model.Bool)
		if err != nil {
			return err
		}
		m.Ask(model.Query{Term: t, Pos: v.pos()})
	}
	return nil
}

// ReadDomain reads the domain.json of a pywmi folder, as a model whose support is the bounds.
func ReadDomain(file *source.File) (*model.Model, error) {
	root, err := parseJSON(file)
	if err != nil {
		return nil, err
	}
	m := model.New()
	if err := declareDomain(m, root); err != nil {
		return nil, err
	}
	return m, nil
}
