package polytope

import (
	"encoding/binary"
	"slices"

	"github.com/xsdd-go/xsdd/symbolic"
)

// table numbers a set of monomials that holds every divisor of its members.
type table struct {
	vars   []int
	exps   [][]int32 // by variable and monomial
	below  [][]int32 // the monomial with that exponent less by one, or -1
	layers []int     // the monomials of degree n are layers[n] up to layers[n+1]
}

func (t *table) len() int { return t.layers[len(t.layers)-1] }

func (t *table) degree() int { return len(t.layers) - 2 }

// newTable numbers monomials, given as exponents by variable, by rising degree.
// The function lower returns the monomial with the exponent of variable i less
// by one. It also returns the number that each monomial gets.
func newTable(vars []int, count int, exps [][]int32, lower func(k, i int) int) (*table, []int32) {
	degrees := make([]int, count)
	for _, column := range exps {
		for k, e := range column {
			degrees[k] += int(e)
		}
	}
	t := &table{vars: vars, layers: make([]int, slices.Max(degrees)+2)}
	for _, degree := range degrees {
		t.layers[degree+1]++
	}
	for n := 1; n < len(t.layers); n++ {
		t.layers[n] += t.layers[n-1]
	}
	numbers, next := make([]int32, count), slices.Clone(t.layers)
	for k, degree := range degrees {
		numbers[k] = int32(next[degree])
		next[degree]++
	}
	for i, column := range exps {
		sorted, below := make([]int32, count), make([]int32, count)
		for k, e := range column {
			if sorted[numbers[k]], below[numbers[k]] = e, -1; e > 0 {
				below[numbers[k]] = numbers[lower(k, i)]
			}
		}
		t.exps, t.below = append(t.exps, sorted), append(t.below, below)
	}
	return t, numbers
}

// tabulate returns a table for p, and the coefficient of each of its monomials.
func tabulate(p symbolic.Poly) (*table, []symbolic.Rat) {
	vars := p.Vars()
	exps, index := make([][]int32, len(vars)), map[string]int{}
	var keys []string
	add := func(key []byte) int {
		k, known := index[string(key)]
		if !known {
			k, keys = len(keys), append(keys, string(key))
			index[keys[k]] = k
			for i := range exps {
				exps[i] = append(exps[i], int32(binary.LittleEndian.Uint32(key[4*i:])))
			}
		}
		return k
	}
	lower := func(k, i int) int {
		key := []byte(keys[k])
		binary.LittleEndian.PutUint32(key[4*i:], uint32(exps[i][k]-1))
		return add(key)
	}
	add(make([]byte, 4*len(vars)))
	found := map[int]symbolic.Rat{}
	for m, c := range p.Terms() {
		key := make([]byte, 4*len(vars))
		for v, exp := range m.Powers() {
			i, _ := slices.BinarySearch(vars, v)
			binary.LittleEndian.PutUint32(key[4*i:], uint32(exp))
		}
		found[add(key)] = c
	}
	for k := 0; k < len(keys); k++ {
		for i := range vars {
			if exps[i][k] > 0 {
				lower(k, i)
			}
		}
	}
	t, numbers := newTable(vars, len(keys), exps, lower)
	coefs := make([]symbolic.Rat, len(keys))
	for k, c := range found {
		coefs[numbers[k]] = c
	}
	return t, coefs
}
