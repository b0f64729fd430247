package plan

import (
	"slices"

	"github.com/xsdd-go/xsdd/internal/region/dpll"
	"github.com/xsdd-go/xsdd/internal/solver"
	"github.com/xsdd-go/xsdd/internal/solver/circuit"
	"github.com/xsdd-go/xsdd/internal/solver/forest"
	"github.com/xsdd-go/xsdd/internal/solver/network"
	"github.com/xsdd-go/xsdd/internal/solver/regions"
	"github.com/xsdd-go/xsdd/internal/solver/tables"
)

// engine is a method under the name by which users know it. Of those that share a name, the first that takes a problem has it.
type engine struct {
	name      string
	method    solver.Method
	checkedBy string // an engine that shares neither regions nor integrator with it, but for the kernel past 13 tied reals
	traits    trait
}

type trait uint8

const (
	// automatic engines are those that Auto tries: its favourite first, and then the others in the table's order.
	automatic trait = 1 << iota
	// factorising engines take independent components together at no extra cost.
	factorising
	// observing engines are compiled for marginals, draws and graphs, where the model's own solver has none.
	observing
	// unlisted engines give second opinions, and cannot be asked for.
	unlisted
)

// The engines that the code names.
const (
	// Auto chooses an engine for each part.
	Auto = "auto"
	// Factorised is the engine that pushes integrals into a circuit.
	Factorised = fxsdd
	fxsdd      = "fxsdd"
	sae        = "sae"
	tabular    = "tables"
	// Fitted takes any weight, in floating point.
	Fitted   = "fitted"
	refitted = "refitted"
)

// table returns all the engines. A new solver is one more line.
func table() []engine {
	by := func(s regions.Source, i regions.Integrator) solver.Method {
		return regions.Method{Source: s, Integrator: i}
	}
	terms := regions.Listed(regions.CircuitTerms)
	return []engine{
		{fxsdd, circuit.Exact{}, sae, automatic | factorising | observing},
		{fxsdd, circuit.Fitted{BesideExact: true}, refitted, automatic | factorising | observing},
		{"xsdd", by(terms, regions.Resolution{}), sae, 0},
		{"xsdd-polytope", by(terms, regions.Kernel{}), "pa-symbolic", 0},
		{"xsdd-sample", by(terms, regions.Sampling{}), sae, 0},
		{"xadd", by(regions.OneDiagram, regions.Resolution{}), sae, 0},
		{"pa", by(regions.Listed(dpll.PA), regions.Kernel{}), fxsdd, 0},
		{sae, by(regions.Structure, regions.Kernel{}), fxsdd, automatic},
		{"allsmt", by(regions.Listed(dpll.AllSMT), regions.Kernel{}), fxsdd, 0},
		{"bc", by(regions.Listed(dpll.BC), regions.Kernel{}), fxsdd, 0},
		{"pa-symbolic", by(regions.Structure, regions.Resolution{}), "xsdd-polytope", 0},
		{tabular, tables.Method{}, fxsdd, automatic | factorising | observing},
		{"forest", forest.Method{}, "boxes", 0},
		{"boxes", forest.Method{Second: true}, "forest", unlisted},
		{"network", network.Method{}, "polytopes", 0},
		{"polytopes", network.Method{Second: true}, "network", unlisted},
		{Fitted, circuit.Fitted{}, refitted, factorising},
		{refitted, circuit.Fitted{Second: true}, Fitted, factorising | unlisted},
	}
}

func (e *engine) is(t trait) bool { return e.traits&t != 0 }

// Names returns Auto, and then the names of the engines.
func Names() []string {
	names := []string{Auto}
	for _, e := range table() {
		if !slices.Contains(names, e.name) && !e.is(unlisted) {
			names = append(names, e.name)
		}
	}
	return names
}
