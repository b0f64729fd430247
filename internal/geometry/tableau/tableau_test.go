package tableau

import (
	"math/big"
	"math/rand/v2"
	"testing"

	"github.com/xsdd-go/xsdd/symbolic"
)

// Powers of two make determinants whose twos need further words.
func TestPivotsAgreeWithFractions(t *testing.T) {
	random, one := rand.New(rand.NewPCG(1, 2)), big.NewInt(1)
	widths := map[int]bool{}
	for trial := range 600 {
		cols, largest, twos := 2+random.IntN(5), int64(1)<<random.IntN(62), []int{0, 0, 5, 30, 70}[trial%5]
		want := make([][]symbolic.Rat, 2+random.IntN(6))
		for i := range want {
			for range cols {
				want[i] = append(want[i], symbolic.Int(random.Int64N(2*largest+1)-largest).Mul(symbolic.Int(2).Pow(twos)))
			}
		}
		own := new(Tableau)
		own.Reset(SizeOf(want, len(want)), want, 0)
		widths[own.width] = true
		for range 12 {
			r, s := random.IntN(len(want)), 1+random.IntN(cols-1)
			pivot := want[r][s]
			if pivot.IsZero() {
				continue
			}
			i, j := random.IntN(len(want)), random.IntN(cols)
			if got, want := own.Cross(i, r, j, s), want[i][j].Mul(pivot).Cmp(want[i][s].Mul(want[r][j])); got != want {
				t.Fatalf("trial %d: a cross product has the sign %d, want %d", trial, got, want)
			}
			want[r][s] = symbolic.Int(-1)
			for j := range cols {
				want[r][j] = want[r][j].Quo(pivot).Neg()
			}
			for i, row := range want {
				if factor := row[s]; i != r {
					row[s] = symbolic.Rat{}
					for j := range row {
						row[j] = row[j].Add(factor.Mul(want[r][j]))
					}
				}
			}
			if pivot.Sign() < 0 && i != r && j != s && own.Rivals(i, r, j, s) != want[i][j].Cmp(want[i][s]) {
				t.Fatalf("trial %d: the entries after a pivot compare wrongly", trial)
			}
			next := []*Tableau{own, new(Tableau)}[random.IntN(2)]
			own.Pivot(next, r, s)
			own = next
			for i, row := range want {
				for j, x := range row {
					if got := symbolic.FromBig(own.Entry(new(big.Int), i, j), one); !got.Equal(x.Mul(symbolic.FromBig(own.Det(new(big.Int)), one))) {
						t.Fatalf("trial %d: entry %d, %d is %v over %v, want %v", trial, i, j, got, own.Det(new(big.Int)), x)
					}
				}
			}
		}
	}
	if !widths[1] || !widths[2] || !widths[3] {
		t.Errorf("the widths are only %v", widths)
	}
}
