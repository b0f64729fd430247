package forest

import (
	"slices"

	"github.com/xsdd-go/xsdd/internal/base/work"
	"github.com/xsdd-go/xsdd/internal/solver"
	"github.com/xsdd-go/xsdd/symbolic"
)

// arithmetic is the masses of a task as numbers of one type.
type arithmetic[T number[T]] struct {
	measures []measure[T]
	convert  func(symbolic.Rat) T
	slowness int // against floating point
}

// search integrates goals over boxes, depth first. It serves one goroutine.
type search[T number[T]] struct {
	*task
	arithmetic[T]
	pace *solver.Pace
	one  T

	box   []span
	nodes []node  // a stack: those of the task, and what the splits have made of them
	lists []int32 // a stack of lists of those, and of inputs
	depth work.Depth

	scan     scan
	outcomes []outcome[T] // a stack
	known    memory[T]
}

// integral returns that of a task.
func (a arithmetic[T]) integral(t *task, pace *solver.Pace) T {
	start := search[T]{task: t, arithmetic: a, one: a.convert(symbolic.Int(1)), box: t.whole, nodes: t.nodes}
	return start.fork(pace).integral(t.goal)
}

// searched is integral on all cores.
func (a arithmetic[T]) searched(t *task) (total T, err error) {
	const forks = 4 // more would lose more, since each part has a memory of its own
	err = t.expedition.Run(forks, func(pace *solver.Pace) { total = a.integral(t, pace) })
	return total, err
}

func (s *search[T]) fork(pace *solver.Pace) *search[T] {
	pace.Tick(len(s.nodes))
	return &search[T]{task: s.task, arithmetic: s.arithmetic, pace: pace, one: s.one, box: slices.Clone(s.box), nodes: slices.Clip(s.nodes)}
}

func (s *search[T]) tick(n int) { s.pace.Tick(n * s.slowness) }

// integral returns that of a goal over the box.
func (s *search[T]) integral(g *goal) (result T) {
	switch {
	case g.isZero():
	case g.kind == constant:
		return s.times(g.sum.constant, s.volume())
	case g.kind == total:
		for _, next := range g.next {
			result = result.Add(s.integral(next))
		}
	case g.kind == weighted:
		return s.mean(g.sum, g.next[0])
	default:
		return s.start(s.ballots[g])
	}
	return result
}

func (s *search[T]) times(c symbolic.Rat, x T) T {
	if c.IsOne() {
		return x
	}
	s.tick(30)
	return s.convert(c).Mul(x)
}

func (s *search[T]) volume() T {
	s.tick(len(s.box) / 2)
	product := s.one
	for i, own := range s.box {
		product = product.Mul(s.measures[i].of(own))
	}
	return product
}

// mean returns the integral of a sum times a goal, tree by tree.
func (s *search[T]) mean(sum sum, next *goal) (result T) {
	if !sum.constant.IsZero() {
		result = s.times(sum.constant, s.integral(next))
	}
	for _, t := range sum.terms {
		result = result.Add(s.times(t.coef, s.leaves(t.tree, next)))
	}
	return result
}

func (s *search[T]) leaves(t *tree, next *goal) (result T) {
	for !t.isLeaf() {
		switch own := s.box[t.input]; {
		case own.last <= t.cut:
			t = t.low
		case own.first > t.cut:
			t = t.high
		default:
			return s.halves(t.input, t.cut, next.kind != constant, func(s *search[T]) T { return s.leaves(t, next) })
		}
	}
	if t.value.IsZero() {
		return result
	}
	return s.times(t.value, s.integral(next))
}

// halves returns the sum of f over the two parts of the box at a cut. If they are large, other cores may take one.
func (s *search[T]) halves(input, cut int32, areLarge bool, f func(*search[T]) T) T {
	own := s.box[input]
	var results [2]T
	half := func(side int, fork *solver.Pace) {
		s := s
		if fork != nil {
			s = s.fork(fork)
		}
		s.box[input] = [2]span{{own.first, cut}, {cut + 1, own.last}}[side]
		if !s.isVoid(input) {
			results[side] = work.Descend(&s.depth, func() T { return f(s) })
		}
		s.box[input] = own
	}
	if s.tick(4); !areLarge {
		half(0, nil)
		half(1, nil)
	} else {
		s.pace.Branch(half)
	}
	return results[0].Add(results[1])
}

// isVoid reports whether no cell in the box has any mass in an input.
func (s *search[T]) isVoid(input int32) bool {
	own := s.box[input]
	return s.massive != nil && s.massive[input][own.last+1] == s.massive[input][own.first]
}

// start returns the integral of a test.
func (s *search[T]) start(b *ballot) T {
	nodes, lists := len(s.nodes), len(s.lists)
	trees, base := s.restricted(b.roots, score{}, ^uint64(0))
	result := s.test(b, trees, base)
	s.nodes, s.lists = s.nodes[:nodes], s.lists[:lists]
	return result
}

// test returns the integral of a test whose total on the box is a base plus some trees.
// It splits the box until the bounds of the total decide, or until the trees fall apart into small groups.
func (s *search[T]) test(b *ballot, trees []int32, base score) T {
	least, most := s.bounds(trees)
	if piece, decided := b.piece(base.add(least), base.add(most)); decided {
		return s.integral(b.next[piece])
	} else if len(trees) == 0 {
		s.tick(50 * len(b.roots))
		return s.integral(b.next[b.exactPiece(s.box)])
	}
	s.examine(trees)
	input, cut := s.scan.input, s.scan.cut
	if b.mayMeet {
		if result, met := s.meet(b, trees, base); met {
			return result
		}
	}
	return s.halves(input, cut, true, func(s *search[T]) T {
		nodes, lists := len(s.nodes), len(s.lists)
		trees, base := s.restricted(trees, base, 1<<(input&63))
		result := s.test(b, trees, base)
		s.nodes, s.lists = s.nodes[:nodes], s.lists[:lists]
		return result
	})
}

func (s *search[T]) bounds(trees []int32) (least, most score) {
	for _, t := range trees {
		least, most = least.add(s.nodes[t].least), most.add(s.nodes[t].most)
	}
	return least, most
}

// restricted returns what the box leaves of some trees, and a base plus those that have become leaves. Only some inputs have changed.
func (s *search[T]) restricted(trees []int32, base score, changed uint64) ([]int32, score) {
	start, before := len(s.lists), len(s.nodes)
	for _, t := range trees {
		if t = s.restrict(t, changed); s.nodes[t].input < 0 {
			base = base.add(s.nodes[t].least)
		} else {
			s.lists = append(s.lists, t)
		}
	}
	s.tick(len(trees) + 2*(len(s.nodes)-before))
	return s.lists[start:], base
}

func (s *search[T]) restrict(t int32, changed uint64) int32 {
	for {
		n := &s.nodes[t]
		if n.inputs&changed == 0 {
			return t
		} else if own := s.box[n.input]; own.last <= n.cut {
			t = n.low
		} else if own.first > n.cut {
			t = n.high
		} else {
			break
		}
	}
	n := &s.nodes[t]
	low, high := s.restrict(n.low, changed), s.restrict(n.high, changed)
	switch {
	case low == n.low && high == n.high:
		return t
	case low == high:
		return low
	}
	s.nodes = append(s.nodes, joined(s.nodes, n.input, n.cut, low, high))
	return int32(len(s.nodes) - 1)
}
