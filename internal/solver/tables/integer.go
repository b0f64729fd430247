package tables

import (
	"math"
	"math/big"

	"github.com/xsdd-go/xsdd/internal/solver"
	"github.com/xsdd-go/xsdd/internal/value"
	"github.com/xsdd-go/xsdd/symbolic"
)

// integers is exact arithmetic, on tables from which a fraction has been taken out.
type integers struct{ one, even, odd big.Int }

func (z *integers) accumulate(sum block[big.Int], factors []block[big.Int]) (cost int) {
	z.one.SetInt64(1)
	for i, offset := range sum.offsets {
		product, next, other := &z.one, &z.even, &z.odd
		for k, factor := range factors {
			entry := &factor.entries[factor.offsets[i]]
			if cost += 2 + len(product.Bits())*len(entry.Bits())/16; k == 0 || entry.Sign() == 0 {
				product = entry
			} else {
				product, next, other = next.Mul(product, entry), other, next
			}
			if product.Sign() == 0 {
				break
			}
		}
		if cost += 4; product.Sign() != 0 {
			sum.entries[offset].Add(&sum.entries[offset], product)
		}
	}
	return cost
}

// whole is the network's own tables as integers, with what it would take to sum them.
type whole struct {
	*schedule
	units  []symbolic.Rat // by table, the fraction that was taken out
	tables [][]big.Int

	steps, bytes float64
}

func (s *schedule) whole() *whole {
	w := &whole{schedule: s}
	words := make([]float64, len(s.scopes)) // a bound on the length of the entries of each table
	for i, entries := range s.leaves {
		var unit symbolic.Rat
		for _, x := range entries {
			s.job.Step(1 + unit.BitLen()>>8)
			unit = unit.GCD(x)
		}
		if unit.IsZero() {
			unit = symbolic.Int(1)
		}
		if w.bytes += float64(len(entries)) * float64(bytesPerInteger+(unit.BitLen()+longest(entries))/8); w.bytes > maxMessageBytes {
			w.steps = math.Inf(1)
			return w
		}
		table := make([]big.Int, len(entries))
		for row, x := range entries {
			table[row].Set(x.Quo(unit).Big().Num())
			words[i] = max(words[i], float64(table[row].BitLen())/64)
		}
		w.units, w.tables = append(w.units, unit), append(w.tables, table)
	}
	for i := range s.buckets {
		b := &s.buckets[i]
		length, nanoseconds := 0.0, 60.0
		for _, t := range b.tables {
			nanoseconds += 20 + float64((1+length)*(1+words[t]))
			length += words[t]
		}
		if words[b.message] = length; b.node != none {
			words[b.message] += float64(big.NewInt(int64(s.terms(b)-1)).BitLen()) / 64
		}
		w.steps += s.rows(b.free) * (nanoseconds + length) / 1000
	}
	w.bytes += s.peak(false, func(t int) float64 { return bytesPerInteger + float64(9*words[t]) })
	last := len(s.scopes) - 1
	w.steps += s.rows(s.kept) * words[last] * words[last] / 100 // for lowest terms
	return w
}

// exactly returns the value of the network for each row of the kept nodes.
func (w *whole) exactly() ([]value.Value, error) {
	if w.bytes > maxMessageBytes {
		return nil, solver.TooDear("tables of fractions would take more than %d MiB", maxMessageBytes>>20)
	}
	sums := eliminate(w.schedule, new(integers), w.tables, false)[len(w.scopes)-1]
	unit, results := w.scale.Mul(w.productOf(w.units)), make([]value.Value, len(sums))
	for i := range sums {
		w.job.Step(1 + sums[i].BitLen()>>4)
		results[i] = value.Of(symbolic.FromBig(&sums[i], big.NewInt(1)).Mul(unit))
	}
	return results, nil
}

func (n *network) productOf(numbers []symbolic.Rat) symbolic.Rat {
	switch len(numbers) {
	case 0:
		return symbolic.Int(1)
	case 1:
		return numbers[0]
	}
	n.job.Step(len(numbers))
	return n.productOf(numbers[:len(numbers)/2]).Mul(n.productOf(numbers[len(numbers)/2:]))
}
