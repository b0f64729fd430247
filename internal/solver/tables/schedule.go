package tables

import (
	"slices"

	"github.com/xsdd-go/xsdd/symbolic"
)

// schedule is an order of elimination, laid out as buckets (Dechter 1999).
// Tables are numbered: first the network's own, and then the message of each bucket.
type schedule struct {
	*network
	leaves  [][]symbolic.Rat // the network's own tables
	scopes  [][]int          // of all tables
	buckets []bucket         // the last sums over nothing, and its message is over the kept nodes

	cost    float64 // the products to form, and the rows to clear
	largest float64 // the most rows of a message
}

// bucket multiplies some factors, and sums over one node.
type bucket struct {
	node      int
	tables    []int
	functions []*factor // each after those that give its arguments
	free      []int     // its nodes that none of the functions gives
	message   int
}

func (n *network) arranged(order []int) *schedule {
	s := &schedule{network: n, buckets: make([]bucket, len(order)+1)}
	position := slices.Repeat([]int{len(order)}, len(n.sizes))
	for i, v := range order {
		position[v] = i
	}
	first := func(scope []int) *bucket {
		i := len(order)
		for _, v := range scope {
			i = min(i, position[v])
		}
		return &s.buckets[i]
	}
	place := func(scope []int) {
		b := first(scope)
		b.tables, s.scopes = append(b.tables, len(s.scopes)), append(s.scopes, scope)
	}
	for _, v := range slices.Concat(order, n.kept) {
		if n.priors[v] != nil {
			s.leaves = append(s.leaves, n.priors[v])
			place([]int{v})
		}
	}
	for _, f := range n.factors {
		if f.out == none {
			s.leaves = append(s.leaves, f.entries)
			place(f.scope)
		} else {
			b := first(f.nodes())
			b.functions = append(b.functions, f)
		}
	}
	for i := range s.buckets {
		b, scope := &s.buckets[i], n.kept
		if b.node, b.message = none, len(s.scopes); i < len(order) {
			b.node = order[i]
			scope = without(s.nodes(b), b.node)
			slices.SortFunc(scope, func(u, v int) int { return position[u] - position[v] })
			b.free = append([]int{b.node}, scope...)
			place(scope)
		} else {
			b.free, s.scopes = slices.Clone(scope), append(s.scopes, scope)
		}
		b.sortFunctions()
		s.cost += n.rows(b.free)*float64(1+len(b.tables)+len(b.functions)) + n.rows(scope)
		s.largest = max(s.largest, n.rows(scope))
	}
	n.job.Step(len(s.scopes))
	return s
}

func (s *schedule) nodes(b *bucket) (all []int) {
	for _, i := range b.tables {
		all = append(all, s.scopes[i]...)
	}
	for _, f := range b.functions {
		all = append(all, f.nodes()...)
	}
	return union(all)
}

// sortFunctions puts the functions in an order of evaluation, and takes their results out of the free nodes.
func (b *bucket) sortFunctions() {
	rest := b.functions
	for len(rest) > 0 {
		i := slices.IndexFunc(rest, func(f *factor) bool {
			return !slices.ContainsFunc(rest, func(g *factor) bool { return slices.Contains(f.scope, g.out) })
		})
		rest[0], rest[i] = rest[i], rest[0]
		b.free, rest = without(b.free, rest[0].out), rest[1:]
	}
}

// peak returns the most bytes that the messages take at once, if an entry of each takes so many.
// With all, none is released.
func (s *schedule) peak(all bool, bytes func(table int) float64) (most float64) {
	live := 0.0
	for _, b := range s.buckets {
		live += s.rows(s.scopes[b.message]) * bytes(b.message)
		most = max(most, live)
		for _, i := range b.tables {
			if i >= len(s.leaves) && !all {
				live -= s.rows(s.scopes[i]) * bytes(i)
			}
		}
	}
	return most
}
