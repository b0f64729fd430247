package compile

import (
	"slices"

	"github.com/xsdd-go/xsdd/internal/base/work"
	"github.com/xsdd-go/xsdd/internal/ir/problem"
)

// minClique is the size from which an at-most-one constraint is worth building directly.
const minClique = 4

// findCliques replaces clauses ¬(a ∧ b) for every pair of a set by that set.
// As clauses they would tie the whole set together in the graph, though its SDD
// is three wide on any vtree.
func findCliques(job *work.Job, constraints []problem.Formula) (rest []problem.Formula, cliques [][]problem.Formula) {
	var members []problem.Formula
	var neighbours [][]int32
	numbers := map[problem.Key]int32{}
	number := func(f problem.Formula) int32 {
		i, known := numbers[f.Key()]
		if !known {
			i = int32(len(members))
			numbers[f.Key()], members, neighbours = i, append(members, f), append(neighbours, nil)
		}
		return i
	}
	pair := func(a, b int32) uint64 { return uint64(min(a, b))<<32 | uint64(max(a, b)) }
	clauses := map[uint64]int{} // the pairs that no clique covers yet
	for i, f := range constraints {
		if f.Gate != nil && f.Negated && f.Op == problem.Conjunction && len(f.Args) == 2 {
			a, b := number(f.Args[0]), number(f.Args[1])
			clauses[pair(a, b)], neighbours[a], neighbours[b] = i, append(neighbours[a], b), append(neighbours[b], a)
		}
	}
	covered := make([]bool, len(constraints))
	for v := range int32(len(members)) {
		clique := []int32{v}
		for _, u := range neighbours[v] {
			job.Step(1)
			if !slices.ContainsFunc(clique, func(w int32) bool { _, open := clauses[pair(u, w)]; return !open }) {
				clique = append(clique, u)
			}
		}
		if len(clique) < minClique {
			continue
		}
		set := make([]problem.Formula, len(clique))
		for i, u := range clique {
			set[i] = members[u]
			for _, w := range clique[:i] {
				covered[clauses[pair(u, w)]] = true
				delete(clauses, pair(u, w))
			}
		}
		cliques = append(cliques, set)
	}
	for i, f := range constraints {
		if !covered[i] {
			rest = append(rest, f)
		}
	}
	return rest, cliques
}
