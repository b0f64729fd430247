package plan

import (
	"errors"
	"slices"
	"strings"
	"testing"

	"github.com/xsdd-go/xsdd/internal/base/work"
	"github.com/xsdd-go/xsdd/internal/format/load"
	"github.com/xsdd-go/xsdd/internal/ir/lower"
	"github.com/xsdd-go/xsdd/internal/ir/problem"
	"github.com/xsdd-go/xsdd/internal/solver"
	"github.com/xsdd-go/xsdd/internal/solver/circuit"
	"github.com/xsdd-go/xsdd/symbolic"
)

// triangle has the area 1/2, and x has the integral 1/6 over it.
const triangle = "(declare-const x Real) (declare-const y Real) (assert (<= 0 x 1)) (assert (<= 0 y 1)) (assert (<= x y))"

// flawed is the exact method, but for what its hooks do.
type flawed struct {
	circuit.Exact
	compile func(solver.Request) error
	query   error
}

func (m flawed) Compile(r solver.Request, p problem.Problem, observed []symbolic.Linear) (solver.OfProblem, error) {
	if m.compile != nil {
		if err := m.compile(r); err != nil {
			return nil, err
		}
	}
	s, err := m.Exact.Compile(r, p, observed)
	return flawedSolver{s, m.query}, err
}

// flawedSolver has none of the optional abilities.
type flawedSolver struct {
	solver.OfProblem
	query error
}

func (s flawedSolver) Integrate(r solver.Request, given, query *problem.Weight) (solver.Result, error) {
	if !query.IsOne() && s.query != nil {
		return solver.Result{}, s.query
	}
	return s.OfProblem.Integrate(r, given, query)
}

func failing(err error) flawed { return flawed{compile: func(solver.Request) error { return err }} }

// planned compiles the triangle with three automatic engines, of which the first is the favourite.
func planned(t *testing.T, asked string, methods [3]solver.Method, use func(solver.Request, *Product) error) error {
	t.Helper()
	m, err := load.Bytes("model.smt2", []byte(triangle))
	if err != nil {
		t.Fatal(err)
	}
	pl := Planner{asked: asked, engines: []engine{
		{fxsdd, methods[0], "", automatic}, {"second", methods[1], "", automatic}, {"third", methods[2], "", automatic},
		{"observer", circuit.Exact{}, "", observing},
	}}
	return solver.Serve(t.Context(), solver.Options{}, nil, func(r solver.Request) error {
		p, err := pl.Compile(r, lower.New(r.Job, m).Problem())
		if err != nil {
			return err
		}
		return use(r, p)
	})
}

func x() *problem.Weight { return problem.FromPoly(symbolic.Variable(0).Poly()) }

func TestTheNextEngineRuns(t *testing.T) {
	dear, broken := failing(solver.TooDear("it is too wide")), failing(errors.New("it did not converge"))
	unwinding := flawed{compile: func(solver.Request) error { work.Abandon(errors.New("it is past a limit")); return nil }}
	slow := flawed{compile: func(r solver.Request) error { r.Job.Step(1 << 30); return nil }}
	late := flawed{compile: func(r solver.Request) error { r.Job.Step(1 << 20); return solver.TooDear("it grew") }}
	for _, c := range []struct {
		methods        [3]solver.Method
		engine, reason string
	}{
		{[3]solver.Method{flawed{}, dear, dear}, fxsdd, "no atom holds more than two reals"},
		{[3]solver.Method{dear, flawed{}, dear}, "second", "fxsdd gave up, since it is too wide"},
		{[3]solver.Method{unwinding, flawed{}, dear}, "second", "fxsdd gave up, since it is past a limit"},
		{[3]solver.Method{broken, dear, flawed{}}, "third", "fxsdd gave up, since it did not converge"},
		{[3]solver.Method{slow, flawed{}, dear}, "second", "it finished before fxsdd"},
		{[3]solver.Method{slow, broken, dear}, fxsdd, "no atom"},
		{[3]solver.Method{late, slow, dear}, "second", "fxsdd gave up, since it grew"},
	} {
		err := planned(t, Auto, c.methods, func(r solver.Request, p *Product) error {
			got, err := p.Integrate(r, problem.Int(1), problem.Int(1))
			if reason := p.Describe().Parts[0].Reason; got.String() != "0.5" || got.Engine() != c.engine || !strings.HasPrefix(reason, c.reason) {
				t.Errorf("got %v by %s, because %s; want 0.5 by %s, because %s", got, got.Engine(), reason, c.engine, c.reason)
			}
			return err
		})
		if err != nil {
			t.Error(err)
		}
	}
}

func TestWhenAllFailTheErrorTellsWhy(t *testing.T) {
	dear := failing(solver.TooDear("it is too wide"))
	methods := [3]solver.Method{dear, failing(errors.New("it diverges")), dear}
	if err := planned(t, Auto, methods, nil); !errors.Is(err, solver.ErrTooDear) || err.Error() != "it is too wide\nand it diverges, in the part of the model with x and y" {
		t.Errorf("got %q", err)
	}
	if err := planned(t, "second", [3]solver.Method{flawed{}, dear, flawed{}}, nil); !errors.Is(err, solver.ErrTooDear) {
		t.Errorf("got %v, but an engine that is asked for has no stand-in", err)
	}
}

func TestAFaultIsNotHidden(t *testing.T) {
	panicking := flawed{compile: func(solver.Request) error { panic("broken") }}
	if err := planned(t, Auto, [3]solver.Method{panicking, flawed{}, flawed{}}, nil); !errors.Is(err, work.ErrFault) {
		t.Errorf("got %v", err)
	}
}

func TestAQueryThatIsTooDearIsSolvedAfresh(t *testing.T) {
	compiles := 0
	once := flawed{query: solver.TooDear("it is too wide"), compile: func(solver.Request) error {
		if compiles++; compiles > 1 {
			return solver.TooDear("it is still too wide")
		}
		return nil
	}}
	err := planned(t, Auto, [3]solver.Method{once, flawed{}, flawed{}}, func(r solver.Request, p *Product) error {
		got, err := p.Integrate(r, problem.Int(1), x())
		if exact, _ := got.Exact(); exact.String() != "1/6" || got.Engine() != "second" {
			t.Errorf("got %v by %s, want 1/6 by second", exact, got.Engine())
		}
		return err
	})
	if err != nil {
		t.Error(err)
	}
}

func TestAMissingAbilityComesFromAnotherEngine(t *testing.T) {
	err := planned(t, Auto, [3]solver.Method{flawed{}, flawed{}, flawed{}}, func(r solver.Request, p *Product) error {
		if err := With(r, p, problem.Int(1), nil, func(solver.Request, interface{ Fly() }) error { return nil }); !errors.Is(err, ErrUnable) {
			t.Errorf("got %v for an ability that none has", err)
		}
		return With(r, p, problem.Int(1), []*problem.Weight{x()}, func(r solver.Request, m solver.Marginals[*problem.Weight]) error {
			d, err := m.Marginal(r, problem.Int(1), x())
			if err == nil && d.CDF(0.5) != 0.75 { // the density is 2(1 - x)
				t.Errorf("the CDF at 1/2 is %v, want 3/4", d.CDF(0.5))
			}
			return err
		})
	})
	if err != nil {
		t.Error(err)
	}
}

func TestFirstStopsAtAFinalError(t *testing.T) {
	verdict, tried := errors.New("there is no answer"), 0
	err := First(nil, []error{errors.New("too dear"), Final(verdict), nil}, func(err, _ error) error { tried++; return err })
	if err != verdict || tried != 2 { // it must come back as it was
		t.Errorf("got %v after %d solvers", err, tried)
	}
}

func TestEveryEngineHasAnotherToCheckIt(t *testing.T) {
	for _, e := range table() {
		if !slices.ContainsFunc(table(), func(other engine) bool { return other.name == e.checkedBy }) || e.checkedBy == e.name {
			t.Errorf("%s is checked by %q", e.name, e.checkedBy)
		}
	}
}
