package compile

import (
	"cmp"
	"slices"

	"github.com/xsdd-go/xsdd/internal/base/clique"
	"github.com/xsdd-go/xsdd/internal/base/work"
	"github.com/xsdd-go/xsdd/internal/ir/problem"
)

// The sizes from which an at-most-one constraint is worth building directly.
const (
	minClique = 4
	minTree   = 16
)

// findExclusions replaces the clauses that let at most one of a set hold by that set. As clauses
// they would tie the whole set together in the graph, though its SDD is three wide on any vtree.
func findExclusions(job *work.Job, constraints []problem.Formula) (rest []problem.Formula, sets [][]problem.Formula) {
	job.Step(len(constraints))
	rest, sets = findCliques(constraints)
	rest, trees := findTrees(rest)
	return rest, append(sets, trees...)
}

// isExclusion reports whether f is ¬(a ∧ b).
func isExclusion(f problem.Formula) bool {
	return f.Gate != nil && f.Negated && f.Op == problem.Conjunction && len(f.Args) == 2
}

// findCliques finds the sets that have a clause for every pair.
func findCliques(constraints []problem.Formula) (rest []problem.Formula, sets [][]problem.Formula) {
	var members []problem.Formula
	var edges []clique.Edge
	numbers := map[problem.Key]int32{}
	number := func(f problem.Formula) int32 {
		i, known := numbers[f.Key()]
		if !known {
			i = int32(len(members))
			numbers[f.Key()], members = i, append(members, f)
		}
		return i
	}
	for _, f := range constraints {
		if isExclusion(f) {
			edges = append(edges, clique.Edge{number(f.Args[0]), number(f.Args[1])})
		}
	}
	cliques, covered := clique.Cover(len(members), edges, minClique)
	for _, own := range cliques {
		set := make([]problem.Formula, len(own))
		for i, u := range own {
			set[i] = members[u]
		}
		sets = append(sets, set)
	}
	for _, f := range constraints {
		if !isExclusion(f) || !covered[0] {
			rest = append(rest, f)
		}
		if isExclusion(f) {
			covered = covered[1:]
		}
	}
	return rest, sets
}

// findTrees finds the sets that are split in two again and again, with a clause against a member of each half.
func findTrees(constraints []problem.Formula) (rest []problem.Formula, sets [][]problem.Formula) {
	var clauses []int
	for i, f := range constraints {
		if isExclusion(f) {
			clauses = append(clauses, i)
		}
	}
	if len(clauses) < minTree-1 || !slices.ContainsFunc(clauses, func(i int) bool { return constraints[i].Unfolded > 1 }) {
		return constraints, nil
	}
	splits := map[problem.Key]int{} // the clauses that are in no tree yet, by the disjunction of their halves
	for _, i := range clauses {
		splits[problem.Or(constraints[i].Args...).Key()] = i
	}
	slices.SortStableFunc(clauses, func(i, j int) int { return cmp.Compare(constraints[j].Unfolded, constraints[i].Unfolded) })
	covered := make([]bool, len(constraints))
	for _, root := range clauses {
		var set []problem.Formula
		var used []int
		for stack := []problem.Formula{problem.Or(constraints[root].Args...)}; len(stack) > 0; {
			f := stack[len(stack)-1]
			stack = stack[:len(stack)-1]
			if i, found := splits[f.Key()]; found {
				delete(splits, f.Key())
				used, stack = append(used, i), append(stack, constraints[i].Args...)
			} else {
				set = append(set, f)
			}
		}
		if len(set) >= minTree {
			sets = append(sets, set)
			for _, i := range used {
				covered[i] = true
			}
		}
	}
	for i, f := range constraints {
		if !covered[i] {
			rest = append(rest, f)
		}
	}
	return rest, sets
}
