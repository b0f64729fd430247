package dimacs_test

import (
	"fmt"
	"math/big"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/xsdd-go/xsdd/internal/base/source"
	"github.com/xsdd-go/xsdd/internal/format/dimacs"
	"github.com/xsdd-go/xsdd/internal/testing/readtest"
)

// either has the solutions 10, 01 and 11.
const either = "p cnf 2 1\n1 2 0\n"

// The expected counts are sums over the few solutions.
func TestCounts(t *testing.T) {
	for _, c := range []struct{ text, want string }{
		{either, "3"},
		{"p cnf 0 0", "1"},
		{"p cnf 70 0", "1180591620717411303424"},
		{"p cnf 2 2\n1 0 0", "0"},
		{"c---\nc t is prose\nc weights are too\n\nP CNF 3 2\n1\nc between\n2 0 -1\n-1 0 c after", "2"},
		{either + "%\n0\n\n", "3"},
		{either + "c t pmc\nc p show 1 0\nc ind 2 1 0", "3"},
		{"p pcnf 2 1 2\nvp 1 2 0\n1 2 0", "3"},
		{"c p weight 1 0.2 0\nc t wmc\n" + either, "6/5"},
		{either + "c p weight -1 1/5 0\nc p weight -1 2e-1", "9/5"},
		{either + "c p weight 1 -3 0\nc p weight -1 0 0", "-6"},
		{"p cnf 1 0\nc p weight 1 2 0\nc p weight -1 5 0", "7"},
		{"p wcnf 2 1\nw 1 0.4 0\nw -1 3 0\n1 2 0", "19/5"},
		{either + "w 1 2\nw -1 3", "7"},
		{either + "w\t1\t0.2\nw 2 -1", "6/5"},
		{either + "w 1 0\nw 2 1", "1"},
		{"c weights 2 3 5 7\n" + either, "39"},
	} {
		readtest.WMI(t, c.text, c.want)
	}
}

func TestErrors(t *testing.T) {
	for _, c := range []struct{ text, at, phrase string }{
		{"c nothing\n", "2:1", "without the header"},
		{"1 2 0\n", "1:1", "header"},
		{"p edge 2 1", "1:3", "expected cnf"},
		{"p cnf 2", "1:8", "number of clauses"},
		{"p cnf -2 0", "1:7", "number of variables"},
		{"p cnf 1,000 0", "1:7", "thousands"},
		{"p cnf 1\u202f000 0", "1:7", "thousands"},
		{"p cnf 1000000000000000000 0", "1:7", "limit"},
		{"p cnf 1 99999999999999999999999\n1 0", "1:9", "the file has 1"},
		{either + either, "3:1", "second header"},
		{either + "1 0", "3:1", "past the header's number of clauses"},
		{either + "%\n1 0", "4:1", "cannot follow"},
		{"p cnf 2 1\n1 -3 0", "2:3", "past the header's number of variables"},
		{"p cnf 2 1\n-9223372036854775808 0", "2:1", "past the header's number of variables"},
		{"p cnf 2 1\n1\n2", "2:1", "never ended"},
		{"p cnf 2 1\nx1 2 0", "2:1", "expected a literal"},
		{"p wcnf 2 1\n2 1 0", "1:3", "MaxSAT"},
		{"p wcnf 2 1 9\nw 1 1\n9 1 0", "1:12", "MaxSAT"},
		{"c\n3 1 0\nh 1 2 0", "2:1", "MaxSAT"},
		{"h 1 2 0", "1:1", "MaxSAT"},
		{either + "c p show 1 1 0", "3:1", "shows 1 of the 2"},
		{"c ind 0\n" + either, "1:1", "shows 0 of the 2"},
		{"p cnf 2 0 1", "1:11", "shows 1 of the 2"},
		{either + "c p show -1 0", "3:10", "a variable"},
		{either + "c t amc-complex", "3:5", "the task"},
		{either + "c t mc\nc t wmc", "4:5", "already mc"},
		{either + "c t mc\nc p weight 1 0.5 0", "4:1", "has no weights"},
		{either + "c p wieght 1 0.5 0", "3:5", "did you mean c p weight?"},
		{either + "c p weight 0 0.5 0", "3:12", "a literal"},
		{either + "c p weight 1", "3:13", "a weight"},
		{either + "c p weight 1 0,5 0", "3:14", "decimal comma"},
		{either + "c p weight 1 1/0 0", "3:14", "division by zero"},
		{either + "c p weight 1 1e999999999 0", "3:14", "limit"},
		{either + "c p weight 1 0.2 0.8", "3:18", "end of the line"},
		{either + "c p weight 1 1 0", "3:14", "-1 needs a weight"},
		{either + "c p weight -1 0 0", "3:15", " 1 needs a weight"},
		{either + "w 1 0.5\nw 1 0.6", "4:5", "another weight"},
		{either + "w 1 0.5\nc p weight 2 0.5 0", "4:1", "keep one"},
		{either + "w 1 0.5", "3:1", "variable 2 has no line"},
		{either + "w 1 2\nw 2 1", "3:5", "from 0 to 1"},
		{either + "w -1 0.5", "3:6", "counters differ"},
		{either + "c weights 1 2 3", "3:16", "literal -2"},
		{either + "c weights 1 2 3 4 5", "3:19", "end of the line"},
	} {
		readtest.Refused(t, c.text, c.at, c.phrase)
	}
}

func TestRandomFormulasAgainstEnumeration(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for range 100 {
		n := 1 + random.IntN(8)
		clauses := make([][]int, random.IntN(2*n))
		text := fmt.Sprintf("p cnf %d %d\n", n, len(clauses))
		for i := range clauses {
			for range 1 + random.IntN(4) {
				clauses[i] = append(clauses[i], (1+random.IntN(n))*(1-2*random.IntN(2)))
			}
			text += strings.Trim(fmt.Sprint(clauses[i]), "[]") + " 0\n"
		}
		weights := map[int]*big.Rat{}
		for literal := -n; literal <= n; literal++ {
			if weights[literal] = big.NewRat(random.Int64N(12)-2, 7); literal != 0 {
				text += fmt.Sprintf("c p weight %d %v 0\n", literal, weights[literal])
			}
		}
		readtest.WMI(t, text, enumerate(n, clauses, weights).RatString())
	}
}

func enumerate(n int, clauses [][]int, weights map[int]*big.Rat) *big.Rat {
	sum := new(big.Rat)
	for bits := range 1 << n {
		holds := func(literal int) bool { return (bits>>(max(literal, -literal)-1)&1 == 1) == (literal > 0) }
		if slices.ContainsFunc(clauses, func(c []int) bool { return !slices.ContainsFunc(c, holds) }) {
			continue
		}
		product := big.NewRat(1, 1)
		for literal, w := range weights {
			if literal != 0 && holds(literal) {
				product.Mul(product, w)
			}
		}
		sum.Add(sum, product)
	}
	return sum
}

// BenchmarkRead reads a chain of weighted variables. Reading is linear if MB/s stays level.
func BenchmarkRead(b *testing.B) {
	for _, n := range []int{1e4, 1e5, 1e6} {
		b.Run(fmt.Sprint(n), func(b *testing.B) {
			text := fmt.Appendf(nil, "p cnf %d %d\n", n, n-1)
			for v := 1; v < n; v++ {
				text = fmt.Appendf(text, "c p weight %d 0.25 0\n-%[1]d %d 0\n", v, v+1)
			}
			b.SetBytes(int64(len(text)))
			for b.Loop() {
				if _, err := dimacs.Read(source.NewFile("m", text)); err != nil {
					b.Fatal(err)
				}
			}
		})
	}
}
