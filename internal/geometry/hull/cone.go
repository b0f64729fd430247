package hull

import (
	"math/bits"
	"slices"

	"github.com/xsdd-go/xsdd/internal/base/work"
	"github.com/xsdd-go/xsdd/symbolic"
)

// cone is the vectors that have no negative product with any of some rows. It is kept by
// the double description method (Motzkin et al. 1953; Fukuda and Prodon 1996).
type cone struct {
	job   *work.Job
	dim   int
	lines []*ray // a basis of the vectors that lie on every row
	rays  []*ray // the extreme ones, up to those
	rows  int    // those that have cut the cone, which the rays' sets number
}

func newCone(job *work.Job, dim int) *cone {
	c := &cone{job: job, dim: dim}
	for i := range dim {
		unit := make([]symbolic.Rat, dim)
		unit[i] = symbolic.Int(1)
		c.lines = append(c.lines, newRay(unit))
	}
	return c
}

// add cuts the cone by a row.
func (c *cone) add(row *ray) {
	if i := slices.IndexFunc(c.lines, func(line *ray) bool { return side(c.job, row, line) != 0 }); i >= 0 {
		c.halveLine(row, i)
		return
	}
	sides := make([]int8, len(c.rays))
	var outside []int
	for i, r := range c.rays {
		if sides[i] = int8(side(c.job, row, r)); sides[i] < 0 {
			outside = append(outside, i)
		}
	}
	if c.job.Step(1 + len(c.rays)*c.dim/512); len(outside) == 0 {
		return
	}
	number := c.nextRow()
	made := c.crossings(row, sides, outside)
	kept := c.rays[:0]
	for i, r := range c.rays {
		if sides[i] == 0 {
			r.on.Add(number)
		}
		if sides[i] >= 0 {
			kept = append(kept, r)
		}
	}
	for _, r := range made {
		r.on.Add(number)
	}
	c.rays = append(c.rays[:len(kept)], made...)
}

// nextRow returns the number of a new row, and makes room for it in the sets.
func (c *cone) nextRow() int {
	if c.rows%64 == 0 {
		for _, r := range c.rays {
			r.on = append(r.on, 0)
		}
	}
	c.rows++
	return c.rows - 1
}

// halveLine cuts the cone by a row that a line crosses. That becomes a ray, and all else moves along it onto the row.
func (c *cone) halveLine(row *ray, i int) {
	half := c.lines[i]
	if c.lines = slices.Delete(c.lines, i, i+1); side(c.job, row, half) < 0 {
		half = newRay(negated(half.at))
	}
	number := c.nextRow()
	for _, list := range [][]*ray{c.lines, c.rays} {
		for k, r := range list {
			if side(c.job, row, r) != 0 {
				c.job.Step(r.cost())
				list[k] = between(row, half, r)
				list[k].on = r.on
			}
		}
	}
	for _, r := range c.rays {
		r.on.Add(number)
	}
	half.on = NewSet(c.rows)
	for k := range number {
		half.on.Add(k)
	}
	c.rays = append(c.rays, half)
}

// crossings returns the rays where a row meets the edges from some rays outside it.
func (c *cone) crossings(row *ray, sides []int8, outside []int) []*ray {
	words := len(c.rays[0].on)
	sets := make([]uint64, 0, words*len(c.rays))
	for _, r := range c.rays {
		sets = append(sets, r.on...)
	}
	chunks := slices.Collect(slices.Chunk(outside, max(4, 1<<15/len(sets))))
	made := make([][]*ray, len(chunks))
	c.job.Each(len(chunks), func(k int) {
		n := neighbours{sets: sets, words: words, least: c.dim - len(c.lines) - 2}
		for _, out := range chunks[k] {
			steps := n.find(out, func(i int) bool { return sides[i] > 0 }, func(in int, common Set) {
				r := between(row, c.rays[in], c.rays[out])
				r.on, made[k] = slices.Clone(common), append(made[k], r)
				c.job.Step(r.cost())
			})
			c.job.Step(steps)
		}
	})
	return slices.Concat(made...)
}

// neighbours finds the rays that share an edge with one. Two do if no third lies on all the rows that they have in common.
type neighbours struct {
	sets  []uint64 // of each ray
	words int
	least int // the rows on which an edge lies, at least

	near   []int    // the rays that have that many in common with the one
	shared []uint64 // and those rows
}

func (n *neighbours) find(of int, wanted func(int) bool, emit func(i int, common Set)) (steps int) {
	w := n.words
	own := Set(n.sets[of*w : (of+1)*w])
	n.near, n.shared = n.near[:0], n.shared[:0]
	if w == 1 {
		for i, set := range n.sets {
			if common := set & own[0]; bits.OnesCount64(common) >= n.least && i != of {
				n.near, n.shared = append(n.near, i), append(n.shared, common)
			}
		}
	} else {
		for i := 0; i*w < len(n.sets); i++ {
			if set := n.sets[i*w : (i+1)*w]; own.Common(set) >= n.least && i != of {
				n.near, n.shared = append(n.near, i), append(n.shared, set...)
				last := Set(n.shared[len(n.shared)-w:])
				last.Meet(last, own)
			}
		}
	}
	work, isSimple := len(n.sets), own.Common(own) == n.least+1
	last := 0 // the last that spoilt an edge, and is likely to spoil the next
	for k, i := range n.near {
		if !wanted(i) {
			continue
		}
		common, isEdge := Set(n.shared[k*w:(k+1)*w]), true
		for step := 0; step < len(n.near) && isEdge && !isSimple; step++ {
			if work++; last != k && common.Within(n.shared[last*w:]) {
				isEdge = false
			} else if last++; last == len(n.near) {
				last = 0
			}
		}
		if isEdge {
			emit(i, common)
		}
	}
	return 1 + work/300
}
