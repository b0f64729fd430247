package engine

import (
	"fmt"
	"slices"
	"strings"

	"github.com/xsdd-go/xsdd/compile"
	"github.com/xsdd-go/xsdd/internal/base/work"
	"github.com/xsdd-go/xsdd/internal/geometry/axis"
	"github.com/xsdd-go/xsdd/internal/ir/problem"
	"github.com/xsdd-go/xsdd/internal/region/dpll"
	"github.com/xsdd-go/xsdd/internal/region/polytope"
	"github.com/xsdd-go/xsdd/internal/region/sample"
	"github.com/xsdd-go/xsdd/internal/region/search"
	"github.com/xsdd-go/xsdd/internal/value"
)

// method is an engine. All but fxsdd are a source of regions and an integrator.
type method struct {
	name      string
	checkedBy string // an engine that shares neither with it
	source    regionSource
	integrate func(call) search.Integrator
}

// regionSource finds the cells of a problem with no point masses, with their integrals.
type regionSource func(k call, s *search.Searcher, b *branch)

// The engines that the code names.
const (
	auto    = "auto"
	fxsdd   = "fxsdd"
	sae     = "sae"
	sampled = "xsdd-sample"
)

func methods() []method {
	return []method{
		{fxsdd, sae, nil, nil},
		{"xsdd", sae, listed(circuitTerms), resolution},
		{"xsdd-polytope", "pa-symbolic", listed(circuitTerms), kernel},
		{sampled, sae, listed(circuitTerms), sampling},
		{"xadd", sae, oneDiagram, resolution},
		{"pa", fxsdd, listed(dpll.PA), kernel},
		{sae, fxsdd, structure, kernel},
		{"allsmt", fxsdd, listed(dpll.AllSMT), kernel},
		{"bc", fxsdd, listed(dpll.BC), kernel},
		{"pa-symbolic", "xsdd-polytope", structure, resolution},
	}
}

// Names returns the names that Options.Engine takes.
func Names() []string {
	names := []string{auto}
	for _, m := range methods() {
		names = append(names, m.name)
	}
	return append(names, liftedName)
}

// checkName abandons the job unless name is one of Names.
func checkName(name string) {
	if name != auto && name != liftedName {
		methodNamed(name)
	}
}

// methodNamed abandons the job if there is no such engine.
func methodNamed(name string) method {
	all := methods()
	i := slices.IndexFunc(all, func(m method) bool { return m.name == name })
	if i < 0 {
		work.Abandon(fmt.Errorf("there is no engine %q: the engines are %s", name, strings.Join(Names(), ", ")))
	}
	return all[i]
}

func (m method) compile(k call, p problem.Problem) solver {
	if isSmooth(p) {
		return compileSmooth(k, m, p)
	}
	if m.source == nil {
		p, basis := p.Narrowed(k.job)
		return newCircuit(compile.Compile(k.job, p, basis), nil)
	}
	return newRegions(k, m, p)
}

func (m method) decode(d *problem.Decoder, p problem.Problem) solver {
	if work.Abandon(d.Err()); isSmooth(p) {
		c := compile.Decode(d)
		work.Abandon(d.Err())
		return newSmooth(c)
	}
	if m.source == nil {
		return decodeCircuit(d)
	}
	return decodeRegions(d, m, p)
}

func kernel(k call) search.Integrator {
	return (&polytope.Kernel{Job: k.job, Exact: k.Exact}).Integrate
}

func sampling(k call) search.Integrator {
	return sample.Sampler{Job: k.job, Samples: k.Samples, Seed: k.Seed}.Integrate
}

func resolution(k call) search.Integrator {
	return func(r *polytope.Region, w *problem.Weight, over []int) Value {
		k.job.CountIntegral()
		box, obliques := r.Tightened()
		return value.Of(polytope.Resolve(k.job, box, polytope.Block{Over: over, Obliques: obliques, Weight: w}))
	}
}

func circuitTerms(job *work.Job, p problem.Problem, emit func([]axis.Constraint, *problem.Weight)) {
	compile.Compile(job, p, nil).Regions(job, emit)
}
