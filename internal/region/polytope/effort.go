package polytope

import (
	"math"

	"github.com/xsdd-go/xsdd/internal/base/work"
	"github.com/xsdd-go/xsdd/internal/geometry/axis"
	"github.com/xsdd-go/xsdd/internal/ir/problem"
)

// Effort estimates the operations that the integral of a weight takes over the part of a box
// where some constraints hold. Of a weight with conditions it takes the dearer branches.
func Effort(job *work.Job, box axis.Box, constraints []axis.Constraint, w *problem.Weight) float64 {
	const perFace = 40
	tied := Tied(problem.Problem{Support: problem.Truth(true), Weight: problem.Int(1)}, constraints)
	dim := float64(len(tied))
	vertices := math.Exp2(min(dim, 2*maxDim)) * float64(1+len(constraints))
	if !IsLarge(len(tied), len(constraints)/2) {
		f := newFrame(tied, box)
		s := f.cube()
		for _, c := range constraints {
			s = f.clip(job, s, c)
		}
		if s == nil {
			return 1
		}
		vertices = float64(len(s.points))
	}
	faces := vertices * math.Pow(1.4, min(dim, 2*maxDim))
	size := sizeOf(job, w)
	return faces*(perFace+size.monomials) + size.monomials*size.factors
}

// size is that of a weight, multiplied out.
type size struct {
	monomials float64 // with their divisors
	factors   float64 // the terms by which the monomials are multiplied on the way
}

func sizeOf(job *work.Job, w *problem.Weight) size {
	vars := len(w.Vars())
	return problem.Memoised(job, func(w *problem.Weight, self func(*problem.Weight) size) (s size) {
		if w.Kind == problem.Product {
			s.monomials = 1
		}
		for m := range w.Poly.Terms() {
			divisors := 1.0
			for _, exp := range m.Powers() {
				divisors *= float64(exp + 1)
			}
			s = size{s.monomials + divisors, s.factors + 1}
		}
		for _, arg := range w.Args {
			switch own := self(arg); w.Kind {
			case problem.Product:
				s = size{s.monomials * own.monomials, s.factors + own.factors}
			case problem.Power:
				s = size{math.Pow(own.monomials, float64(w.N)), own.factors * float64(w.N)}
			case problem.Choice:
				s = size{max(s.monomials, own.monomials), max(s.factors, own.factors)}
			default:
				s = size{s.monomials + own.monomials, s.factors + own.factors}
			}
		}
		all := 1.0 // the monomials up to its degree
		for i := 1; i <= vars && all < s.monomials; i++ {
			all *= float64(w.Degree+i) / float64(i)
		}
		const most = 1e12
		return size{min(max(s.monomials, 1), all, most), min(s.factors, most)}
	})(w)
}
