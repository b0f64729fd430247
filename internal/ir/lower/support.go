package lower

import (
	"slices"

	"github.com/xsdd-go/xsdd/internal/base/annex"
	"github.com/xsdd-go/xsdd/internal/base/clique"
	"github.com/xsdd-go/xsdd/internal/base/wire"
	"github.com/xsdd-go/xsdd/model"
)

const (
	// minExclusive is the size from which a set with a clause against each pair is written more briefly.
	minExclusive = 48
	// maxSpelling is the most bytes in the spelling of a member of such a set.
	maxSpelling = 96
)

// supportOf returns formulas whose conjunction is the support of m. A large set of which at most one may hold
// has a clause for each member there, and not for each pair, so that no later pass is quadratic in it.
func supportOf(m *model.Model) []*model.Term {
	return annex.Of(m).Get(len(m.Support()), func() any { return condensed(m.Support()) }).([]*model.Term)
}

func condensed(support []*model.Term) []*model.Term {
	s := spellings{numbers: map[string]int32{}}
	edges, isEdge := make([]clique.Edge, 0, len(support)), make([]bool, 0, len(support))
	eachConjunct(support, func(t *model.Term) {
		e, ok := s.exclusion(t)
		if isEdge = append(isEdge, ok); ok {
			edges = append(edges, e)
		}
	})
	cliques, covered := clique.Cover(len(s.members), edges, minExclusive)
	if len(cliques) == 0 {
		return support
	}
	var rest []*model.Term
	eachConjunct(support, func(t *model.Term) {
		if !isEdge[0] || !covered[0] {
			rest = append(rest, t)
		}
		if isEdge[0] {
			covered = covered[1:]
		}
		isEdge = isEdge[1:]
	})
	var anyOf func(set []int32) *model.Term
	anyOf = func(set []int32) *model.Term {
		if len(set) == 1 {
			return s.members[set[0]]
		}
		a, b := anyOf(set[:len(set)/2]), anyOf(set[len(set)/2:])
		rest = append(rest, model.Not(model.And(a, b)))
		return model.Or(a, b)
	}
	for _, set := range cliques {
		slices.Sort(set)
		anyOf(set)
	}
	return rest
}

// eachConjunct calls f with terms, none a conjunction, whose conjunction is that of terms. They may repeat.
func eachConjunct(terms []*model.Term, f func(*model.Term)) {
	seen := map[*model.Term]bool{}
	for stack := [][]*model.Term{terms}; len(stack) > 0; {
		top := &stack[len(stack)-1]
		if len(*top) == 0 {
			stack = stack[:len(stack)-1]
			continue
		}
		t := (*top)[0]
		if *top = (*top)[1:]; t.Op() != model.OpAnd {
			f(t)
		} else if !seen[t] {
			seen[t], stack = true, append(stack, t.Args())
		}
	}
}

// Conjuncts returns distinct terms, none a conjunction, whose conjunction is that of terms.
func Conjuncts(terms ...*model.Term) (flat []*model.Term) {
	seen := make(map[*model.Term]bool, len(terms))
	eachConjunct(terms, func(t *model.Term) {
		if !seen[t] {
			seen[t], flat = true, append(flat, t)
		}
	})
	return flat
}

// spellings numbers small formulas by how they are written.
type spellings struct {
	numbers map[string]int32
	members []*model.Term
	text    wire.Writer
}

// exclusion returns the two formulas that t forbids to hold together, if it is such a clause.
func (s *spellings) exclusion(t *model.Term) (e clique.Edge, ok bool) {
	var negated [2]bool
	switch t.Op() {
	case model.OpOr:
		negated = [2]bool{true, true}
	case model.OpImplies:
		negated[1] = true
	case model.OpNot:
		if t = t.Args()[0]; t.Op() != model.OpAnd {
			return e, false
		}
	default:
		return e, false
	}
	if len(t.Args()) != 2 {
		return e, false
	}
	for i, arg := range t.Args() {
		if e[i], ok = s.number(arg, negated[i]); !ok {
			break
		}
	}
	return e, ok
}

func (s *spellings) number(t *model.Term, negated bool) (int32, bool) {
	for ; t.Op() == model.OpNot; t = t.Args()[0] {
		negated = !negated
	}
	s.text.Buf = s.text.Buf[:0]
	if s.text.Bool(negated); !s.spell(t) {
		return 0, false
	}
	i, known := s.numbers[string(s.text.Buf)]
	if !known {
		if i = int32(len(s.members)); negated { //nolint:gosec // so many terms would not fit in memory
			t = model.Not(t)
		}
		s.numbers[string(s.text.Buf)], s.members = i, append(s.members, t)
	}
	return i, true
}

// spell writes t, unless it is long or holds what may fail, or an equality, whose meaning depends on the connectives above it.
func (s *spellings) spell(t *model.Term) bool {
	op := t.Op()
	if op > model.OpPow || op == model.OpEq || len(s.text.Buf) > maxSpelling {
		return false
	}
	s.text.Buf = append(s.text.Buf, byte(op))
	switch s.text.Uint(len(t.Args())); op {
	case model.OpNumber:
		t.Number().Encode(&s.text)
	case model.OpVar:
		s.text.Uint(t.Var())
	}
	for _, arg := range t.Args() {
		if !s.spell(arg) {
			return false
		}
	}
	return true
}
