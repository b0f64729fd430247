package oracle

import (
	"slices"

	"github.com/xsdd-go/xsdd/model"
)

// mass says that a real has a value where every formula of the guard holds.
// A definition is a mass with no guard.
type mass struct {
	guard []*model.Term
	value *model.Term
}

func defined(masses []mass) bool {
	return slices.ContainsFunc(masses, func(m mass) bool { return len(m.guard) == 0 })
}

// massesOf returns the definitions and guarded point masses of each real.
func massesOf(m *model.Model) map[int][]mass {
	written := map[int][]mass{}
	for _, t := range m.Support() {
		collect(written, t, nil)
	}
	masses := map[int][]mass{}
	for v, list := range written {
		for _, candidate := range list {
			if !depends(candidate.guard, v, written, map[*model.Term]bool{}) {
				masses[v] = append(masses[v], candidate)
			}
		}
	}
	return masses
}

// collect finds the equalities that t demands, given that guard leads to t.
func collect(found map[int][]mass, t *model.Term, guard []*model.Term) {
	args := t.Args()
	and := func(more ...*model.Term) []*model.Term { return slices.Concat(guard, more) }
	switch t.Op() {
	case model.OpAnd:
		for _, a := range args {
			collect(found, a, guard)
		}
	case model.OpImplies:
		collect(found, args[1], and(args[0]))
	case model.OpIte:
		collect(found, args[1], and(args[0]))
		collect(found, args[2], and(model.Not(args[0])))
	case model.OpOr:
		var equalities, failed []*model.Term
		for _, a := range args {
			if a.Op() == model.OpEq {
				equalities = append(equalities, a)
			} else {
				failed = append(failed, model.Not(a))
			}
		}
		if len(equalities) == 1 {
			collect(found, equalities[0], and(failed...))
		}
	case model.OpEq:
		for side, a := range args {
			if a.Op() == model.OpVar {
				found[a.Var()] = append(found[a.Var()], mass{guard, args[1-side]})
				return
			}
		}
	}
}

// depends reports whether a term holds v, directly or through definitions.
func depends(terms []*model.Term, v int, masses map[int][]mass, seen map[*model.Term]bool) bool {
	for _, t := range terms {
		if seen[t] {
			continue
		}
		seen[t] = true
		below := t.Args()
		if t.Op() == model.OpVar {
			if t.Var() == v {
				return true
			}
			for _, m := range masses[t.Var()] {
				if len(m.guard) == 0 {
					below = []*model.Term{m.value}
				}
			}
		}
		if depends(below, v, masses, seen) {
			return true
		}
	}
	return false
}
