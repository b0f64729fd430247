package polytope

import (
	"math/big"
	"slices"

	"github.com/xsdd-go/xsdd/internal/base/work"
	"github.com/xsdd-go/xsdd/internal/geometry/axis"
	"github.com/xsdd-go/xsdd/internal/value"
	"github.com/xsdd-go/xsdd/symbolic"
)

// slabVolume returns the volume of the part of a box where one constraint
// holds, over the variables of its axis.
//
// With b(i) the rise of the axis along side i, the volume below T is
// Σ ±(T - b(S))₊^d / (d!·Π|a(i)|) over all sets S of sides. The sum cancels
// heavily, so it is taken in integers, and it has 2^d terms, so they meet in the middle.
func slabVolume(job *work.Job, c axis.Constraint, box axis.Box, exact bool) value.Value {
	reach := axis.Range(c.Axis.Linear, box.At)
	slab := c.Meet(reach)
	if slab.ZeroLength() {
		return value.Value{}
	}
	d := len(c.Axis.Terms)
	lengths := []symbolic.Rat{slab.Lo.At.Sub(reach.Lo.At), slab.Hi.At.Sub(reach.Lo.At)}
	if slab.Hi.At.Equal(reach.Hi.At) { // by symmetry, one of the two sums is then empty
		lengths[0], lengths[1] = symbolic.Rat{}, slab.Length()
	}
	divisor := symbolic.Int(1)
	for i, t := range c.Axis.Terms {
		lengths = append(lengths, t.Coef.Abs().Mul(box[t.Var].Length()))
		divisor = divisor.Mul(t.Coef.Abs()).Mul(symbolic.Int(int64(i + 1)))
	}
	var unit symbolic.Rat
	for _, length := range lengths {
		unit = unit.GCD(length)
	}
	whole := make([]*big.Int, len(lengths))
	for i, length := range lengths {
		whole[i] = length.Quo(unit).Big().Num()
	}
	rises := whole[2:]
	left, right := subsetSums(job, rises[:d/2], whole[1]), subsetSums(job, rises[d/2:], whole[1])
	sum := cornerSum(job, left, right, whole[1], d)
	sum.Sub(sum, cornerSum(job, left, right, whole[0], d))
	total := symbolic.FromBig(sum, big.NewInt(1))
	if exact || total.BitLen() <= value.Prec {
		return value.Of(total.Mul(unit.Pow(d).Quo(divisor)))
	}
	volume, _ := total.Float(value.Prec).Mul(unit.Float(value.Prec).Pow(int64(d))).Quo(divisor.Float(value.Prec))
	return value.Near(volume)
}

// corner is a sum of rises, with the signed number of sets that give it.
type corner struct{ at, count *big.Int }

// subsetSums returns the sums below a limit, in rising order.
func subsetSums(job *work.Job, rises []*big.Int, limit *big.Int) []corner {
	corners := []corner{{new(big.Int), big.NewInt(1)}}
	for _, rise := range rises {
		job.Step(len(corners))
		for _, c := range corners {
			if at := new(big.Int).Add(c.at, rise); at.Cmp(limit) < 0 {
				corners = append(corners, corner{at, new(big.Int).Neg(c.count)})
			}
		}
		slices.SortFunc(corners, func(a, b corner) int { return a.at.Cmp(b.at) })
		merged := corners[:1]
		for _, c := range corners[1:] {
			if last := merged[len(merged)-1]; last.at.Cmp(c.at) == 0 {
				last.count.Add(last.count, c.count)
			} else {
				merged = append(merged, c)
			}
		}
		corners = merged
	}
	return corners
}

// cornerSum returns Σ count·(t - a - b)₊^d over the corners a of left and b of
// right, from running sums of the powers of b.
func cornerSum(job *work.Job, left, right []corner, t *big.Int, d int) *big.Int {
	coefs, binomials := make([]big.Int, d+1), make([]big.Int, d+1) // coefs[k] is C(d,k)·Σ count·(-b)^k
	binomials[0].SetInt64(1)
	for k := 1; k <= d; k++ {
		binomials[k].Mul(&binomials[k-1], big.NewInt(int64(k-1-d))).Quo(&binomials[k], big.NewInt(int64(k)))
	}
	var sum, room, power, value, product big.Int
	for _, a := range slices.Backward(left) {
		if room.Sub(t, a.at).Sign() <= 0 {
			continue
		}
		for ; len(right) > 0 && right[0].at.Cmp(&room) < 0; right = right[1:] {
			job.Step(d / 4)
			power.Set(right[0].count)
			for k := range coefs {
				coefs[k].Add(&coefs[k], product.Mul(&power, &binomials[k]))
				power.Set(product.Mul(&power, right[0].at))
			}
		}
		job.Step(d / 4)
		value.SetInt64(0)
		for k := range coefs {
			value.Add(product.Mul(&value, &room), &coefs[k])
		}
		sum.Add(&sum, product.Mul(&value, a.count))
	}
	return &sum
}
