package xsdd

import (
	"fmt"
	"io"

	"github.com/xsdd-go/xsdd/internal/format/load"
	"github.com/xsdd-go/xsdd/internal/format/store"
	"github.com/xsdd-go/xsdd/model"
)

// Load reads the model at path: a file in a format that [Parse] reads, a pywmi
// folder or a WMI-PA triple. For a compiled model, use [Open].
func Load(path string) (*model.Model, error) {
	m, err := load.Path(path)
	if err != nil && store.HoldsCompiled(path) {
		return nil, notText(path)
	}
	return m, err
}

// Parse reads a model from text in SMT-LIB, density JSON, MiniZinc, DIMACS CNF
// or the format of cdd and lrs. Messages call it name.
func Parse(name, text string) (*model.Model, error) {
	return parse(name, []byte(text))
}

// ReadModel is like [Parse], with the text taken from r.
func ReadModel(name string, r io.Reader) (*model.Model, error) {
	data, err := load.ReadAll(name, r)
	if err != nil {
		return nil, err
	}
	return parse(name, data)
}

func parse(name string, data []byte) (*model.Model, error) {
	if IsCompiled(data) {
		return nil, notText(name)
	}
	return load.Bytes(name, data)
}

// ReadQueries reads a query file about m from r, which messages call name. The
// file holds query and expect commands; its assertions together form one more
// query. The model is not changed.
func ReadQueries(m *model.Model, name string, r io.Reader) ([]model.Query, error) {
	if err := m.Err(); err != nil {
		return nil, err
	}
	data, err := load.ReadAll(name, r)
	if err != nil {
		return nil, err
	}
	if IsCompiled(data) {
		return nil, notText(name)
	}
	return load.Queries(m, name, data)
}

// ParseTerm reads one SMT-LIB term, Bool or Real, over the variables and
// functions of m. Messages call the text name. The model is not changed.
func ParseTerm(m *model.Model, name, text string) (*model.Term, error) {
	if err := m.Err(); err != nil {
		return nil, err
	}
	return load.Term(m, name, text)
}

func notText(name string) error {
	return fmt.Errorf("%s: expected text, but this is a compiled model", name)
}
