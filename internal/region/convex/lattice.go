package convex

import (
	"crypto/sha256"
	"encoding/binary"
	"math/big"
	"slices"

	"github.com/xsdd-go/xsdd/internal/base/work"
	"github.com/xsdd-go/xsdd/internal/geometry/hull"
	"github.com/xsdd-go/xsdd/internal/geometry/tableau"
	"github.com/xsdd-go/xsdd/symbolic"
)

// lattice is a polytope by its vertices and its planes, and which lie on which.
type lattice struct {
	dim      int
	vertices [][]symbolic.Rat
	points   [][]big.Int // the same
	planes   [][]entry
	normals  tableau.Tableau // of the planes
	on       []hull.Set      // the vertices of each plane
	through  []hull.Set      // the planes of each vertex
}

// entry is one of a row that is not 0.
type entry struct {
	column int
	value  *big.Int
}

func newLattice(job *work.Job, rows, vertices [][]symbolic.Rat) *lattice {
	l := &lattice{
		dim: len(rows[0]) - 1, vertices: vertices, points: make([][]big.Int, len(vertices)), through: make([]hull.Set, len(vertices)),
		planes: make([][]entry, len(rows)), on: make([]hull.Set, len(rows)),
	}
	for v, vertex := range vertices {
		l.points[v], l.through[v] = make([]big.Int, len(vertex)), hull.NewSet(len(rows))
		for i, x := range vertex {
			setWhole(&l.points[v][i], x)
		}
	}
	normals := make([][]symbolic.Rat, len(rows))
	job.Each(len(rows), func(h int) {
		for j, x := range rows[h] {
			if !x.IsZero() {
				l.planes[h] = append(l.planes[h], entry{j, setWhole(new(big.Int), x)})
			}
		}
		normals[h], l.on[h] = append([]symbolic.Rat{{}}, rows[h][1:]...), hull.NewSet(len(vertices))
		var slack, room big.Int
		for v := range vertices {
			if l.slack(&slack, &room, int32(h), v).Sign() == 0 {
				l.on[h].Add(v)
			}
		}
		job.Step(1 + len(vertices)*len(l.planes[h])/32)
	})
	for h, on := range l.on {
		for v := range on.All() {
			l.through[v].Add(h)
		}
	}
	l.normals.Reset(tableau.SizeOf(normals, len(rows)), normals, 0)
	return l
}

func setWhole(z *big.Int, x symbolic.Rat) *big.Int {
	if n, fits := x.Int64(); fits {
		return z.SetInt64(n)
	}
	return z.Set(x.Big().Num())
}

// slack sets z to that of a plane at a vertex, times the vertex's denominator.
func (l *lattice) slack(z, room *big.Int, h int32, v int) *big.Int {
	z.SetInt64(0)
	for _, e := range l.planes[h] {
		if x := &l.points[v][e.column]; x.Sign() != 0 {
			z.Add(z, room.Mul(e.value, x))
		}
	}
	return z
}

// face is one of a lattice, by a chain of faces that leads to it.
type face struct {
	above      *face
	plane      int32   // that cuts it from that
	candidates []int32 // planes that include one for each of its facets
}

// identity tells faces, or their kinds, apart.
type identity [16]byte

// view is a face in detail. It keeps its memory from one to the next.
type view struct {
	*lattice
	dim      int
	path     []int32
	vertices hull.Set
	size     int
	facets   []int32
	sets     []uint64 // the vertices of each facet
	steps    int      // taken since it was opened

	sizes     []int
	order     []int
	met       []uint64
	isFacet   hull.Set
	bytes     []byte
	t         tableau.Tableau
	x, y, z   big.Int
	canonical canonical
}

func (l *lattice) newView() *view {
	return &view{lattice: l, vertices: hull.NewSet(len(l.points)), isFacet: hull.NewSet(len(l.planes))}
}

// open finds the vertices of a face, and its facets: the largest of its intersections with planes.
func (w *view) open(f *face) {
	for i := range w.vertices {
		w.vertices[i] = ^uint64(0) >> max(0, 64*(i+1)-len(w.points))
	}
	w.path, w.size = w.path[:0], len(w.points)
	for g := f; g.above != nil; g = g.above {
		w.path, w.size = append(w.path, g.plane), w.vertices.Meet(w.vertices, w.on[g.plane])
	}
	w.dim = w.lattice.dim - len(w.path)
	n := len(w.vertices)
	w.met, w.sizes, w.order = slices.Grow(w.met[:0], n*len(f.candidates))[:n*len(f.candidates)], w.sizes[:0], w.order[:0]
	for i, h := range f.candidates {
		size := hull.Set(w.met[i*n:(i+1)*n]).Meet(w.vertices, w.on[h])
		if w.sizes = append(w.sizes, size); w.dim <= size && size < w.size {
			w.order = append(w.order, i)
		}
	}
	slices.SortFunc(w.order, func(i, k int) int { return (w.sizes[k]-w.sizes[i])*len(w.sizes) + i - k })
	w.facets, w.sets = w.facets[:0], w.sets[:0]
	clear(w.isFacet)
candidates:
	for _, i := range w.order {
		own := hull.Set(w.met[i*n : (i+1)*n])
		for k := range w.facets {
			if own.Within(w.sets[k*n:]) {
				continue candidates
			}
		}
		w.facets, w.sets = append(w.facets, f.candidates[i]), append(w.sets, own...)
		w.isFacet.Add(int(f.candidates[i]))
	}
	w.steps = 2 + (len(w.met)+len(w.order)*len(w.facets))/300
}

func (w *view) facet(k int) hull.Set { return w.sets[k*len(w.vertices) : (k+1)*len(w.vertices)] }

// identify returns the identity of some words.
func (w *view) identify(words []uint64) identity {
	w.bytes = w.bytes[:0]
	for _, word := range words {
		w.bytes = binary.LittleEndian.AppendUint64(w.bytes, word)
	}
	sum := sha256.Sum256(w.bytes)
	return identity(sum[:])
}

// apex returns the first of the vertices that lie on most facets.
func (w *view) apex() (best int) {
	most := -1
	for v := range w.vertices.All() {
		if n := w.isFacet.Common(w.through[v]); n > most {
			best, most = v, n
		}
	}
	w.steps += w.size * len(w.isFacet) / 300
	return best
}

// restrict leaves in the tableau the normals of some planes within the face, in that order.
//
// A face is measured by its projection on the coordinates that are left when each of its
// planes has removed the first that it can. Those do not depend on the chain that leads to it.
func (w *view) restrict(planes []int32) {
	w.t.Select(&w.normals, append(slices.Grow(planes, len(w.path)), w.path...))
	for range w.path {
		w.eliminate()
	}
}

// eliminate moves onto the plane of the last row.
func (w *view) eliminate() {
	last := len(w.t.Basic) - 1
	w.steps += w.t.Steps(len(w.t.Basic)*len(w.t.Nonbasic)) - 1 + last%2
	w.t.Eliminate(last, w.leading(last))
}

// leading returns the column of the first coordinate in a row.
func (w *view) leading(row int) (s int) {
	for j := 1; j < len(w.t.Nonbasic); j++ {
		if w.t.Sign(row, j) != 0 && (s == 0 || w.t.Nonbasic[j] > w.t.Nonbasic[s]) {
			s = j
		}
	}
	return s
}

// height returns that of a vertex over the plane of a row, along that coordinate, as a fraction that lasts until the next.
func (w *view) height(row, v int) (num, den *big.Int) {
	w.slack(&w.z, &w.x, w.t.Basic[row], v)
	w.x.Mul(&w.z, w.t.Det(&w.y))
	w.y.Mul(w.t.Entry(&w.z, row, w.leading(row)), &w.points[v][0])
	return &w.x, w.y.Abs(&w.y)
}
