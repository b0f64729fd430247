package ground

import (
	"maps"
	"slices"

	"github.com/xsdd-go/xsdd/internal/base/wire"
	"github.com/xsdd-go/xsdd/internal/base/work"
	"github.com/xsdd-go/xsdd/internal/ir/lower"
	"github.com/xsdd-go/xsdd/internal/ir/problem"
	"github.com/xsdd-go/xsdd/internal/ir/variable"
	"github.com/xsdd-go/xsdd/internal/plan"
	"github.com/xsdd-go/xsdd/internal/solver"
	"github.com/xsdd-go/xsdd/model"
)

// Encode implements solver.Solver.
func (s *Solver) Encode(r solver.Request, e *problem.Encoder) error {
	var withMasses []int
	for v := range s.model.Vars() {
		if s.lowerer.Vars.HasPointMass(v) {
			withMasses = append(withMasses, v)
		}
	}
	e.Vars(withMasses)
	e.Bool(s.lowerer.Rounded)
	s.lowerer.Encode(e)
	if err := s.product.Encode(r, e); err != nil {
		return err
	}
	stored := s.extensions(r)
	e.Uint(len(stored))
	for _, name := range slices.Sorted(maps.Keys(stored)) {
		e.String(name)
		e.Bytes(stored[name])
	}
	return nil
}

// maxPrepared is the number of steps that a file spends on the model's own queries, which nobody may ever ask.
const maxPrepared = 5_000_000

// extensions returns the encoded extensions that the model's own queries need, as many as are ready in time.
func (s *Solver) extensions(r solver.Request) map[string][]byte {
	stored := map[string][]byte{}
	if s.format == 0 {
		maps.Copy(stored, s.stored)
	}
	r.Job.Within(maxPrepared, func(job *work.Job) {
		own := r.Scratch()
		own.Job = job
		for _, query := range s.model.Queries() {
			// A query that fails will say so when it is asked.
			_ = job.Attempt(func() error { return s.prepare(own, query, stored) })
		}
	})
	return stored
}

func (s *Solver) prepare(r solver.Request, query model.Query, stored map[string][]byte) error {
	p := s.withLatent(r, posed{given: query.Given, terms: []*model.Term{query.Term}})
	q, _ := s.layered(r, p)
	if q == nil {
		var v verdict
		if q, v = s.weigh(r, p); v == substitute {
			q = s.substituted(r, s.product, p)
		}
		if v.isRace() || len(q.missing(append(q.given.Weights(), q.terms...)...)) == 0 {
			return nil
		}
	}
	q.product = q.product.Unsolved()
	likelihood, err := q.likelihood(r)
	if err != nil {
		return err
	}
	for _, pair := range append(q.products(r, likelihood, problem.Int(1)), q.products(r, likelihood, q.terms[0])...) {
		e, _ := q.extend(q.missing(pair[:]...), pair[:]...)
		if e.isEmpty() || stored[e.name()] != nil {
			continue
		}
		product, err := q.planned(r, e).Compile(r)
		if err != nil {
			return err
		}
		var w wire.Writer
		w.Uint(q.lowerer.Vars.Len() - s.lowerer.Vars.Len())
		for v := s.lowerer.Vars.Len(); v < q.lowerer.Vars.Len(); v++ {
			q.lowerer.Vars.At(v).EncodeDerived(&w)
		}
		if err := product.Encode(r, problem.NewEncoder(&w)); err != nil {
			return err
		}
		stored[e.name()] = w.Buf
	}
	return nil
}

// decodeExtension reads what prepare stored.
func (s *Solver) decodeExtension(data []byte) (*plan.Product, error) {
	r, vars := wire.NewReader(data), s.lowerer.Vars.Extend()
	r.Format = s.format
	for range r.Count() {
		vars.Add(variable.DecodeDerived(r))
	}
	return s.product.Planner().Decode(problem.NewDecoder(r, vars.Len()), vars), r.End()
}

// Decode reads what Encode wrote of the solver of m. A fault stays in the reader.
func Decode(r *wire.Reader, m *model.Model, planner plan.Planner) *Solver {
	l := lower.New(nil, m)
	d := problem.NewDecoder(r, l.Vars.Len())
	for _, v := range d.Vars() {
		if d.Err() == nil {
			l.Vars.At(v).PointMass = true
		}
	}
	if r.Predates(2) {
		return newSolver(m, l, planner.Decode(d, l.Vars))
	}
	l.Rounded = d.Bool()
	l.Decode(d)
	s := newSolver(m, l, planner.Decode(d, l.Vars))
	if s.stored = map[string][]byte{}; r.Predates(wire.Newest) {
		s.format = r.Format
	}
	for range r.Count() {
		name := r.String()
		s.stored[name] = r.Bytes()
	}
	return s
}
