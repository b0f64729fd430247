package convex

import (
	"cmp"
	"math"
	"math/big"
	"slices"

	"github.com/xsdd-go/xsdd/internal/base/work"
	"github.com/xsdd-go/xsdd/symbolic"
)

// maxSlacks bounds the table of the slacks of all planes at all vertices.
const maxSlacks = 1 << 25

// likeness finds faces that are affine images of each other, so that the volume of one gives all.
//
// Two are if their facets have the same slacks at their vertices, up to order and a factor for
// each facet. An order is found by refining colours. That may miss a likeness, but never makes one up.
type likeness struct {
	slacks [][]uint16     // by plane and vertex
	scales []symbolic.Rat // of those over the true ones, by plane
}

// newLikeness returns nil unless all slacks are small multiples of their plane's unit.
func newLikeness(job *work.Job, l *lattice) *likeness {
	if len(l.planes)*len(l.points) > maxSlacks {
		return nil
	}
	common := symbolic.Int(1) // denominator
	for _, v := range l.vertices {
		if common = common.Mul(v[0].Quo(common.GCD(v[0]))); common.BitLen() > 31 {
			return nil
		}
	}
	denominator, _ := common.Int64()
	s := &likeness{make([][]uint16, len(l.planes)), make([]symbolic.Rat, len(l.planes))}
	job.Each(len(l.planes), func(h int) {
		var slack, room big.Int
		all, unit := make([]uint64, len(l.points)), uint64(0)
		for v := range all {
			if l.on[h].Has(v) {
				continue
			} else if l.slack(&slack, &room, int32(h), v).BitLen() > 31 {
				return
			}
			all[v] = slack.Uint64() * uint64(denominator/l.points[v][0].Int64())
			unit = gcd(unit, all[v])
		}
		job.Step(1 + len(all)*len(l.planes[h])/32)
		if slices.Max(all)/unit <= math.MaxUint16 {
			s.slacks[h], s.scales[h] = make([]uint16, len(all)), symbolic.Frac(denominator, int64(unit))
			for v, x := range all {
				s.slacks[h][v] = uint16(x / unit)
			}
		}
	})
	if slices.ContainsFunc(s.slacks, func(own []uint16) bool { return own == nil }) {
		return nil
	}
	return s
}

func gcd(a, b uint64) uint64 {
	for a != 1 && b != 0 {
		a, b = b, a%b
	}
	return a
}

func mix(x uint64) uint64 {
	x = (x ^ x>>31) * 0x9e3779b97f4a7c15
	x = (x ^ x>>29) * 0xbf58476d1ce4e5b9
	return x ^ x>>32
}

// outline returns a number that like faces share, and few others.
func (w *view) outline() (sum uint64) {
	for k := range w.facets {
		sum += mix(uint64(w.facet(k).Common(w.vertices)<<32 + w.size))
	}
	return sum
}

// canonical is the memory in which a face is brought into order.
type canonical struct {
	members []int
	matrix  []uint16 // by facet and vertex
	units   []uint64 // by which those have been divided
	colours []uint64 // of the facets
	tints   []uint64 // of the vertices
	order   []int    // of the facets
	words   []uint64
}

// kind returns the identity of the slacks of a face, and its measure.
func (s *likeness) kind(w *view) (id identity, num, den *big.Int) {
	c, n := &w.canonical, w.size
	c.members = slices.AppendSeq(c.members[:0], w.vertices.All())
	c.matrix, c.units, c.colours, c.order = c.matrix[:0], c.units[:0], c.colours[:0], c.order[:0]
	for k, h := range w.facets {
		unit := uint64(0)
		for _, v := range c.members {
			c.matrix, unit = append(c.matrix, s.slacks[h][v]), gcd(unit, uint64(s.slacks[h][v]))
		}
		for i := k * n; i < len(c.matrix) && unit > 1; i++ {
			c.matrix[i] /= uint16(unit)
		}
		c.units, c.colours, c.order = append(c.units, unit), append(c.colours, mix(uint64(w.facet(k).Common(w.vertices)))), append(c.order, k)
	}
	w.steps += (c.separate(n) + 4) * len(c.matrix) / 800
	places := c.members
	for i := range places {
		places[i] = i
	}
	slices.SortFunc(places, func(a, b int) int { return cmp.Compare(c.tints[a], c.tints[b]) })
	c.words = append(c.words[:0], uint64(n))
	for _, k := range c.order {
		row := c.matrix[k*n : (k+1)*n]
		for four := range slices.Chunk(places, 4) {
			var word uint64
			for _, i := range four {
				word = word<<16 | uint64(row[i])
			}
			c.words = append(c.words, word)
		}
	}
	num, den = s.measure(w)
	return w.identify(c.words), num, den
}

// separate gives each facet a colour of its own, and sorts them by it. It returns the rounds that it took.
func (c *canonical) separate(n int) (rounds int) {
	c.tints = slices.Grow(c.tints[:0], n)[:n]
	for classes := 0; ; rounds++ {
		clear(c.tints)
		for k, colour := range c.colours {
			for i, x := range c.matrix[k*n : (k+1)*n] {
				c.tints[i] += colour * uint64(x)
			}
		}
		if classes == len(c.colours) || rounds > 4*len(c.colours) {
			return rounds
		}
		for i, tint := range c.tints {
			c.tints[i] = mix(tint)
		}
		for k, sum := range c.colours {
			for i, x := range c.matrix[k*n : (k+1)*n] {
				sum += c.tints[i] * uint64(x)
			}
			c.colours[k] = mix(sum)
		}
		slices.SortFunc(c.order, func(a, b int) int { return cmp.Or(cmp.Compare(c.colours[a], c.colours[b]), a-b) })
		before, twin := classes, -1
		classes = 1
		for i, k := range c.order[1:] {
			if c.colours[k] != c.colours[c.order[i]] {
				classes++
			} else if twin < 0 {
				twin = k
			}
		}
		if twin >= 0 && classes <= before {
			c.colours[twin] = mix(c.colours[twin] + 1)
		}
	}
}

// measure returns the determinant of the slacks of the first independent facets, in the coordinates of the face.
func (s *likeness) measure(w *view) (num, den *big.Int) {
	c := &w.canonical
	planes, units := make([]int32, len(w.facets)), map[int32]uint64{}
	for i, k := range c.order {
		if planes[len(planes)-1-i] = w.facets[k]; c.units[k] > 1 {
			units[w.facets[k]] = c.units[k]
		}
	}
	w.restrict(planes)
	den, scale := w.t.Det(new(big.Int)), symbolic.Int(1)
	for len(w.t.Nonbasic) > 1 {
		last := len(w.t.Basic) - 1
		if h := w.t.Basic[last]; w.leading(last) == 0 {
			w.t.Delete(func(form int32) bool { return form == h })
		} else {
			scale = scale.Mul(s.scales[h]).Quo(symbolic.Int(int64(max(1, units[h]))))
			w.eliminate()
		}
	}
	num = w.t.Det(new(big.Int))
	return num.Mul(num, setWhole(&w.x, scale.Num())), den.Mul(den, setWhole(&w.y, scale.Den()))
}

// merged returns a level with one face of each kind, which takes over what the others owe. It gives up on likeness where that saves little.
func (d *descent[T]) merged(level []node[T]) []node[T] {
	const fewFaces = 16
	if d.alike == nil || len(level) < 2 {
		return level
	}
	outlines, counts := make([]uint64, len(level)), map[uint64]int{}
	d.each(level, func(i int, w *view) {
		if w.size > w.dim+1 {
			outlines[i] = w.outline()
		}
	})
	for _, outline := range outlines {
		counts[outline]++
	}
	var kept, compared []node[T]
	for i, n := range level {
		if outlines[i] == 0 || counts[outlines[i]] == 1 {
			kept = append(kept, n)
		} else {
			compared = append(compared, n)
		}
	}
	type kind struct {
		identity
		num, den *big.Int
		place    int
	}
	kinds, first := make([]kind, len(compared)), map[identity]*kind{}
	d.each(compared, func(i int, w *view) { kinds[i].identity, kinds[i].num, kinds[i].den = d.alike.kind(w) })
	for i, n := range compared {
		own := &kinds[i]
		like := first[own.identity]
		if like == nil {
			first[own.identity], own.place, kept = own, len(kept), append(kept, n)
			continue
		}
		ratio := d.ratio(own.den.Mul(own.den, like.num), own.num.Mul(own.num, like.den))
		for _, l := range n.links {
			kept[like.place].links = append(kept[like.place].links, link[T]{l.height.Mul(ratio), l.series})
		}
	}
	if len(level) > fewFaces && 5*len(kept) > 4*len(level) {
		d.alike = nil
	}
	return kept
}
