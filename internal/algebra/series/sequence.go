package series

import (
	"math"
	"slices"
	"sync"
	"sync/atomic"

	"github.com/xsdd-go/xsdd/internal/base/work"
)

// Limit stands for infinity at the end of a range.
const Limit = 1 << 60

// Irregular is the grain of a function of which only all its values tell anything.
const Irregular = math.MaxInt32

// Outline is what a sum must know about its terms in order to pass over some.
type Outline struct {
	// Marks are near the peaks and the breaks. Between them, the size rises and falls at most once.
	Marks []int64
	// Grain is how many terms in a row must be taken together for that to hold. 0 stands for 1.
	Grain int64
	// Jagged says that only the size is regular, and the values are not.
	Jagged bool
}

// Sequence is a function of a whole number that remembers its values. It is safe for concurrent use.
type Sequence struct {
	Outline
	compute func(job *work.Job, n int64) Number

	mutex sync.Mutex
	pages map[int64]*page
	last  atomic.Pointer[page]
}

const pageBits = 5

type page struct {
	index   int64
	numbers [1 << pageBits]Number
	known   atomic.Uint32
}

// New returns the sequence of a function that is safe for concurrent use.
func New(o Outline, compute func(job *work.Job, n int64) Number) *Sequence {
	return &Sequence{Outline: o, compute: compute, pages: map[int64]*page{}}
}

// At returns the value at n.
func (s *Sequence) At(job *work.Job, n int64) Number {
	p := s.last.Load()
	if p == nil || p.index != n>>pageBits {
		p = s.page(n >> pageBits)
	}
	i := n & (1<<pageBits - 1)
	if p.known.Load()&(1<<i) != 0 {
		return p.numbers[i]
	}
	x := s.compute(job, n)
	s.mutex.Lock()
	defer s.mutex.Unlock()
	if p.known.Load()&(1<<i) == 0 {
		p.numbers[i] = x
		p.known.Or(1 << i)
	}
	return x
}

func (s *Sequence) page(index int64) *page {
	const maxPages = 1 << 14
	s.mutex.Lock()
	defer s.mutex.Unlock()
	p := s.pages[index]
	if p == nil {
		if p = (&page{index: index}); len(s.pages) == maxPages {
			clear(s.pages)
		}
		s.pages[index] = p
	}
	s.last.Store(p)
	return p
}

// Thin drops marks that lie on one slope below others, if there are many. It is for the maker of s, before others see it.
func (s *Sequence) Thin(job *work.Job, from, to int64) {
	const few, many = 16, 512
	marks := slices.DeleteFunc(s.Marks, func(n int64) bool { return n < from || n > to })
	slices.Sort(marks)
	if s.Marks = slices.Compact(marks); len(s.Marks) <= few || s.Grain >= Irregular {
		return
	}
	sum := summation{job: job, from: from, to: to, grain: max(s.Grain, 1), f: func(n int64) Number { return s.At(job, n) }}
	heights := make([]float64, 0, 2*len(s.Marks))
	for _, n := range s.Marks {
		j := FloorDiv(n, sum.grain)
		heights = append(heights, sum.block(j).height(), sum.block(j+1).height())
	}
	var kept []int64
	for i, n := range s.Marks {
		around := heights[max(0, 2*i-2):min(len(heights), 2*i+4)]
		falling := func(a, b float64) int { return int(math.Copysign(1, b-a)) }
		isSlope := i > 0 && i+1 < len(s.Marks) && (slices.IsSorted(around) || slices.IsSortedFunc(around, falling))
		if isNear := len(kept) > 0 && n-kept[len(kept)-1] <= 2*sum.grain; !isSlope && !isNear {
			kept = append(kept, n)
		}
	}
	if s.Marks = kept; len(kept) > many {
		s.Marks, s.Grain = nil, Irregular
	}
}

// FloorDiv returns the floor of a/b, for a positive b.
func FloorDiv(a, b int64) int64 {
	if a%b < 0 {
		return a/b - 1
	}
	return a / b
}
