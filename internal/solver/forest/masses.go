package forest

import (
	"math/bits"

	"github.com/xsdd-go/xsdd/internal/geometry/axis"
	"github.com/xsdd-go/xsdd/internal/ir/problem"
	"github.com/xsdd-go/xsdd/internal/solver"
	"github.com/xsdd-go/xsdd/internal/solver/circuit"
	"github.com/xsdd-go/xsdd/internal/value"
)

// masses returns the integral of the density of an input over each of its cells.
func (in input) masses(r solver.Request) ([]value.Value, error) {
	p, masses := in.alone.Simplified(r.Job), make([]value.Value, len(in.cuts)+1)
	if p.Empty() {
		return masses, nil
	}
	var method solver.Method = circuit.Exact{}
	if method.Refuses(p) != "" {
		method = circuit.Fitted{}
	}
	r = r.Scratch()
	s, err := method.Compile(r, p, nil)
	for i := 0; i < len(masses) && err == nil; i++ {
		cell := problem.Holds(axis.Constraint{Axis: axis.OfVar(p.Over[0]), Interval: axis.Piece(in.cuts, i)})
		if cell = problem.Within(r.Job, p.Box).Formula(cell); !cell.IsFalse() {
			var mass solver.Result
			mass, err = s.Integrate(r, problem.Int(1), problem.Indicator(cell))
			masses[i] = mass.Value
		}
	}
	return masses, err
}

// number is a mass. The zero value is 0.
type number[T any] interface {
	Add(T) T
	Mul(T) T
	IsZero() bool
}

// measure gives the mass of any span of cells by one addition, so that a far tail loses no digits to a subtraction.
// Its row k > 0 parts the cells into blocks of 2^k, and holds the sum from each cell to the middle of its block.
type measure[T number[T]] [][]T

func measureOf[T number[T]](cells []T) measure[T] {
	m := measure[T]{cells}
	for half := 1; half < len(cells); half *= 2 {
		row := append([]T(nil), cells...)
		for middle := half; middle < len(cells); middle += 2 * half {
			for i := middle - 2; i >= middle-half; i-- {
				row[i] = row[i].Add(row[i+1])
			}
			for i := middle + 1; i < min(middle+half, len(cells)); i++ {
				row[i] = row[i].Add(row[i-1])
			}
		}
		m = append(m, row)
	}
	return m
}

func (m measure[T]) of(s span) T {
	if s.first == s.last {
		return m[0][s.first]
	}
	row := m[bits.Len32(uint32(s.first^s.last))]
	return row[s.first].Add(row[s.last])
}
