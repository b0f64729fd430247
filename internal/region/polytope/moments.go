package polytope

import (
	"slices"

	"github.com/xsdd-go/xsdd/internal/base/work"
	"github.com/xsdd-go/xsdd/symbolic"
)

// recursion finds the moments of a shape face by face, never listing simplices.
//
// A face is the union of the cones from its first vertex over the facets that
// miss that vertex. Over a simplex, Σ (d+|α|)!/α! · ξ^α · ∫u^α is d!·volume
// over Π (1 - vertex·ξ), so a cone's series is its facet's, times the height,
// over 1 - apex·ξ. The heights along a chain of faces, divided by the
// determinant at its last vertex, make d!·volume. Faces are shared by many
// chains, and each is computed once.
type recursion[T any] struct {
	arithmetic[T]
	job    *work.Job
	shape  *shape
	table  *table
	places []int // the coordinate of each variable of the table

	on     [][]bool       // by plane and vertex
	inFace []bool         // the planes of the current face
	memo   map[uint64][]T // by first vertex, and which of its planes hold the face
	apexes [][]T          // the table's coordinates of each vertex, once needed
	arena  []T
}

// moments returns ∫u^α over s for each monomial of a table.
func moments[T any](job *work.Job, a arithmetic[T], s *shape, t *table, places []int) []T {
	r := &recursion[T]{
		arithmetic: a, job: job, shape: s, table: t, places: places, on: make([][]bool, len(s.planes)),
		inFace: make([]bool, len(s.planes)), memo: map[uint64][]T{}, apexes: make([][]T, len(s.points)),
	}
	all := make([]int32, len(s.points))
	for v, p := range s.points {
		all[v] = int32(v)
		for _, h := range p.tight {
			if r.on[h] == nil {
				r.on[h] = make([]bool, len(s.points))
			}
			r.on[h][v] = true
		}
	}
	series := r.face(all)
	factors := make([]T, len(series)) // α!/(d+|α|)!
	factors[0] = a.from(symbolic.Int(1))
	for n := 2; n <= s.dim; n++ {
		factors[0] = a.ratio(factors[0], 1, n)
	}
	for degree := 1; degree+1 < len(t.layers); degree++ {
		for k := t.layers[degree]; k < t.layers[degree+1]; k++ {
			i := slices.IndexFunc(t.below, func(below []int32) bool { return below[k] >= 0 })
			factors[k] = a.ratio(factors[t.below[i][k]], int(t.exps[i][k]), s.dim+degree)
		}
	}
	for k := range series {
		series[k] = a.mul(series[k], factors[k])
	}
	return series
}

// face returns the series of the face with the given vertices, which are in rising order.
func (r *recursion[T]) face(vertices []int32) []T {
	series, apex := r.newSeries(), r.shape.points[vertices[0]]
	if len(vertices) == 1 {
		series[0] = r.inverseDet(r.shape, apex)
	}
	for h, on := range r.on {
		if on == nil || on[vertices[0]] {
			continue
		}
		first := slices.IndexFunc(vertices, func(v int32) bool { return on[v] })
		if first >= 0 {
			r.addScaled(series, r.slack(r.shape, r.shape.planes[h], apex), r.facet(vertices[first:], h))
		}
	}
	r.divide(series, r.table, r.coordinates(vertices[0]))
	r.job.Step(2 + len(series)/32)
	return series
}

// facet returns the series of the part of a face that lies on the plane h, as its first vertex does.
func (r *recursion[T]) facet(vertices []int32, h int) []T {
	r.inFace[h] = true
	key := uint64(vertices[0]) << 32
	for i, tight := range r.shape.points[vertices[0]].tight {
		if r.inFace[tight] {
			key |= 1 << i
		}
	}
	series, done := r.memo[key]
	if !done {
		var room [32]int32
		part, on := room[:0], r.on[h]
		for _, v := range vertices {
			if on[v] {
				part = append(part, v)
			}
		}
		series = r.face(part)
		r.memo[key] = series
	}
	r.inFace[h] = false
	return series
}

func (r *recursion[T]) newSeries() []T {
	n := r.table.len()
	if len(r.arena) < n {
		r.arena = make([]T, max(n, min(n*len(r.shape.points), 1<<14)))
	}
	series := r.arena[:n:n]
	r.arena = r.arena[n:]
	return series
}

func (r *recursion[T]) coordinates(v int32) []T {
	if r.apexes[v] == nil {
		r.apexes[v] = make([]T, len(r.places))
		for i, place := range r.places {
			if lower := 2 * place; r.on[lower] == nil || !r.on[lower][v] {
				r.apexes[v][i] = r.slack(r.shape, r.shape.planes[lower], r.shape.points[v])
			}
		}
	}
	return r.apexes[v]
}
