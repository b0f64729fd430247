// Package population holds the two solvers of a model with populations: the
// lifted one, and after it the one that grounds the model.
package population

import (
	"errors"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/xsdd-go/xsdd/internal/base/source"
	"github.com/xsdd-go/xsdd/internal/base/work"
	"github.com/xsdd-go/xsdd/internal/plan"
	"github.com/xsdd-go/xsdd/internal/population/lifted"
	"github.com/xsdd-go/xsdd/internal/solver"
	"github.com/xsdd-go/xsdd/model"
)

// Engine is the name of the lifted solver.
const Engine = "lifted"

// Takes reports whether m, with the engine that is asked for, is this package's to compile.
func Takes(m *model.Model, engine string) bool { return len(m.Populations()) > 0 || engine == Engine }

// Compile returns the solvers of m in the order in which to try them, and what it finds doubtful in m.
func Compile(r solver.Request, m *model.Model, engine string) ([]solver.OfModel, []error, error) {
	if len(m.Populations()) == 0 {
		return nil, nil, errors.New("the engine " + Engine + " needs a model with a population")
	}
	sizes, err := sizesOf(m, r.Sizes, nil)
	if err != nil {
		return nil, nil, err
	}
	g := newGrounded(m, sizes, engine)
	if engine == plan.Auto || engine == Engine {
		l := newLifted(m, sizes, engine)
		if g.obstacle = l.compile(r); g.obstacle == nil || engine == Engine {
			return []solver.OfModel{l, g}, nil, g.obstacle
		}
	}
	var warnings []error
	g.compiled, warnings, err = g.compile(r, sizes)
	return []solver.OfModel{g}, warnings, err
}

// Columns returns what a draw from m has: its variables, and then the attributes of its named members. Those have no terms.
func Columns(m *model.Model) (columns []model.Variable, err error) {
	if len(m.Populations()) == 0 {
		return m.Vars(), nil
	}
	var sizes []int64
	for _, p := range m.Populations() {
		sizes = append(sizes, int64(len(p.Named)))
	}
	err = work.Catch(func() {
		columns = slices.Clone(m.Vars())
		for _, v := range lifted.NewGrounder(nil, m, sizes).Model.Vars()[len(columns):] {
			v.Term = nil
			columns = append(columns, v)
		}
	})
	return columns, err
}

// sizesOf returns the size of each population of m: the one that is set, or else
// the one that it was compiled with, if there is any, or else the model's.
func sizesOf(m *model.Model, set map[string]int64, compiled []int64) ([]int64, error) {
	var sizes []int64
	for i, p := range m.Populations() {
		n, isSet := set[p.Name]
		switch {
		case isSet:
		case compiled != nil:
			n = compiled[i]
		case p.Size < 0:
			return nil, p.Pos.Errorf("the sort %s has no domain-size", source.Shorten(p.Name))
		default:
			n = p.Size
		}
		if n < int64(len(p.Named)) {
			return nil, p.Pos.Errorf("the size of %s is %d, which is smaller than its %d named members", source.Shorten(p.Name), n, len(p.Named))
		} else if n > lifted.MaxSize {
			return nil, p.Pos.Errorf("the size of %s is past the limit of %d", source.Shorten(p.Name), int64(lifted.MaxSize))
		}
		sizes = append(sizes, n)
	}
	return sizes, CheckNames(m, set)
}

// CheckNames returns an error if a size is set for a sort that m does not have.
func CheckNames(m *model.Model, set map[string]int64) error {
	var names []string
	for _, p := range m.Populations() {
		names = append(names, p.Name)
	}
	for _, name := range slices.Sorted(maps.Keys(set)) {
		if !slices.Contains(names, name) {
			return fmt.Errorf("a size is given for %s, but the model has no such sort (its sorts: %s)", source.Shorten(name), strings.Join(names, ", "))
		}
	}
	return nil
}
