package serve

import (
	"context"
	"fmt"
	"io"
	"os"
	"path/filepath"

	"github.com/xsdd-go/xsdd"
	"github.com/xsdd-go/xsdd/internal/format/convert"
	"github.com/xsdd-go/xsdd/internal/format/store"
	"github.com/xsdd-go/xsdd/internal/population"
	"github.com/xsdd-go/xsdd/model"
)

// named is a variable, a definition without parameters, or an attribute of a named member.
type named struct {
	Name []byte `json:"name"`
	Sort string `json:"sort"`
	Kind string `json:"kind"`
}

var sortNames = map[model.Sort]string{model.Real: "real", model.Integer: "integer", model.Bool: "boolean"}

// load keeps the model at a path. It returns its names, and the bytes from which define makes it again.
func load(c *call) (any, error) {
	path := string(c.Path)
	if err := checkPlain(path); err != nil {
		return nil, err
	}
	if !store.HoldsCompiled(path) {
		m, err := xsdd.Load(path)
		return c.adopt(m, err)
	}
	data, err := os.ReadFile(path)
	if err != nil {
		return nil, err
	}
	m, err := restore(path, data)
	if err != nil {
		return nil, err
	}
	c.output = data
	return names(m.model), c.keep(m)
}

// parse is load for the text in the bytes of the call.
func parse(c *call) (any, error) { return c.adopt(xsdd.Parse("text", string(c.data))) }

func (c *call) adopt(m *model.Model, err error) (any, error) {
	if err != nil {
		return nil, err
	}
	c.output = encode(m)
	return names(m), c.keep(&keptModel{model: m})
}

func names(m *model.Model) []named {
	all := []named{}
	for _, v := range m.Vars() {
		all = append(all, named{[]byte(v.Name), sortNames[v.Sort], "variable"})
	}
	for _, f := range m.Functions() {
		if sort := sortNames[f.Body.Sort()]; len(f.Params) == 0 && sort != "" {
			all = append(all, named{[]byte(f.Name), sort, "definition"})
		}
	}
	if columns, err := population.Columns(m); err == nil { // otherwise sample says why
		for _, v := range columns[len(m.Vars()):] {
			all = append(all, named{[]byte(v.Name), sortNames[v.Sort], "attribute"})
		}
	}
	return all
}

// checkPlain refuses a pipe or a device, such as /dev/stdout, which here would be that of the protocol.
func checkPlain(path string) error {
	if info, err := os.Stat(path); err == nil && !info.Mode().IsRegular() && !info.IsDir() {
		return fmt.Errorf("%s: this is a pipe or a device, not a file", path)
	}
	return nil
}

// save writes the compiled model, or its text if the extension names a format.
func save(c *call, m *keptModel) (any, error) {
	path := string(c.Path)
	if err := checkPlain(path); err != nil {
		return nil, err
	} else if _, err := os.Stat(filepath.Dir(path)); err != nil { // before any long work
		return nil, err
	}
	if format := convert.FormatOf(path); format != "" {
		return nil, store.WriteFile(path, func(w io.Writer) error {
			if err := xsdd.WriteModel(w, m.model, format); err != nil {
				return err
			}
			c.warn(convert.Caveats(c.ctx, m.model, format)...)
			return context.Cause(c.ctx)
		})
	}
	compiled, err := m.compile(c)
	if err != nil {
		return nil, err
	}
	return nil, compiled.Save(c.ctx, path, c.Options.Options)
}
