package polytope

import "github.com/xsdd-go/xsdd/internal/base/work"

// Corners returns the coordinates of each vertex in turn, to 2^-52, with the box of
// the tied variables as the unit cube. Those must be few enough for vertices to be kept.
func (r *Region) Corners(job *work.Job) []float64 {
	s := r.vertices(job)
	corners := make([]float64, 0, len(s.points)*s.dim)
	for _, p := range s.points {
		for _, x := range p.x {
			corners = append(corners, x.Hi)
		}
	}
	return corners
}
