package tableau

import (
	"cmp"
	"math/bits"
)

// divisor divides exactly by the determinant: times the inverse of its odd part, and then by a shift.
type divisor struct {
	isReady bool
	twos    int
	inverse whole // as long as a quotient before the shift
	room    whole
}

// The numbers in a divisor's room.
const (
	first = iota
	second
	operand
	sum
	numbers
)

func (d *divisor) number(k int) whole { return d.room[k*len(d.inverse) : (k+1)*len(d.inverse)] }

func (t *Tableau) prepare() {
	if t.isReady {
		return
	}
	t.isReady, t.twos = true, t.det.twos()
	n := max(t.width, (t.Bits+t.twos+64)/64)
	t.inverse, t.room = resized(t.inverse, n), resized(t.room, numbers*n)
	odd := t.number(sum)
	odd.shift(t.det, t.twos)
	t.inverse.invert(odd, t.room)
}

// load sets one of the two factors of combine.
func (t *Tableau) load(factor int, x whole, negate bool) {
	z, long := t.number(factor), t.number(operand)
	long.extend(x)
	clear(z)
	z.addProduct(t.inverse, long)
	z.setSigned(z, negate)
}

// combine returns first·x + second·y over the determinant, and not yet shifted.
func (t *Tableau) combine(x, y whole) whole {
	z := t.number(sum)
	clear(z)
	for factor, own := range [2]whole{x, y} {
		if len(own) < len(z) {
			t.number(operand).extend(own)
			own = t.number(operand)
		}
		z.addProduct(t.number(factor), own)
	}
	return z
}

// Cross returns the sign of the determinant of the entries in rows i and k and columns j and l.
func (t *Tableau) Cross(i, k, j, l int) int {
	a, b, w := t.row(i), t.row(k), t.width
	if w == 1 || w == 2 && excess(a, j)|excess(a, l)|excess(b, j)|excess(b, l) == 0 {
		xHi, xLo := product(a[j*w], b[l*w])
		yHi, yLo := product(a[l*w], b[j*w])
		if xHi != yHi {
			return cmp.Compare(xHi, yHi)
		}
		return cmp.Compare(xLo, yLo)
	}
	if x, y := t.Sign(i, j)*t.Sign(k, l), t.Sign(i, l)*t.Sign(k, j); x != y || x == 0 {
		return cmp.Compare(x, y)
	}
	if sign := roughCross(t.at(i, j), t.at(k, l), t.at(i, l), t.at(k, j)); sign != 0 {
		return sign
	}
	t.prepare()
	t.load(first, t.at(i, j), false)
	t.load(second, t.at(i, l), true)
	return t.combine(t.at(k, l), t.at(k, j)).sign()
}

// excess returns 0 if an entry of two words fits in one.
func excess(row []uint64, j int) uint64 { return row[2*j+1] ^ uint64(int64(row[2*j])>>63) }

// Rivals returns the sign of the entry in row i and column j less that in column s, after a pivot on the negative entry in row r and column s.
func (t *Tableau) Rivals(i, r, j, s int) int {
	x := t.at(r, j)
	x.add(t.det, false)
	sign := t.Cross(i, r, s, j)
	x.add(t.det, true)
	return sign
}

func product(a, b uint64) (hi int64, lo uint64) {
	top, lo := bits.Mul64(a, b)
	return int64(top - uint64(int64(a)>>63)&b - uint64(int64(b)>>63)&a), lo
}

// roughCross returns the sign of a·b - c·d if their leading bits tell it, and otherwise 0. The products have one sign.
func roughCross(a, b, c, d whole) int {
	var fracs [4]float64
	var words [4]int
	for i, x := range [4]whole{a, b, c, d} {
		fracs[i], words[i] = x.leading()
	}
	ratio := fracs[0] * fracs[1] / (fracs[2] * fracs[3])
	gap := words[0] + words[1] - words[2] - words[3]
	for range min(max(gap, -gap), 8) {
		if gap > 0 {
			ratio *= 0x1p64
		} else {
			ratio *= 0x1p-64
		}
	}
	sign := a.sign() * b.sign()
	switch {
	case ratio > 1+0x1p-40:
		return sign
	case ratio < 1-0x1p-40:
		return -sign
	}
	return 0
}

// leading returns x as about frac·2^(64·words), where frac is under 2^128, and over 2^62 unless words is 0.
func (x whole) leading() (frac float64, words int) {
	top := len(x) - 1
	for top > 0 && x[top] == uint64(int64(x[top-1])>>63) {
		top--
	}
	if top == 0 {
		return float64(int64(x[0])), 0
	}
	return float64(int64(x[top]))*0x1p64 + float64(x[top-1]), top - 1
}

// Pivot makes z, which may be t, the tableau in which the forms of row r and column s have changed places.
func (t *Tableau) Pivot(z *Tableau, r, s int) {
	t.prepare()
	if z != t {
		z.shape(t.Size, len(t.Basic), len(t.Nonbasic))
		copy(z.Basic, t.Basic)
		copy(z.Nonbasic, t.Nonbasic)
		z.Bound = t.Bound
	}
	negative := t.Sign(r, s) < 0
	switch {
	case len(t.inverse) == 1:
		t.pivotWords(z, r, s, negative)
	case len(t.inverse) == 2 && t.width == 2 && t.twos < 64:
		t.pivotPairs(z, r, s, negative)
	default:
		t.pivotWide(z, r, s, negative)
	}
	pivot := t.number(sum)[:t.width]
	copy(pivot, t.at(r, s))
	for j := range t.Nonbasic {
		z.at(r, j).setSigned(t.at(r, j), !negative)
	}
	z.at(r, s).setSigned(t.det, negative)
	z.det.setSigned(pivot, negative)
	z.Basic[r], z.Nonbasic[s], z.isReady = t.Nonbasic[s], t.Basic[r], false
}

func (t *Tableau) pivotWords(z *Tableau, r, s int, negative bool) {
	sign, twos, own := uint64(1), uint(t.twos)&63, t.row(r)
	if negative {
		sign = -sign
	}
	a := sign * own[s] * t.inverse[0]
	for i := range t.Basic {
		from, to := t.row(i)[:len(own)], z.row(i)[:len(own)]
		switch x := sign * from[s]; {
		case i == r:
		case x == 0 && a == 1<<twos:
			copy(to, from)
		default:
			b := x * t.inverse[0]
			for j, y := range own {
				to[j] = uint64(int64(a*from[j]-b*y) >> twos)
			}
			to[s] = x
		}
	}
}

func (t *Tableau) pivotPairs(z *Tableau, r, s int, negative bool) {
	own, twos := t.row(r), uint(t.twos)
	times := func(aLo, aHi, xLo, xHi uint64) (lo, hi uint64) {
		hi, lo = bits.Mul64(aLo, xLo)
		return lo, hi + aLo*xHi + aHi*xLo
	}
	var x [2]uint64
	whole(x[:]).setSigned(t.at(r, s), negative)
	aLo, aHi := times(t.inverse[0], t.inverse[1], x[0], x[1])
	for i := range t.Basic {
		if i == r {
			continue
		}
		from, to := t.row(i)[:len(own)], z.row(i)[:len(own)]
		whole(x[:]).setSigned(t.at(i, s), negative)
		bLo, bHi := times(t.inverse[0], t.inverse[1], x[0], x[1])
		for j := 0; j+1 < len(own); j += 2 {
			lo, hi := times(aLo, aHi, from[j], from[j+1])
			lessLo, lessHi := times(bLo, bHi, own[j], own[j+1])
			lo, borrow := bits.Sub64(lo, lessLo, 0)
			hi -= lessHi + borrow
			to[j], to[j+1] = lo>>twos|hi<<(64-twos), uint64(int64(hi)>>twos)
		}
		to[2*s], to[2*s+1] = x[0], x[1]
	}
}

func (t *Tableau) pivotWide(z *Tableau, r, s int, negative bool) {
	t.load(first, t.at(r, s), negative)
	for i := range t.Basic {
		if i == r {
			continue
		}
		t.load(second, t.at(i, s), !negative)
		for j := range t.Nonbasic {
			if j == s {
				z.at(i, j).setSigned(t.at(i, j), negative)
			} else {
				z.at(i, j).shift(t.combine(t.at(i, j), t.at(r, j)), t.twos)
			}
		}
	}
}

// Eliminate pivots on row r and column s, and removes both: that form is 0 from here on.
// The last row and the last column take their places.
func (t *Tableau) Eliminate(r, s int) {
	t.Pivot(t, r, s)
	rows, cols, w := len(t.Basic)-1, len(t.Nonbasic)-1, t.width
	copy(t.row(r), t.row(rows))
	t.Basic[r], t.Nonbasic[s] = t.Basic[rows], t.Nonbasic[cols]
	for i := range rows {
		copy(t.at(i, s), t.at(i, cols))
		copy(t.cells[i*cols*w:(i+1)*cols*w], t.row(i))
	}
	t.Basic, t.Nonbasic, t.Bound = t.Basic[:rows], t.Nonbasic[:cols], min(t.Bound, rows)
}
