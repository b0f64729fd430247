// Package solver says what a solver is: the one interface that all have, the
// abilities that some have besides, and the request on which they work.
//
// A solver that fails returns an error, and whoever asked may turn to another.
// Only a cancellation or a fault unwinds past it.
package solver

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/xsdd-go/xsdd/internal/ir/problem"
	"github.com/xsdd-go/xsdd/internal/value"
	"github.com/xsdd-go/xsdd/model"
	"github.com/xsdd-go/xsdd/symbolic"
)

// Solver is a compiled integrand, which takes further factors of type F. It is
// safe for concurrent use, and a result depends on the request and on no earlier one.
type Solver[F any] interface {
	// Integrate returns the integral of the integrand times given times query.
	// Many queries may come with the same given.
	Integrate(r Request, given, query F) (Result, error)
	// Describe returns what is known of the solver's size.
	Describe() Info
	// Encode writes the solver, with the work that queries share.
	Encode(r Request, e *problem.Encoder) error
}

type (
	// OfProblem is a solver of a lowered problem. Each factor that it is given holds one of its variables.
	OfProblem = Solver[*problem.Weight]
	// OfModel is a solver of a whole model, whose factors are the model's terms.
	// A formula stands for its indicator or, in given, for evidence. A nil term stands for 1.
	OfModel = Solver[*model.Term]
)

// Method makes solvers of problems.
type Method interface {
	// Refuses names what the method cannot integrate in p, such as "a weight with exp", or returns "".
	Refuses(p problem.Problem) string
	// Compile returns a solver of a simplified problem that has a variable. The
	// distributions of the observed forms, if there are any, will be asked for.
	Compile(r Request, p problem.Problem, observed []symbolic.Linear) (OfProblem, error)
	// Decode reads what a solver of p encoded. A fault stays in the decoder.
	Decode(d *problem.Decoder, p problem.Problem) OfProblem
}

// ErrTooDear is wrapped by the error of a solver for which a question is out of reach, though it is well put.
var ErrTooDear = errors.New("too dear")

// ErrNoFraction is the error of an exact request for an integral that is no fraction.
var ErrNoFraction = errors.New("the integrand has exp, another function or an integer with too many values, so the result cannot be an exact fraction")

// TooDear returns an error that wraps ErrTooDear and says only why.
func TooDear(format string, args ...any) error { return tooDear{fmt.Errorf(format, args...)} }

type tooDear struct{ error }

func (e tooDear) Unwrap() []error { return []error{e.error, ErrTooDear} }

// ErrNoEvidence is the error of a question whose evidence has no weight.
var ErrNoEvidence = errors.New("the evidence has weight zero, so nothing can be conditioned on it")

// ErrDiverges is wrapped by every error of an integral that is infinite.
var ErrDiverges = errors.New("the integral diverges")

// Diverges is such an error, as a numerical method finds it.
type Diverges struct {
	Name    string // of a variable of the model that is to blame; empty if none is known
	Bounded bool   // that variable is
	Unsure  bool   // it rests on a guessed tail alone
}

// Caveat returns what must end any message about d.
func (d Diverges) Caveat() string {
	if d.Unsure {
		return "; but it may only be very large, since its far tails could not be fitted"
	}
	return ""
}

func (Diverges) Unwrap() error { return ErrDiverges }

func (d Diverges) Error() string { return d.cause() + d.Caveat() }

func (d Diverges) cause() string {
	switch {
	case d.Name == "":
		return "the integral diverges: the term is unbounded where the weight does not fall off"
	case d.Bounded:
		return "the integral diverges: the integrand grows too fast near some value of " + d.Name
	}
	return "the integral diverges: " + d.Name + " is unbounded where the weight does not fall off, or the weight has too strong a pole"
}

// MaxWholes is the most values of an integer that such methods list.
const MaxWholes = 1 << 14

// NotPolynomial is Method.Refuses for the methods that need a piecewise polynomial on a bounded box.
func NotPolynomial(p problem.Problem) string {
	switch {
	case p.Weight.Applies:
		return "a weight that is no polynomial"
	case p.Weight.HasExp:
		return "a weight with exp"
	case slices.ContainsFunc(p.Over, func(v int) bool { return !p.Box[v].Bounded() }):
		return "an unbounded variable"
	case slices.ContainsFunc(p.Combs(), func(v int) bool { return problem.CountWholes(p.Box[v]) > MaxWholes }):
		return "an integer with so many values"
	}
	return ""
}

// Result is an integral, with what there is to say about it.
type Result struct {
	value.Value
	Notes
}

// Notes says who computed some values, and what is doubtful in them. It is immutable.
type Notes struct {
	Engines  []string // rising
	Warnings []error  // with distinct texts
	HasExp   bool     // an integrand was no polynomial
}

// By returns the notes of an engine that has nothing else to say.
func By(engine string) Notes { return Notes{Engines: []string{engine}} }

// With returns n and other together.
func (n Notes) With(other Notes) Notes {
	for _, name := range other.Engines {
		if i, known := slices.BinarySearch(n.Engines, name); !known {
			n.Engines = slices.Insert(slices.Clip(n.Engines), i, name)
		}
	}
	if n.HasExp = n.HasExp || other.HasExp; len(other.Warnings) > 0 {
		seen := map[string]bool{}
		n.Warnings = slices.DeleteFunc(slices.Concat(n.Warnings, other.Warnings), func(w error) bool {
			text := w.Error()
			repeated := seen[text]
			seen[text] = true
			return repeated
		})
	}
	return n
}

// Engine returns the names of the engines, joined by "+".
func (n Notes) Engine() string { return strings.Join(n.Engines, "+") }

// Info describes a solver. Each fills in what it knows, and those that hold others add to theirs.
type Info struct {
	Reals, Booleans, Integers int // the declared variables
	Defined                   int // the reals among them that an equality defines
	Atoms                     int // the distinct inequalities, bounds of single variables aside
	Parts                     []Part
}

// Part describes the share of one engine.
type Part struct {
	Engine, Reason string
	Variables      int
	Sizes          []Size
}

// Size is a named count.
type Size struct {
	Name  string
	Count int
}

// Counting returns info with the numbers of the variables of m.
func (info Info) Counting(m *model.Model) Info {
	for _, v := range m.Vars() {
		switch v.Sort {
		case model.Bool:
			info.Booleans++
		case model.Integer:
			info.Integers++
		default:
			info.Reals++
		}
	}
	return info
}
