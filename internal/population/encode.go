package population

import (
	"errors"
	"slices"
	"strings"

	"github.com/xsdd-go/xsdd/internal/base/wire"
	"github.com/xsdd-go/xsdd/internal/ground"
	"github.com/xsdd-go/xsdd/internal/ir/problem"
	"github.com/xsdd-go/xsdd/internal/population/lifted"
	"github.com/xsdd-go/xsdd/internal/solver"
	"github.com/xsdd-go/xsdd/model"
)

// ownTables lists the tables that a model and its own queries need.
func ownTables(m *model.Model) []tableKey {
	keys := []tableKey{{}}
	for _, q := range m.Queries() {
		if key := (tableKey{given: q.Given}); !slices.Contains(keys, key) {
			keys = append(keys, key)
		}
		keys = append(keys, tableKey{q.Term, q.Given})
	}
	return keys
}

func encodeHead(w *wire.Writer, sizes []int64, isLifted bool) {
	for _, n := range sizes {
		w.Int(n)
	}
	w.Bool(isLifted)
}

func (s *liftedSolver) Encode(r solver.Request, e *problem.Encoder) error {
	encodeHead(e.Writer, s.sizes, true)
	for _, key := range ownTables(s.model) {
		table := s.tables[key]
		if table == nil {
			// A query that cannot be lifted has none, and says why when it is asked.
			_ = s.lift(r, func(l *lifted.Lifter, _ []int64) { table = l.Integral(key.times, key.given).Table() })
		}
		if e.Bool(table != nil); table != nil {
			table.Encode(e.Writer)
		}
	}
	return nil
}

func (g *grounded) Encode(r solver.Request, e *problem.Encoder) error {
	encodeHead(e.Writer, g.sizes, false)
	e.String(g.reason())
	g.compiled.Model().Encode(e.Writer)
	e.String(g.planner.Engine())
	return g.compiled.Encode(r, e)
}

// Decode reads what the first of the solvers of m encoded. A fault stays in the reader.
func Decode(r *wire.Reader, m *model.Model, engine string) []solver.OfModel {
	var sizes []int64
	for range m.Populations() {
		sizes = append(sizes, r.Int())
	}
	if len(sizes) == 0 {
		r.Fail("a lifted model has no population")
	}
	g := newGrounded(m, sizes, engine)
	if !r.Bool() {
		g.decode(r)
		return []solver.OfModel{g}
	}
	l := newLifted(m, sizes, engine)
	for _, key := range ownTables(m) {
		if !r.Bool() {
			continue
		}
		// Format 1 has tables for evidence with an equality too, whose meaning may depend on the sizes.
		if table := lifted.DecodeTable(r, m); !lifted.IsObservation(key.given) {
			l.tables[key] = table
		}
	}
	if table := l.tables[tableKey{}]; table != nil {
		l.setSize(table.Size())
	}
	return []solver.OfModel{l, g}
}

func (g *grounded) decode(r *wire.Reader) {
	if reason := strings.TrimPrefix(r.String(), reasonPrefix); reason != wasAskedFor {
		g.obstacle = errors.New(reason)
	}
	switch m, engine := model.Decode(r), r.String(); {
	case r.Err() != nil:
	case len(m.Populations()) > 0 || engine != g.planner.Engine():
		r.Fail("a grounding does not fit its model")
	default:
		g.compiled = ground.Decode(r, m, g.planner)
	}
}
