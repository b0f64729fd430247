// Package density reads the density JSON of pywmi, wmpy and wmibench: a domain,
// and a formula, weights and queries that are strings in prefix notation.
package density

import (
	"maps"
	"slices"
	"strings"

	"github.com/xsdd-go/xsdd/internal/base/source"
	"github.com/xsdd-go/xsdd/model"
)

// Recognize reports whether file starts as a JSON object does.
func Recognize(file *source.File) bool {
	return strings.HasPrefix(file.Text[source.SkipBlanks(file.Text, 0):], "{")
}

// Read reads a density. The bounds in its domain become part of the support.
func Read(file *source.File) (*model.Model, error) {
	root, err := parseJSON(file)
	if err != nil {
		return nil, err
	}
	members, err := densityMembers(root)
	if err != nil {
		return nil, err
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

// densityMembers indexes a density by key. In pywmi's synthetic problems it
// lies two objects down, and its formula is called theory.
func densityMembers(root value) (map[string]value, error) {
	for _, key := range []string{"synthetic_problem", "problem"} {
		if members := root.members(); members["domain"].isNull() && !members[key].isNull() {
			var err error
			if root, err = members[key].embedded(); err != nil {
				return nil, err
			}
		}
	}
	if err := checkKeys(root, "domain", "formula", "weights", "queries"); err != nil {
		return nil, err
	}
	members := root.members()
	if members["formula"].isNull() {
		members["formula"] = members["theory"]
	}
	for _, key := range []string{"domain", "formula"} {
		if members[key].isNull() {
			return nil, root.pos().Errorf("a density needs the key %q", key)
		}
	}
	return members, nil
}

// checkKeys refuses a key that looks meant for a known one that the object
// lacks, since ignoring it would change the result. Other keys are ignored.
func checkKeys(v value, known ...string) error {
	members := v.members()
	known = slices.DeleteFunc(known, func(key string) bool { return members[key].kind != absent })
	for _, key := range slices.Sorted(maps.Keys(members)) {
		meant := source.Nearest(key, slices.Values(known))
		if key == "query" && slices.Contains(known, "queries") {
			meant = "queries"
		}
		if meant != "" {
			return members[key].pos().Errorf("%q is not a key of a density; did you mean %q?", key, meant)
		}
	}
	return nil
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
