package compile

import (
	"slices"
	"testing"

	"github.com/xsdd-go/xsdd/internal/ir/problem"
)

// Each pair of digits is a clause against two Booleans holding together.
func TestCliquesReplaceTheirClauses(t *testing.T) {
	for _, c := range []struct {
		why     string
		pairs   []int
		cliques []int // their sizes
		rest    int
	}{
		{"three are too few", []int{12, 13, 23}, nil, 3},
		{"four", []int{12, 13, 14, 23, 24, 34}, []int{4}, 0},
		{"four with a pair missing", []int{12, 13, 14, 23, 24}, nil, 5},
		{"four and a neighbour", []int{12, 13, 14, 15, 23, 24, 25, 34}, []int{4}, 2},
		{"two that share a member", []int{12, 13, 14, 23, 24, 34, 45, 46, 47, 56, 57, 67}, []int{4, 4}, 0},
	} {
		var clauses []problem.Formula
		for _, pair := range c.pairs {
			clauses = append(clauses, problem.And(problem.IsSet(pair/10), problem.IsSet(pair%10)).Not())
		}
		rest, cliques := findExclusions(nil, clauses)
		var sizes []int
		for _, clique := range cliques {
			sizes = append(sizes, len(clique))
		}
		if !slices.Equal(sizes, c.cliques) || len(rest) != c.rest {
			t.Errorf("%s: got cliques of %v and %d clauses, want %v and %d", c.why, sizes, len(rest), c.cliques, c.rest)
		}
	}
}

func TestTreesOfClausesBecomeOneSet(t *testing.T) {
	var clauses []problem.Formula
	var anyOf func(from, to int) problem.Formula
	anyOf = func(from, to int) problem.Formula {
		if to-from == 1 {
			return problem.IsSet(from).NotIf(from%3 == 0)
		}
		a, b := anyOf(from, (from+to)/2), anyOf((from+to)/2, to)
		clauses = append(clauses, problem.And(a, b).Not())
		return problem.Or(a, b)
	}
	anyOf(0, 100)
	anyOf(100, 105)
	if rest, sets := findExclusions(nil, clauses); len(sets) != 1 || len(sets[0]) != 100 || len(rest) != 4 {
		t.Errorf("got %d sets and %d clauses", len(sets), len(rest))
	}
}
