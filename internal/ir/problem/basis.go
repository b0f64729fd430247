package problem

import (
	"maps"
	"slices"

	"github.com/xsdd-go/xsdd/internal/base/work"
	"github.com/xsdd-go/xsdd/internal/geometry/axis"
	"github.com/xsdd-go/xsdd/symbolic"
)

// Basis gives the old variables that have changed as forms of the new ones,
// which take over their numbers. It is nil where nothing has changed.
type Basis map[int]symbolic.Linear

// Apply returns a point in the old variables, given one in the new, which it changes.
func (b Basis) Apply(point map[int]symbolic.Rat) map[int]symbolic.Rat {
	old := make(map[int]symbolic.Rat, len(b))
	for v, form := range b {
		old[v] = form.Eval(func(u int) symbolic.Rat { return point[u] })
	}
	maps.Copy(point, old)
	return point
}

// Inverse returns the new variables as forms of the old.
func (b Basis) Inverse() Basis {
	// Old variable v is called -1-v while both kinds stand in one equation.
	solved, back := Basis{}, Basis{}
	for _, v := range slices.Sorted(maps.Keys(b)) {
		equation := b[v].Sub(symbolic.Variable(-1 - v)).Substitute(solved)
		u := equation.Terms[slices.IndexFunc(equation.Terms, func(t symbolic.Term) bool { return b[t.Var].Terms != nil })].Var
		value := equation.Solve(u)
		for w, form := range solved {
			solved[w] = form.Substitute(Basis{u: value})
		}
		solved[u], back[-1-v] = value, symbolic.Variable(v)
	}
	for u, form := range solved {
		solved[u] = form.Substitute(back)
	}
	return solved
}

// maxFormsPerVar is the most axes for each variable at which a narrow basis is worth a search.
const maxFormsPerVar = 8

// maxPivot is the most variables that an axis may hold when it becomes a variable itself.
const maxPivot = 3

// Narrowed returns an equal problem in a basis where the atoms hold fewer
// variables, if a greedy search finds one. Sums x1+…+xk, for one, become a
// chain in which each atom holds at most two. Further forms count as atoms.
// The box must be bounded.
func (p Problem) Narrowed(job *work.Job, forms ...symbolic.Linear) (Problem, Basis) {
	s := newBasisSearch(p, forms)
	before := s.widest()
	if before <= 2 || len(p.Combs()) > 0 || len(s.forms) > maxFormsPerVar*len(s.unit) {
		return p, nil
	}
	for progress := true; progress; {
		progress = false
		for i := range s.forms {
			progress = s.tryPivot(job, s.forms[i], len(s.axes[i].Terms) > 2) || progress
		}
		// A sum that no atom holds by itself may still be worth a variable.
		for i := 0; i < len(s.forms) && !progress; i++ {
			if terms := s.forms[i].Terms; len(terms) > 2 {
				progress = s.tryPivot(job, symbolic.Linear{Terms: terms[:2]}, false)
			}
		}
	}
	if s.widest() >= before {
		return p, nil
	}
	basis, box := Basis{}, slices.Clone(p.Box)
	var bounds []Formula
	for v, form := range s.replacedBy {
		basis[v], box[v] = s.forms[s.unit[v]], axis.Range(form, p.Box.At)
		bounds = append(bounds, In(basis[v], p.Box[v]))
	}
	p = p.Rewritten(Substitution(job, basis)).Where(And(bounds...)).Times(Number(s.jacobian))
	p.Box = box
	return p.Simplified(job), basis
}

type basisSearch struct {
	axes       []*axis.Axis
	forms      []symbolic.Linear       // each axis in the current basis
	unit       map[int]int             // the index of an old variable's own axis
	holders    map[int][]int           // the forms that hold a variable, or once did
	replacedBy map[int]symbolic.Linear // each new variable in the old ones
	jacobian   symbolic.Rat
}

func newBasisSearch(p Problem, forms []symbolic.Linear) *basisSearch {
	s := &basisSearch{unit: map[int]int{}, holders: map[int][]int{}, replacedBy: map[int]symbolic.Linear{}, jacobian: symbolic.Int(1)}
	add := func(a *axis.Axis) {
		for _, t := range a.Terms {
			s.holders[t.Var] = append(s.holders[t.Var], len(s.axes))
		}
		s.axes, s.forms = append(s.axes, a), append(s.forms, a.Linear)
	}
	for _, f := range p.Atoms() {
		if len(f.Axis.Terms) > 1 && (len(s.axes) == 0 || s.axes[len(s.axes)-1].Key != f.Axis.Key) {
			add(f.Axis)
		}
	}
	for _, form := range forms {
		if len(form.Terms) > 1 {
			a, _ := axis.Of(form)
			add(a)
		}
	}
	for _, v := range p.Over {
		if len(s.holders[v]) > 0 {
			s.unit[v] = len(s.axes)
			add(axis.OfVar(v))
		}
	}
	return s
}

func (s *basisSearch) widest() int {
	widest := 0
	for _, l := range s.forms {
		widest = max(widest, len(l.Terms))
	}
	return widest
}

func cost(l symbolic.Linear) int { return (len(l.Terms) - 1) * (len(l.Terms) - 1) }

// tryPivot makes a form a variable, in place of the one whose loss helps most.
// A long sum also wins a tie against an old variable, which ends a chain neatly.
func (s *basisSearch) tryPivot(job *work.Job, pivot symbolic.Linear, long bool) bool {
	if len(pivot.Terms) < 2 || len(pivot.Terms) > maxPivot {
		return false
	}
	var best map[int]symbolic.Linear
	var replaced symbolic.Term
	bestChange := 0
	for _, t := range pivot.Terms {
		// The new variable y takes the number of t.Var, which is (y - the other terms) / t.Coef.
		shift := pivot.Solve(t.Var).AddScaled(symbolic.Variable(t.Var), t.Coef.Inv().Sub(symbolic.Int(1)))
		changed, change := map[int]symbolic.Linear{}, 0
		for _, j := range s.holders[t.Var] {
			if c := s.forms[j].Coef(t.Var); !c.IsZero() {
				job.Step(1 + len(s.forms[j].Terms)*(1+c.BitLen()/4)/16)
				changed[j] = s.forms[j].AddScaled(shift, c)
				change += cost(changed[j]) - cost(s.forms[j])
			}
		}
		tie := change == bestChange && (change < 0 || long && s.replacedBy[t.Var].Terms == nil)
		if change < bestChange || tie {
			best, replaced, bestChange = changed, t, change
		}
	}
	if best == nil {
		return false
	}
	for j, l := range best {
		s.forms[j] = l
	}
	for _, t := range pivot.Terms {
		s.holders[t.Var] = axis.Union(s.holders[t.Var], s.holders[replaced.Var])
	}
	s.replacedBy[replaced.Var], s.jacobian = pivot.Substitute(s.replacedBy), s.jacobian.Quo(replaced.Coef.Abs())
	return true
}
