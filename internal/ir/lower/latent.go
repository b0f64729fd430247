package lower

import (
	"slices"

	"github.com/xsdd-go/xsdd/internal/base/work"
	"github.com/xsdd-go/xsdd/internal/distribution"
	"github.com/xsdd-go/xsdd/internal/ir/problem"
	"github.com/xsdd-go/xsdd/model"
	"github.com/xsdd-go/xsdd/symbolic"
)

// A variable is latent if the weight has one density of it as a factor, and nothing else holds it but
// the densities of other latent ones. They integrate to 1 together, so only a question that needs them gets them.

// FactorsOf returns those of a weight, with each density whole. A product that is shared is one factor after its first time.
func FactorsOf(weight *model.Term) (factors []*model.Term) {
	seen := map[*model.Term]bool{}
	for stack := []*model.Term{weight}; len(stack) > 0; {
		t := stack[len(stack)-1]
		stack = stack[:len(stack)-1]
		if name, _ := t.Density(); t.Op() != model.OpMul || name != "" || seen[t] {
			factors = append(factors, t)
			continue
		}
		seen[t] = true
		for _, arg := range slices.Backward(t.Args()) {
			stack = append(stack, arg)
		}
	}
	return factors
}

// asDensity returns the variable over which t integrates to 1, or -1, and the terms on which that density depends.
func (l *Lowerer) asDensity(t *model.Term) (v int, parents []*model.Term) {
	name, args := t.Density()
	if name == "" && t.Op() == model.OpIte {
		var own [2]int
		for i := range own {
			work.Descend(&l.depth, func() bool {
				own[i], args = l.asDensity(t.Args()[1+i])
				return true
			})
			if parents = append(parents, args...); own[i] < 0 || len(parents) > 1<<12 {
				return -1, nil
			}
		}
		if own[0] == own[1] {
			return own[0], append(parents, t.Args()[0])
		}
	}
	if name == "" || args[0].Op() != model.OpVar || len(l.definitions[args[0].Var()]) > 0 {
		return -1, nil
	}
	isCount := distribution.Families[distribution.Lookup(name)].Kind == distribution.Integer
	if v = args[0].Var(); isCount != (l.model.Vars()[v].Sort == model.Integer) {
		return -1, nil
	}
	return v, args[1:]
}

// findLatent parts the weight into the densities of latent variables and the rest.
func (l *Lowerer) findLatent() {
	factors := FactorsOf(l.model.Weight())
	parents, densities, roots := map[int][]*model.Term{}, map[int]*model.Term{}, slices.Clone(l.constraints)
	for _, t := range factors {
		if v, own := l.asDensity(t); v >= 0 && densities[v] == nil && !l.needsSolverToCheck(t) {
			densities[v], parents[v] = t, own
		} else {
			roots = append(roots, t)
		}
	}
	roots = append(roots, l.onCycles(parents)...)
	for seen := map[*model.Term]bool{}; len(roots) > 0; roots = roots[1:] {
		l.reach(roots[0], seen, func(t *model.Term) {
			if t.Op() == model.OpVar && densities[t.Var()] != nil {
				roots = append(roots, parents[t.Var()]...)
				delete(densities, t.Var())
			}
		})
	}
	isLatent := map[*model.Term]bool{}
	for _, t := range densities {
		isLatent[t] = true
	}
	l.latent, l.factors = densities, slices.DeleteFunc(factors, func(t *model.Term) bool { return isLatent[t] })
}

// LatentIn returns the density of each variable of m that is latent, whether or not a lowerer would leave it out.
func LatentIn(job *work.Job, m *model.Model) map[int]*model.Term {
	l := New(job, m)
	if m.Weight() != nil {
		l.findLatent()
	}
	return l.latent
}

// needsSolverToCheck reports whether a density has a curved parameter that may not be valid. Only its integral would show that.
func (l *Lowerer) needsSolverToCheck(t *model.Term) (found bool) {
	if !l.MayFail(t) {
		return false
	}
	isCurved := func(t *model.Term) bool {
		return t.Op() == model.OpPow || t.Op() == model.OpMul || isFunction(t.Op())
	}
	name, args := t.Density()
	if name != "" && !l.holds(isCurved, args[1:]...) {
		return false
	}
	own := l.Fork(l.job)
	if l.Tangle(false, t) > 0 {
		own = own.Naming(l.job, own.Survey(nil, false, t))
	}
	(&problem.Walker{Weight: func(w *problem.Weight) { found = found || w.Is(problem.Checked) }}).WalkWeight(own.Weight(t))
	return found
}

// onCycles returns a term on each cycle of variables whose densities depend on each other.
func (l *Lowerer) onCycles(parents map[int][]*model.Term) (found []*model.Term) {
	isOpen := map[*model.Term]bool{}
	var visit func(t *model.Term) bool
	visit = func(t *model.Term) bool {
		open, seen := isOpen[t]
		if open {
			found = append(found, t)
		}
		if seen {
			return true
		}
		isOpen[t] = true
		next := t.Args()
		if e, defined := l.definition(t); defined {
			next = []*model.Term{e.value}
		} else if t.Op() == model.OpVar {
			next = parents[t.Var()]
		}
		for _, arg := range next {
			work.Descend(&l.depth, func() bool { return visit(arg) })
		}
		isOpen[t] = false
		return true
	}
	for _, v := range l.model.Vars() {
		visit(v.Term)
	}
	return found
}

// Latent returns the latent variables that some terms need, of which any may be nil, and their densities.
func (l *Lowerer) Latent(terms ...*model.Term) (vars []int, densities []*model.Term) {
	if len(l.latent) == 0 {
		return nil, nil
	}
	seen := map[*model.Term]bool{}
	for todo := slices.Clone(terms); len(todo) > 0; todo = todo[1:] {
		l.reach(todo[0], seen, func(t *model.Term) {
			if density := l.latent[t.Var()]; t.Op() == model.OpVar && density != nil {
				vars, densities, todo = append(vars, t.Var()), append(densities, density), append(todo, density)
			}
		})
	}
	return vars, densities
}

// isLoose reports whether v is a latent real that stands only in its density and in one other place of the surveyed terms.
// That density must have constant parameters and an endless tail, so that sums of such variables have no knots to speak of.
func (l *Lowerer) isLoose(s *Survey, v int) bool {
	if s.mentions[v] != 2 {
		return false
	}
	name, args := l.latent[v].Density()
	if name == "" || l.Vars.IsDiscrete(v) || l.holds(isVariable, args[1:]...) {
		return false
	}
	return distribution.Families[distribution.Lookup(name)].Law(len(args)-1).High == nil
}

func isVariable(t *model.Term) bool { return t.Op() == model.OpVar }

// Include lowers the densities of some latent variables, so that Needed gives them.
func (l *Lowerer) Include(vars []int) {
	for _, v := range vars {
		density := l.Weight(l.latent[v])
		l.ownNames().Give(v, density)
	}
}

// Quantile returns a value of a latent variable, given a function that evaluates the weights that Parents has, and a number uniform on [0, 1).
type Quantile struct {
	Parents []*problem.Weight
	At      func(value func(*problem.Weight) symbolic.Rat, u float64) symbolic.Rat
}

// QuantileOf lowers that of the density of a latent variable.
func (l *Lowerer) QuantileOf(density *model.Term) Quantile {
	const largest = 1e308
	name, args := density.Density()
	if name == "" {
		cond, a, b := l.Weight(density.Args()[0]), l.QuantileOf(density.Args()[1]), l.QuantileOf(density.Args()[2])
		return Quantile{slices.Concat(a.Parents, b.Parents, []*problem.Weight{cond}), func(value func(*problem.Weight) symbolic.Rat, u float64) symbolic.Rat {
			if value(cond).IsZero() {
				return b.At(value, u)
			}
			return a.At(value, u)
		}}
	}
	family := &distribution.Families[distribution.Lookup(name)]
	var parents []*problem.Weight
	for _, arg := range args[1:] {
		parents = append(parents, l.way.argument(arg))
	}
	return Quantile{parents, func(value func(*problem.Weight) symbolic.Rat, u float64) symbolic.Rat {
		params := make([]float64, len(parents))
		for i, w := range parents {
			params[i] = value(w).Float64()
		}
		if x := family.Quantile(u+0x1p-54, (1-u)-0x1p-54, params); x >= -largest {
			return symbolic.FromFloat(min(x, largest))
		}
		return symbolic.FromFloat(-largest)
	}}
}
