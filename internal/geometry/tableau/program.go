package tableau

import (
	"math/big"
	"slices"

	"github.com/xsdd-go/xsdd/internal/base/work"
	"github.com/xsdd-go/xsdd/symbolic"
)

// Feasible returns a tableau at a vertex of the set where the first so many rows (b, a) of
// integers are not negative, or nil if that set is empty.
// The rows after those are carried along, and so are the coordinates that the set bounds at all.
func Feasible(job *work.Job, rows [][]symbolic.Rat, bound int) *Tableau {
	t := new(Tableau)
	t.Reset(SizeOf(rows, bound), rows, bound)
	for s := 1; s < len(t.Nonbasic); s++ {
		if r := t.sparsest(s); r >= 0 {
			t.step(job, r, s)
			t.Bound--
			t.Swap(r, t.Bound)
		}
	}
	// This is the dual method with no objective. The rule of least indexes ends it, if the greedy one is slow to.
	for turn := 0; ; turn++ {
		r := t.violated(turn < t.patience())
		if r < 0 {
			return t
		}
		s := t.entering(r, 1)
		if s == 0 {
			return nil
		}
		t.step(job, r, s)
	}
}

func (t *Tableau) patience() int { return 16 * len(t.Nonbasic) }

func (t *Tableau) step(job *work.Job, r, s int) {
	job.Step(t.Steps(len(t.Basic) * len(t.Nonbasic)))
	t.Pivot(t, r, s)
}

// sparsest returns the bound row with an entry in column s and the fewest others, or -1.
func (t *Tableau) sparsest(s int) int {
	best, fewest := -1, len(t.Nonbasic)+1
	for i := 0; i < t.Bound && fewest > 1; i++ {
		if t.Sign(i, s) == 0 {
			continue
		}
		n := 0
		for j := 1; j < len(t.Nonbasic); j++ {
			n += t.Sign(i, j) & 1
		}
		if n < fewest {
			best, fewest = i, n
		}
	}
	return best
}

// violated returns a bound row that is negative, or -1.
func (t *Tableau) violated(greedy bool) int {
	best := -1
	var least, x big.Int
	for i := range t.Bound {
		if t.IsNegative(i, 0) && (best < 0 || greedy && t.Entry(&x, i, 0).Cmp(&least) < 0 || !greedy && t.Basic[i] < t.Basic[best]) {
			best = i
			t.Entry(&least, i, 0)
		}
	}
	return best
}

// entering returns the column of least name in which a row has some sign, or 0.
func (t *Tableau) entering(row, sign int) (s int) {
	for j := 1; j < len(t.Nonbasic); j++ {
		if t.Sign(row, j) == sign && (s == 0 || t.Nonbasic[j] < t.Nonbasic[s]) {
			s = j
		}
	}
	return s
}

// Steepest returns the column in which a row has the largest entry of some sign, or 0. Of equals it takes the least name.
func (t *Tableau) Steepest(row, sign int) (s int) {
	var most, x big.Int
	for j := 1; j < len(t.Nonbasic); j++ {
		if t.Sign(row, j) != sign {
			continue
		}
		if c := t.Entry(&x, row, j).CmpAbs(&most); c > 0 || c == 0 && t.Nonbasic[j] < t.Nonbasic[s] {
			s = j
			most.Set(&x)
		}
	}
	return s
}

// leaving returns the bound row, other than one, that first reaches 0 as the form of column s grows, or -1.
func (t *Tableau) leaving(s, but int) int {
	r := -1
	for i := range t.Bound {
		if i == but || !t.IsNegative(i, s) {
			continue
		}
		if r < 0 {
			r = i
		} else if c := t.Cross(i, r, 0, s); c > 0 || c == 0 && t.Basic[i] < t.Basic[r] {
			r = i
		}
	}
	return r
}

// improve takes the form of a row as far as it goes in the direction of a sign. It returns 0 if it gets there, and
// otherwise the column along which the form has no limit or, being bound, would turn negative.
func (t *Tableau) improve(job *work.Job, row, sign int) int {
	for j := 1; j < len(t.Nonbasic); j++ {
		if t.Nonbasic[j] < 0 && t.Sign(row, j) != 0 {
			return j
		}
	}
	for turn := 0; ; turn++ {
		s := t.entering(row, sign)
		if s == 0 {
			return 0
		} else if turn < t.patience() {
			s = t.Steepest(row, sign)
		}
		r := t.leaving(s, row)
		if r < 0 || row < t.Bound && sign < 0 && t.Cross(row, r, 0, s) > 0 {
			return s
		}
		t.step(job, r, s)
	}
}

// Extreme moves to where a coordinate or a carried form, by its name, is greatest for the sign 1 or least
// for -1. It returns that point as a multiple of (1, x), or a direction (0, x) in which there is no limit.
func (t *Tableau) Extreme(job *work.Job, form int32, sign int) []symbolic.Rat {
	s := slices.Index(t.Nonbasic[1:], form) + 1
	if row := slices.Index(t.Basic, form); row >= 0 {
		if s = t.improve(job, row, sign); s == 0 {
			sign = 1
		} else {
			sign *= t.Sign(row, s)
		}
	}
	var x big.Int
	one, point := big.NewInt(int64(sign)), make([]symbolic.Rat, len(t.Nonbasic))
	if s == 0 {
		point[0] = symbolic.FromBig(t.Det(&x), one)
	} else if t.Nonbasic[s] < 0 {
		point[1+^t.Nonbasic[s]] = symbolic.FromBig(t.Det(&x), one)
	}
	for i, own := range t.Basic {
		if own < 0 {
			point[1+^own] = symbolic.FromBig(t.Entry(&x, i, s), one)
		}
	}
	return point
}

// Needed removes the bound rows that the others imply, and returns the names of the rest in rising order.
// The set must be bounded and have an interior.
func (t *Tableau) Needed(job *work.Job) []int32 {
	forms := slices.Concat(t.Basic[:t.Bound], t.Nonbasic[1:])
	slices.Sort(forms)
	var needed []int32
	for _, form := range slices.Backward(forms) {
		if s := slices.Index(t.Nonbasic[1:], form) + 1; s > 0 {
			t.step(job, t.leaving(s, -1), s)
		}
		if t.improve(job, slices.Index(t.Basic, form), -1) == 0 {
			t.Delete(func(f int32) bool { return f == form })
		} else {
			needed = append(needed, form)
		}
	}
	slices.Reverse(needed)
	return needed
}
