package lifted

import (
	"errors"
	"maps"
	"math"
	"slices"

	"github.com/xsdd-go/xsdd/internal/base/work"
	"github.com/xsdd-go/xsdd/internal/value"
	"github.com/xsdd-go/xsdd/symbolic"
	"github.com/xsdd-go/xsdd/xadd"
)

// maxCounts is how many sums over populations one integral may depend on.
const maxCounts = 4

// tally is a value of each count. None is negative.
type tally [maxCounts]int64

// plus returns t + k·u.
func (t tally) plus(u tally, k int64) tally {
	for j := range t {
		t[j] += k * u[j]
	}
	return t
}

func compareTallies(t, u tally) int { return slices.Compare(t[:], u[:]) }

// window is a closed box of tallies.
type window struct{ lo, hi tally }

const endless = math.MaxInt64

var everything = window{hi: tally{endless, endless, endless, endless}}

func (w window) has(t tally) bool {
	for j, k := range t {
		if k < w.lo[j] || k > w.hi[j] {
			return false
		}
	}
	return true
}

// less returns the window in which a tally lies if it lies in w with t.
func (w window) less(t tally) window {
	for j, k := range t {
		if w.lo[j] = max(0, w.lo[j]-k); w.hi[j] != endless {
			w.hi[j] -= k
		}
	}
	return w
}

// share is the part of an integral that adds some tally to the counts.
type share[T any] struct {
	tally tally
	value T
}

// series is an integral by its shares, of which none is zero, in rising order: a generating function of the counts.
type series []share[xadd.Function]

func plain(f xadd.Function) series {
	if f.IsZero() {
		return nil
	}
	return series{{value: f}}
}

// only returns the one share that s has at most.
func (s series) only() (f xadd.Function) {
	if len(s) > 0 {
		f = s[0].value
	}
	return f
}

func (s series) apart() []series { return slices.Collect(slices.Chunk(s, 1)) }

func (s series) plus(space xadd.Space, other series) series {
	return collected(ring[xadd.Function]{add: func(f, g xadd.Function) xadd.Function { return space.Sum(f, g) }, isZero: xadd.Function.IsZero}, slices.Concat(s, other))
}

// collected returns the sums of the shares with equal tallies.
func collected[T any](r ring[T], shares []share[T]) (sums []share[T]) {
	by := map[tally]T{}
	for _, s := range shares {
		if earlier, has := by[s.tally]; has {
			s.value = r.add(earlier, s.value)
		}
		by[s.tally] = s.value
	}
	for _, t := range slices.SortedFunc(maps.Keys(by), compareTallies) {
		if !r.isZero(by[t]) {
			sums = append(sums, share[T]{t, by[t]})
		}
	}
	return sums
}

// generating returns the ring of series over r, as far as a window tells their tallies apart.
func generating[T any](job *work.Job, r ring[T], w window) ring[[]share[T]] {
	const maxProducts = 1 << 22
	return ring[[]share[T]]{
		number: func(c symbolic.Rat) []share[T] { return collected(r, []share[T]{{value: r.number(c)}}) },
		add:    func(a, b []share[T]) []share[T] { return collected(r, slices.Concat(a, b)) },
		mul: func(a, b []share[T]) (products []share[T]) {
			if len(a)*len(b) > maxProducts {
				work.Abandon(errors.New("a count of pairs has too many values that matter"))
			}
			for _, x := range a {
				job.Step(len(b))
				for _, y := range b {
					if t, isKept := w.saturated(x.tally.plus(y.tally, 1)); isKept {
						products = append(products, share[T]{t, r.mul(x.value, y.value)})
					}
				}
				if len(products) > 1<<16 {
					products = collected(r, products)
				}
			}
			return collected(r, products)
		},
		isZero: func(a []share[T]) bool { return len(a) == 0 },
	}
}

// saturated returns the tally that stands for t and for all that can no longer be told from it, or false if t is past w.
func (w window) saturated(t tally) (tally, bool) {
	for j, k := range t {
		if k > w.hi[j] {
			return t, false
		} else if w.hi[j] == endless {
			t[j] = min(k, w.lo[j])
		}
	}
	return t, true
}

// countsPairs reports whether some pair adds to a count.
func (t *Table) countsPairs() bool {
	for _, w := range t.worlds {
		for _, c := range w.cells {
			if slices.ContainsFunc(c.pairs, func(s series) bool { return len(s) > 0 && s[len(s)-1].tally != tally{} }) {
				return true
			}
		}
	}
	return false
}

// withCountedPairs takes the sum in generating functions of the counts, and adds up the shares that lie in a window.
func (t *Table) withCountedPairs(job *work.Job, sizes []int64, w window, exact bool) value.Value {
	if len(t.box) > 0 {
		work.Abandon(errors.New("a count of pairs cannot be lifted beside a real that individuals share"))
	}
	bits := 0.0
	for _, world := range t.worlds {
		c, _ := newCounting(world, sizes, whole, func(s series) (bits float64) {
			for _, own := range s {
				bits += 1 + ratBits(own.value.Number())
			}
			return bits
		})
		bits = max(bits, c.extent(func(bits float64) float64 { return bits }))
	}
	const cheap = 2000
	return t.precisely(bits, exact || bits < cheap, func(prec int) symbolic.Float {
		return inSeries(job, t, sizes, w, ring[symbolic.Float]{
			func(r symbolic.Rat) symbolic.Float { return r.Float(prec) }, symbolic.Float.Add, symbolic.Float.Mul, symbolic.Float.IsZero,
		})
	}, func() symbolic.Rat { return inSeries(job, t, sizes, w, fractions) })
}

func whole(s series) []series { return []series{s} }

func inSeries[T any](job *work.Job, t *Table, sizes []int64, w window, r ring[T]) (total T) {
	convert := func(s series) (shares []share[T]) {
		for _, own := range s {
			shares = append(shares, share[T]{own.tally, r.number(own.value.Number())})
		}
		return shares
	}
	g := generating(job, r, w)
	for _, world := range t.worlds {
		c, ok := newCounting(world, sizes, whole, convert)
		if c.tallies, c.window = nil, everything; !ok {
			continue
		}
		for _, own := range g.mul(convert(world.shared), c.exactly(job, g)) {
			if w.has(own.tally) {
				total = r.add(total, own.value)
			}
		}
	}
	return total
}
