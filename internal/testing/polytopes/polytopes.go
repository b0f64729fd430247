// Package polytopes makes the standard polytopes on which programs for volumes are compared.
package polytopes

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"

	"github.com/xsdd-go/xsdd/internal/geometry/hull"
	"github.com/xsdd-go/xsdd/symbolic"
)

// Polytope is given by rows (b, a) of integers, for b + a·x ≥ 0.
type Polytope [][]symbolic.Rat

// Dim returns the number of coordinates.
func (p Polytope) Dim() int { return len(p[0]) - 1 }

// Ine returns p in the format of cdd and lrs.
func (p Polytope) Ine() string {
	var text strings.Builder
	fmt.Fprintf(&text, "H-representation\nbegin\n%d %d integer\n", len(p), len(p[0]))
	for _, row := range p {
		fmt.Fprintln(&text, strings.Trim(fmt.Sprint(row), "[]"))
	}
	return text.String() + "end\n"
}

func numbers(rows [][]int64) (p [][]symbolic.Rat) {
	for _, row := range rows {
		own := make([]symbolic.Rat, len(row))
		for i, x := range row {
			own[i] = symbolic.Int(x)
		}
		p = append(p, own)
	}
	return p
}

func hullOf(points [][]int64) Polytope {
	facets, _ := hull.Facets(nil, numbers(points))
	return facets
}

// Birkhoff returns the doubly stochastic n by n matrices, without their last row and column.
func Birkhoff(n int) Polytope {
	sign := func(i, k int) int64 { // of entry k of a line in entry i
		switch i {
		case k:
			return 1
		case n - 1:
			return -1
		}
		return 0
	}
	var rows [][]int64
	for i := range n {
		for j := range n {
			row := []int64{0}
			for k := range (n - 1) * (n - 1) {
				row = append(row, sign(i, k/(n-1))*sign(j, k%(n-1)))
			}
			if i == n-1 && j == n-1 {
				row[0] = int64(2 - n)
			} else if i == n-1 || j == n-1 {
				row[0] = 1
			}
			rows = append(rows, row)
		}
	}
	return numbers(rows)
}

// Cross returns the unit ball of the 1-norm.
func Cross(d int) Polytope {
	rows := make([][]int64, 1<<d)
	for signs := range rows {
		rows[signs] = []int64{1}
		for i := range d {
			rows[signs] = append(rows[signs], int64(1-2*(signs>>i&1)))
		}
	}
	return numbers(rows)
}

func permutations(n int) (all [][]int) {
	if n == 0 {
		return [][]int{nil}
	}
	for _, shorter := range permutations(n - 1) {
		for i := range n {
			all = append(all, slices.Insert(slices.Clone(shorter), i, n-1))
		}
	}
	return all
}

func bit(b bool) int64 {
	if b {
		return 1
	}
	return 0
}

// Condorcet returns the shares of the rankings of n candidates, but for the last, with which the first
// beats each other in a vote between the two and, if asked, is also ranked first most often.
func Condorcet(n int, winsPlurality bool) Polytope {
	rankings := permutations(n)
	var rows [][]int64
	add := func(margin func(k int) int64) {
		last := margin(len(rankings) - 1)
		row := []int64{last}
		for k := range len(rankings) - 1 {
			row = append(row, margin(k)-last)
		}
		rows = append(rows, row)
	}
	for own := range rankings {
		add(func(k int) int64 { return bit(k == own) })
	}
	for rival := 1; rival < n; rival++ {
		add(func(k int) int64 { return 2*bit(slices.Index(rankings[k], 0) < slices.Index(rankings[k], rival)) - 1 })
		if winsPlurality {
			add(func(k int) int64 { return bit(rankings[k][0] == 0) - bit(rankings[k][0] == rival) })
		}
	}
	return numbers(rows)
}

// byPairs returns a coordinate for each pair i < j below n.
func byPairs(n int, f func(i, j int) int64) (point []int64) {
	for j := range n {
		for i := range j {
			point = append(point, f(i, j))
		}
	}
	return point
}

// Cut returns the hull of the cuts of the complete graph on n nodes.
func Cut(n int) Polytope {
	var points [][]int64
	for side := range 1 << (n - 1) {
		points = append(points, byPairs(n, func(i, j int) int64 { return int64((side>>i ^ side>>j) & 1) }))
	}
	return hullOf(points)
}

// Ordering returns the hull of the linear orders of n things.
func Ordering(n int) Polytope {
	var points [][]int64
	for _, order := range permutations(n) {
		points = append(points, byPairs(n, func(i, j int) int64 { return bit(order[i] < order[j]) }))
	}
	return hullOf(points)
}

// Metric returns the distances between n points that meet the triangle inequality, with no perimeter over 2.
func Metric(n int) Polytope {
	var rows [][]int64
	for c := range n {
		for b := range c {
			for a := range b {
				for _, signs := range [][4]int64{{2, -1, -1, -1}, {0, -1, 1, 1}, {0, 1, -1, 1}, {0, 1, 1, -1}} {
					sides := map[[2]int]int64{{a, b}: signs[1], {a, c}: signs[2], {b, c}: signs[3]}
					rows = append(rows, append([]int64{signs[0]}, byPairs(n, func(i, j int) int64 { return sides[[2]int{i, j}] })...))
				}
			}
		}
	}
	return numbers(rows)
}

// Cyclic returns the product of two cyclic polytopes, each of n points in 4 dimensions, in coordinates that mix the two.
func Cyclic(n int) Polytope {
	var points [][]int64
	for k := range int64(n * n) {
		s, t := k/int64(n), k%int64(n)
		points = append(points, []int64{s, s * s, s * s * s, s * s * s * s, s + t, t * t, t * t * t, t * t * t * t})
	}
	return hullOf(points)
}

// onSphere returns n whole points near the sphere of radius 1,000.
func onSphere(d, n int) (points [][]int64) {
	random := rand.New(rand.NewPCG(uint64(d), uint64(n)))
	for len(points) < n {
		point, square := make([]int64, d), int64(0)
		for i := range point {
			point[i] = int64(random.NormFloat64() * 330)
			square += point[i] * point[i]
		}
		if 990*990 < square && square < 1000*1000 {
			points = append(points, point)
		}
	}
	return points
}

// RandomPoints returns the hull of n points near a sphere.
func RandomPoints(d, n int) Polytope { return hullOf(onSphere(d, n)) }

// RandomPlanes returns the polytope of n planes that about touch a sphere. They must be enough to bound it.
func RandomPlanes(d, n int) Polytope {
	rows := onSphere(d, n)
	for i, normal := range rows {
		rows[i] = append([]int64{1000}, normal...)
	}
	return numbers(rows)
}
