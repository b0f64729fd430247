package forest

import (
	"encoding/binary"
	"slices"
)

// outcome is a total of some trees, with the mass of the cells that give it.
type outcome[T any] struct {
	score score
	mass  T
}

// A spectrum is the outcomes of some trees, rising. Its masses are integrals over the inputs that they split on.

const (
	maxGroup    = 14      // the splits of a group whose spectrum is worth listing
	maxOutcomes = 1 << 16 // in one spectrum
	maxKept     = 1 << 19 // outcomes, in the memory of one search
)

// memory holds the spectra of groups, by their trees and the box that those see.
type memory[T any] struct {
	spectra map[string][]outcome[T]
	size    int
	key     []byte
}

// groups returns the trees that were last examined, by the groups that share no input.
func (s *search[T]) groups(trees []int32, into [][]int32) [][]int32 {
	for _, v := range s.scan.inputs {
		if s.scan.byInput[v].parent != v {
			continue
		}
		start := len(s.lists)
		for _, t := range trees {
			if s.scan.group(s.nodes[t].input) == v {
				s.lists = append(s.lists, t)
			}
		}
		into = append(into, s.lists[start:])
	}
	s.tick(len(into) * len(trees) / 2)
	return into
}

// unsplit returns the mass of the box in those of some inputs that the trees last examined do not split on.
func (s *search[T]) unsplit(inputs []int32) T {
	product := s.one
	for _, v := range inputs {
		if s.scan.byInput[v].weight == 0 {
			product = product.Mul(s.measures[v].of(s.box[v]))
		}
	}
	s.tick(len(inputs) / 2)
	return product
}

// spectrum returns that of a group.
func (s *search[T]) spectrum(group []int32) []outcome[T] {
	m := &s.known
	m.key = m.key[:0]
	for _, t := range group {
		m.key = s.spell(m.key, t)
	}
	s.tick(6 + len(m.key)/16)
	if known, found := m.spectra[string(m.key)]; found {
		return known
	}
	key, outcomes, lists, nodes := string(m.key), len(s.outcomes), len(s.lists), len(s.nodes)
	s.examine(group)
	input, cut, own := s.scan.input, s.scan.cut, s.box[s.scan.input]
	s.lists = append(s.lists, s.scan.inputs...)
	inputs := s.lists[lists:]
	var halves [2][]outcome[T]
	for side, part := range [2]span{{own.first, cut}, {cut + 1, own.last}} {
		s.box[input] = part
		trees, base := s.restricted(group, score{}, 1<<(input&63))
		s.examine(trees)
		halves[side] = s.push(outcome[T]{base, s.unsplit(inputs)})
		var room [8][]int32
		for _, smaller := range s.groups(trees, room[:0]) {
			halves[side] = s.convolved(s.spectrum(smaller), halves[side])
		}
	}
	result := slices.Clone(s.merged(halves[0], halves[1]))
	s.box[input], s.outcomes, s.lists, s.nodes = own, s.outcomes[:outcomes], s.lists[:lists], s.nodes[:nodes]
	if m.size += len(result) + 4; m.spectra == nil || m.size > maxKept {
		m.spectra, m.size = map[string][]outcome[T]{}, 0
	}
	s.tick(20 + len(result)/2)
	m.spectra[key] = result
	return result
}

// spell appends a tree to a key, with the span of the input at each split.
func (s *search[T]) spell(key []byte, t int32) []byte {
	n := &s.nodes[t]
	if n.input < 0 {
		return binary.LittleEndian.AppendUint32(key, uint32(t)<<1)
	}
	own := s.box[n.input]
	key = binary.LittleEndian.AppendUint64(key, uint64(n.cut)<<32|uint64(n.input)<<1|1)
	key = binary.LittleEndian.AppendUint64(key, uint64(own.first)<<32|uint64(own.last))
	return s.spell(s.spell(key, n.low), n.high)
}

// reserve returns room for so many outcomes at the top of the stack. The caller moves the top.
func (s *search[T]) reserve(n int) []outcome[T] {
	s.outcomes = slices.Grow(s.outcomes, n)
	s.tick(n)
	return s.outcomes[len(s.outcomes):][:0:n]
}

func (s *search[T]) keep(list []outcome[T]) []outcome[T] {
	s.outcomes = s.outcomes[:len(s.outcomes)+len(list)]
	return list
}

func (s *search[T]) push(o outcome[T]) []outcome[T] { return s.keep(append(s.reserve(1), o)) }

// convolved returns the spectrum of the sum of two independent totals.
func (s *search[T]) convolved(a, b []outcome[T]) []outcome[T] {
	if len(a) < len(b) {
		a, b = b, a
	}
	if half := len(b) / 2; half > 0 {
		top := len(s.outcomes)
		list := s.merged(s.convolved(a, b[:half]), s.convolved(a, b[half:]))
		s.outcomes = append(s.outcomes[:top], list...)
		return s.outcomes[top:]
	}
	list := s.reserve(len(a))
	for _, o := range a {
		list = append(list, outcome[T]{o.score.add(b[0].score), o.mass.Mul(b[0].mass)})
	}
	return s.keep(list)
}

// merged returns the spectrum on two boxes together.
func (s *search[T]) merged(a, b []outcome[T]) []outcome[T] {
	list := s.reserve(len(a) + len(b))
	for len(a) > 0 && len(b) > 0 {
		switch {
		case a[0].score == b[0].score:
			list, a, b = append(list, outcome[T]{a[0].score, a[0].mass.Add(b[0].mass)}), a[1:], b[1:]
		case a[0].score.less(b[0].score):
			list, a = append(list, a[0]), a[1:]
		default:
			list, b = append(list, b[0]), b[1:]
		}
	}
	return s.keep(append(append(list, a...), b...))
}
