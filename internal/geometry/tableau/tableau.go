// Package tableau pivots on a system of inequalities in integers of a fixed width, with no
// fractions (Edmonds 1967). Every entry is a minor of the system, so Hadamard's bound gives the width.
//
// It suits a system that is known at once. Package simplex takes bounds that come and go.
package tableau

import (
	"math"
	"math/big"
	"slices"

	"github.com/xsdd-go/xsdd/symbolic"
)

// Tableau gives some affine forms in terms of others: Det times the form of a row is its
// entry in column 0, plus its entry in each other column times the form of that column.
type Tableau struct {
	// Basic names the form of each row, and Nonbasic that of each column from 1 on: by its
	// place among the rows that were given, or by the complement of its number if it is a coordinate.
	Basic, Nonbasic []int32
	Bound           int // the number of rows, at the top, whose forms must not be negative

	Size
	cells []uint64
	det   whole
	divisor
}

// Size is the room that the entries of a tableau need.
type Size struct {
	Bits  int // of any magnitude
	width int // in words
}

// SizeOf returns the size for any of some rows (b, a) of integers, of which only the first so many are pivoted on.
func SizeOf(rows [][]symbolic.Rat, pivotal int) Size {
	norms, longest, constant := make([]float64, len(rows)), 0.0, 0.0 // logarithms
	for i, row := range rows {
		top := 0
		for _, x := range row[1:] {
			top = max(top, x.BitLen())
		}
		squares := 0.0
		for _, x := range row[1:] {
			if n, fits := x.Int64(); fits && top < 500 {
				squares += math.Ldexp(float64(n)*float64(n), -2*top)
			} else {
				squares += math.Ldexp(1, 2*(x.BitLen()-top))
			}
		}
		norms[i] = max(0, math.Log2(squares)/2+float64(top))
		longest, constant = max(longest, norms[i]), max(constant, float64(row[0].BitLen())-norms[i])
	}
	cols := len(rows[0])
	total := longest + constant + math.Log2(float64(cols))
	slices.Sort(norms[:pivotal])
	for _, norm := range norms[max(0, pivotal-cols+1):pivotal] {
		total += norm
	}
	bits := int(total) + 2
	return Size{bits, (bits + spare + 63) / 64}
}

// spare is the bits for a sign, and for the twos of a determinant, which cost a further word if they do not fit.
const spare = 7

// Room returns how many more bits would cost nothing.
func (s Size) Room() int { return 64*s.width - s.Bits - spare }

// Steps returns the time that a pivot takes for so many entries, in microseconds.
func (s Size) Steps(entries int) int {
	if s.width <= 2 {
		return 1 + entries*s.width*s.width/600
	}
	return 1 + entries*(12+s.width*s.width)/800
}

// Reset makes t the tableau of some rows in terms of the coordinates, with the first so many bound. It keeps its memory.
func (t *Tableau) Reset(s Size, rows [][]symbolic.Rat, bound int) {
	t.shape(s, len(rows), len(rows[0]))
	t.Bound = bound
	for j := range t.Nonbasic {
		t.Nonbasic[j] = ^int32(j - 1)
	}
	for i, row := range rows {
		t.Basic[i] = int32(i)
		for j, x := range row {
			if n, fits := x.Int64(); fits {
				t.at(i, j).extend(whole{uint64(n)})
			} else {
				t.at(i, j).setBig(x.Big().Num())
			}
		}
	}
	t.det.extend(whole{1})
}

// Select makes t some rows of another tableau. It keeps its memory.
func (t *Tableau) Select(from *Tableau, rows []int32) {
	t.shape(from.Size, len(rows), len(from.Nonbasic))
	copy(t.Nonbasic, from.Nonbasic)
	copy(t.det, from.det)
	for i, r := range rows {
		t.Basic[i] = from.Basic[r]
		copy(t.row(i), from.row(int(r)))
	}
}

func (t *Tableau) shape(s Size, rows, cols int) {
	t.Size, t.isReady = s, false
	t.Basic, t.Nonbasic = resized(t.Basic, rows), resized(t.Nonbasic, cols)
	t.cells, t.det = resized(t.cells, rows*cols*s.width), resized(t.det, s.width)
}

func resized[S ~[]E, E any](s S, n int) S { return slices.Grow(s[:0], n)[:n] }

// Clone returns a copy of t.
func (t *Tableau) Clone() *Tableau {
	return &Tableau{
		Basic: slices.Clone(t.Basic), Nonbasic: slices.Clone(t.Nonbasic), Bound: t.Bound,
		Size: t.Size, cells: slices.Clone(t.cells), det: slices.Clone(t.det),
	}
}

func (t *Tableau) row(i int) []uint64 {
	n := len(t.Nonbasic) * t.width
	return t.cells[i*n : (i+1)*n]
}

func (t *Tableau) at(i, j int) whole {
	k := (i*len(t.Nonbasic) + j) * t.width
	return t.cells[k : k+t.width]
}

// Sign returns that of an entry.
func (t *Tableau) Sign(i, j int) int {
	if t.width > 1 {
		return t.at(i, j).sign()
	}
	x := int64(t.cells[i*len(t.Nonbasic)+j])
	return int(x>>63 | int64(uint64(-x)>>63))
}

// IsNegative reports whether an entry is. It is quicker than Sign.
func (t *Tableau) IsNegative(i, j int) bool {
	return int64(t.cells[(i*len(t.Nonbasic)+j+1)*t.width-1]) < 0
}

// Entry sets z to an entry and returns it.
func (t *Tableau) Entry(z *big.Int, i, j int) *big.Int { return t.at(i, j).big(z) }

// Det sets z to the magnitude of the determinant of the columns' forms, and returns it.
func (t *Tableau) Det(z *big.Int) *big.Int { return t.det.big(z) }

// Swap exchanges two rows.
func (t *Tableau) Swap(i, k int) {
	t.Basic[i], t.Basic[k] = t.Basic[k], t.Basic[i]
	a, b := t.row(i), t.row(k)
	for j := range a {
		a[j], b[j] = b[j], a[j]
	}
}

// Delete removes the rows for whose form a function holds.
func (t *Tableau) Delete(unwanted func(form int32) bool) {
	kept, bound := 0, t.Bound
	for i, form := range t.Basic {
		if !unwanted(form) {
			copy(t.row(kept), t.row(i))
			t.Basic[kept], kept = form, kept+1
		} else if i < bound {
			t.Bound--
		}
	}
	t.shape(t.Size, kept, len(t.Nonbasic))
}
