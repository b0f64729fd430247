package query_test

import (
	"fmt"
	"math/big"
	"strings"
	"testing"
)

// Of n uniform reals, at most one lies below its own threshold: one clause for each pair, in every spelling.
func TestLargeSetsWithAClauseForEachPair(t *testing.T) {
	const n = 70
	spellings := []string{"(not (and %s %s))", "(or (not %s) (not %s))", "(=> %s (not %s))", "(and (not (not (not (and %s %s)))) true)"}
	for _, c := range []struct {
		why     string
		missing bool // the clause of the first two
		forced  bool // the last lies above its threshold
	}{{"whole", false, false}, {"a pair is missing", true, false}, {"one is settled", false, true}} {
		var text strings.Builder
		member := func(i int) string { return fmt.Sprintf("(< x%d (/ 1 %d))", i, i+2) }
		none, odds := big.NewRat(1, 1), big.NewRat(1, 1) // the i-th has the odds 1/(i+1)
		for i := range n {
			fmt.Fprintf(&text, "(declare-const x%d Real) (assert (<= 0 x%[1]d 1))\n", i)
			for j := range i {
				if i > 1 || !c.missing {
					fmt.Fprintf(&text, "(assert "+spellings[(i+j)%len(spellings)]+")\n", member(j), member(i))
				}
			}
			if none.Mul(none, big.NewRat(int64(i+1), int64(i+2))); i == n-1 && c.forced {
				fmt.Fprintf(&text, "(assert (not %s))", member(i))
			} else {
				odds.Add(odds, big.NewRat(1, int64(i+1)))
			}
		}
		if c.missing {
			odds.Add(odds, big.NewRat(1, 2))
		}
		if got, want := fraction(solved(t, text.String(), exactly).WMI), none.Mul(none, odds).RatString(); got != want {
			t.Errorf("%s: got %s, want %s", c.why, got, want)
		}
	}
}
