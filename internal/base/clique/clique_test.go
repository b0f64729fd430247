package clique_test

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/xsdd-go/xsdd/internal/base/clique"
)

// The graphs have loops, and edges that are listed twice.
func TestCoveredEdgesAreThoseOfTheCliques(t *testing.T) {
	found := 0
	for seed := range uint64(300) {
		rng := rand.New(rand.NewPCG(seed, 0))
		edges := make([]clique.Edge, rng.IntN(90))
		for i := range edges {
			edges[i] = clique.Edge{rng.Int32N(10), rng.Int32N(10)}
		}
		cliques, covered := clique.Cover(10, edges, 4)
		pairs := map[clique.Edge]int{}
		for _, members := range cliques {
			for i, a := range members {
				for _, b := range members[:i] {
					pairs[clique.Edge{a, b}]++
					pairs[clique.Edge{b, a}]++
					if a == b || pairs[clique.Edge{a, b}] > 1 || !slices.Contains(edges, clique.Edge{a, b}) && !slices.Contains(edges, clique.Edge{b, a}) {
						t.Fatalf("seed %d: %v is no new clique", seed, members)
					}
				}
			}
		}
		for i, e := range edges {
			if covered[i] != (pairs[e] > 0) {
				t.Fatalf("seed %d: %v is covered: %v", seed, e, covered[i])
			}
		}
		found += len(cliques)
	}
	if found < 100 {
		t.Errorf("only %d cliques were found", found)
	}
}
