package tables

import (
	"slices"

	"github.com/xsdd-go/xsdd/symbolic"
)

// settled is a node that simplify has removed, with what a draw needs to give it a state.
type settled struct {
	node   int
	prior  []symbolic.Rat
	factor *factor // the only one that held it, or nil
}

// simplifier rewrites a network in fractions, by rules that never widen it.
type simplifier struct {
	*network
	holders [][]int // by node, the places in factors that hold it or once did
	degrees []int   // by node, the factors that hold it now
	done    []bool  // by node: it is kept, or removed
	queue   []int
}

// simplify fixes each node that has one possible state, sums out each that one
// factor holds, and parts a table that is a product. In a Bayesian network that
// absorbs the evidence, and removes all but the ancestors of it and of the query.
func (n *network) simplify() {
	s := simplifier{network: n, holders: make([][]int, len(n.sizes)), degrees: make([]int, len(n.sizes)), done: make([]bool, len(n.sizes))}
	for v := range n.sizes {
		s.queue = append(s.queue, v)
	}
	for _, v := range n.kept {
		s.done[v] = true
	}
	factors := n.factors
	n.factors = nil
	for i := 0; i < len(factors) && !n.scale.IsZero(); i++ {
		s.add(factors[i])
	}
	for len(s.queue) > 0 && !n.scale.IsZero() {
		v := s.queue[len(s.queue)-1]
		if s.queue = s.queue[:len(s.queue)-1]; !s.done[v] {
			s.visit(v)
		}
	}
	n.factors = slices.DeleteFunc(n.factors, func(f *factor) bool { return f == nil })
}

func (s *simplifier) add(f *factor) {
	s.job.Step(1 + len(f.entries)/4 + len(f.states)/64)
	for _, v := range f.scope {
		if len(f.scope) > 1 || f.out != none {
			f = s.parted(f, v)
		}
	}
	switch {
	case f.out != none && len(f.scope) == 0:
		only := make([]symbolic.Rat, s.sizes[f.out])
		if f.states[0] != none {
			only[f.states[0]] = symbolic.Int(1)
		}
		s.weigh(f.out, only)
	case f.out == none && len(f.scope) == 0:
		s.multiply(f.entries[0])
	case f.out == none && len(f.scope) == 1:
		s.weigh(f.scope[0], f.entries)
	default:
		for _, v := range f.nodes() {
			s.holders[v] = append(s.holders[v], len(s.factors))
			s.degrees[v]++
		}
		s.factors = append(s.factors, f)
	}
}

// take removes the factors that hold v, and returns them.
func (s *simplifier) take(v int) (taken []*factor) {
	for _, i := range s.holders[v] {
		if f := s.factors[i]; f != nil {
			for _, u := range f.nodes() {
				s.degrees[u]--
				s.queue = append(s.queue, u)
			}
			s.factors[i], taken = nil, append(taken, f)
		}
	}
	s.holders[v] = nil
	return taken
}

// weigh multiplies the prior of v.
func (s *simplifier) weigh(v int, by []symbolic.Rat) {
	if !slices.ContainsFunc(by, func(x symbolic.Rat) bool { return !x.Equal(by[0]) }) {
		s.multiply(by[0])
		return
	}
	s.job.Step(len(by) * (1 + longest(s.priors[v])>>12))
	prior := slices.Clone(by)
	for i, x := range s.priors[v] {
		prior[i] = prior[i].Mul(x)
	}
	s.priors[v], s.queue = prior, append(s.queue, v)
}

func (s *simplifier) prior(v, state int) symbolic.Rat {
	if s.priors[v] == nil {
		return symbolic.Int(1)
	}
	return s.priors[v][state]
}

// slice returns the rows in which a node with that stride and size has a state.
func slice[T any](rows []T, stride, size, state int) []T {
	part := make([]T, 0, len(rows)/size)
	for start := state * stride; start < len(rows); start += stride * size {
		part = append(part, rows[start:start+stride]...)
	}
	return part
}

// parted returns f without v, if f is a factor in v times a factor in the rest. The former goes into the prior.
func (s *simplifier) parted(f *factor, v int) *factor {
	stride, size := s.stride(f.scope, v), s.sizes[v]
	if f.out != none {
		for row, state := range f.states {
			if state != f.states[row-row/stride%size*stride] {
				return f
			}
		}
		return s.fixed(f, v, 0)
	}
	pivot := max(0, slices.IndexFunc(f.entries, func(x symbolic.Rat) bool { return !x.IsZero() }))
	at, own := pivot/stride%size, make([]symbolic.Rat, size)
	for state := range own {
		if !f.entries[pivot].IsZero() {
			own[state] = f.entries[pivot+(state-at)*stride].Quo(f.entries[pivot])
		}
	}
	for row, x := range f.entries {
		if state := row / stride % size; state != at && !x.Equal(own[state].Mul(f.entries[row+(at-state)*stride])) {
			return f
		}
	}
	s.weigh(v, own)
	return s.fixed(f, v, at)
}

// fixed returns f where v has a state.
func (s *simplifier) fixed(f *factor, v, state int) *factor {
	if v == f.out {
		return pulledBack(f, func(out int) symbolic.Rat { return indicator(out == state) })
	}
	stride, size := s.stride(f.scope, v), s.sizes[v]
	return &factor{without(f.scope, v), slice(f.entries, stride, size, state), f.out, slice(f.states, stride, size, state)}
}

// pulledBack returns the table of a weight on the result of a function.
func pulledBack(f *factor, weight func(state int) symbolic.Rat) *factor {
	entries := make([]symbolic.Rat, len(f.states))
	for row, state := range f.states {
		if state != none {
			entries[row] = weight(int(state))
		}
	}
	return &factor{scope: f.scope, entries: entries, out: none}
}

func (s *simplifier) visit(v int) {
	s.job.Step(1 + s.sizes[v]/64)
	possible, last := 0, 0
	for state := range s.sizes[v] {
		if !s.prior(v, state).IsZero() {
			possible, last = possible+1, state
		}
	}
	switch {
	case possible <= 1 || s.degrees[v] == 0:
		var total symbolic.Rat
		for state := range s.sizes[v] {
			total = total.Add(s.prior(v, state))
		}
		s.multiply(total)
		s.settle(v, nil)
		for _, f := range s.take(v) {
			s.add(s.fixed(f, v, last))
		}
	case s.degrees[v] == 1:
		s.holders[v] = slices.DeleteFunc(s.holders[v], func(i int) bool { return s.factors[i] == nil })
		s.sumOut(v, s.factors[s.holders[v][0]])
	}
}

func (s *simplifier) settle(v int, f *factor) {
	s.done[v], s.settled = true, append(s.settled, settled{v, s.priors[v], f})
}

// sumOut removes a node that only f holds, if that is cheap in fractions.
func (s *simplifier) sumOut(v int, f *factor) {
	bits := float64(longest(f.entries) + longest(s.priors[v]))
	var rest *factor
	switch {
	case f.out == v && s.priors[v] == nil && !slices.Contains(f.states, none):
	case f.out == v && len(f.states) <= maxPulledRows:
		rest = pulledBack(f, func(state int) symbolic.Rat { return s.prior(v, state) })
	case f.out == none && bits*bits*float64(len(f.entries)) <= maxSummedCost:
		stride, size := s.stride(f.scope, v), s.sizes[v]
		rest = &factor{scope: without(f.scope, v), entries: make([]symbolic.Rat, len(f.entries)/size), out: none}
		s.job.Step(len(f.entries) * (1 + int(bits)>>7))
		for row, x := range f.entries {
			sum := &rest.entries[row/(stride*size)*stride+row%stride]
			*sum = sum.Add(x.Mul(s.prior(v, row/stride%size)))
		}
	default:
		return
	}
	s.settle(v, f)
	if s.take(v); rest != nil {
		s.add(rest)
	}
}

// longest returns the most bits in some fractions.
func longest(numbers []symbolic.Rat) (bits int) {
	for _, x := range numbers {
		bits = max(bits, x.BitLen())
	}
	return bits
}
