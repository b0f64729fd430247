package xadd_test

import (
	"errors"
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/xsdd-go/xsdd/internal/base/wire"
	"github.com/xsdd-go/xsdd/internal/base/work"
	"github.com/xsdd-go/xsdd/internal/geometry/axis"
	"github.com/xsdd-go/xsdd/model"
	"github.com/xsdd-go/xsdd/symbolic"
	"github.com/xsdd-go/xsdd/xadd"
)

// bound makes the box of every test [-bound, bound] in each variable.
const bound = 2

// trial is one seeded experiment in a space.
type trial struct {
	*testing.T
	*rand.Rand
	xadd.Space
	vars []int
}

// sample is a function beside two independent accounts of it.
type sample struct {
	xadd.Function
	at   func(x []symbolic.Rat) symbolic.Rat
	term func(x []*model.Term) *model.Term
}

// trials runs f for that many seeds, in spaces of least to three variables.
func trials(t *testing.T, seeds, least int, f func(trial)) {
	t.Parallel()
	for seed := range seeds {
		t.Run(fmt.Sprint(seed), func(t *testing.T) {
			vars := []int{0, 1, 2}[:least+seed%(4-least)]
			box := slices.Repeat(axis.Box{axis.Closed(symbolic.Int(-bound), symbolic.Int(bound))}, len(vars))
			err := work.Run(t.Context(), 1+seed%2, func(job *work.Job) {
				f(trial{t, rand.New(rand.NewPCG(uint64(seed), 0)), xadd.NewSpace(job, box), vars})
			})
			if err != nil {
				t.Error(err)
			}
		})
	}
}

// form returns a form in some of vars, which is constant only if there are none.
func (t trial) form(vars []int) symbolic.Linear {
	l := symbolic.Linear{Const: symbolic.Int(t.Int64N(3) - 1)}
	for _, i := range t.Perm(len(vars))[:min(len(vars), 1+t.IntN(3))] {
		l = l.AddScaled(symbolic.Variable(vars[i]), symbolic.Int([]int64{1, 1, -1, -1, 2, -2}[t.IntN(6)]))
	}
	return l
}

// point returns whole or half coordinates, so that it often lies on cuts and on sides of the box.
func (t trial) point() []symbolic.Rat {
	x, den := make([]symbolic.Rat, len(t.vars)), 1+t.Int64N(2)
	for v := range x {
		x[v] = symbolic.Frac(t.Int64N(2*bound*den+1)-bound*den, den)
	}
	return x
}

func (t trial) others(v int) []int { return slices.Delete(slices.Clone(t.vars), v, v+1) }

func (t trial) linear(l symbolic.Linear) sample {
	return sample{t.Poly(l.Poly()),
		func(x []symbolic.Rat) symbolic.Rat { return l.Poly().Eval(func(v int) symbolic.Rat { return x[v] }) },
		func(x []*model.Term) *model.Term {
			sum := model.Number(l.Const)
			for _, term := range l.Terms {
				sum = model.Add(sum, model.Mul(model.Number(term.Coef), x[term.Var]))
			}
			return sum
		}}
}

// indicator returns [l < 0], [l ≤ 0] or, rarely, [l = 0].
func (t trial) indicator(l symbolic.Linear) sample {
	interval, compare, signs := axis.Below(axis.Cut{Side: axis.Before}), model.Lt, []int{-1}
	switch kind := t.IntN(9); {
	case kind == 0:
		interval, compare, signs = axis.Closed(symbolic.Rat{}, symbolic.Rat{}), model.Eq, []int{0}
	case kind < 5:
		interval, compare, signs = axis.Below(axis.Cut{Side: axis.After}), model.Le, []int{-1, 0}
	}
	side := t.linear(l)
	return sample{t.Indicator(axis.Constrain(l, interval)),
		func(x []symbolic.Rat) symbolic.Rat {
			if slices.Contains(signs, side.at(x).Sign()) {
				return symbolic.Int(1)
			}
			return symbolic.Rat{}
		},
		func(x []*model.Term) *model.Term {
			return model.Ite(compare(side.term(x), model.Int(0)), model.Int(1), model.Int(0))
		}}
}

// sample returns a random tree of sums and products.
func (t trial) sample(depth int) sample {
	if depth == 0 {
		if t.IntN(3) == 0 {
			return t.linear(t.form(t.vars))
		}
		return t.indicator(t.form(t.vars))
	}
	f, g := t.sample(depth-1), t.sample(max(0, depth-1-t.IntN(2)))
	result, number, term := t.Sum(f.Function, g.Function), symbolic.Rat.Add, model.Add
	if t.IntN(2) == 0 {
		result, number, term = t.Mul(f.Function, g.Function), symbolic.Rat.Mul, model.Mul
	}
	return sample{result,
		func(x []symbolic.Rat) symbolic.Rat { return number(f.at(x), g.at(x)) },
		func(x []*model.Term) *model.Term { return term(f.term(x), g.term(x)) }}
}

// expect checks the value of f at x, which it substitutes in a random order.
func (t trial) expect(f xadd.Function, x []symbolic.Rat, want symbolic.Rat) {
	t.Helper()
	for _, v := range t.Perm(len(x)) {
		f = t.Substitute(f, v, symbolic.Linear{Const: x[v]})
	}
	if got := f.Number(); !got.Equal(want) {
		t.Errorf("at %v: got %v, want %v", x, got, want)
	}
}

func TestSumsAndProductsAtPoints(t *testing.T) {
	trials(t, 300, 1, func(t trial) {
		f := t.sample(4)
		for range 15 {
			x := t.point()
			t.expect(f.Function, x, f.at(x))
		}
	})
}

func TestSubstituteAtPoints(t *testing.T) {
	trials(t, 300, 2, func(t trial) {
		f, v := t.sample(3), t.IntN(len(t.vars))
		form := t.form(t.others(v))
		value := t.linear(form)
		g := t.Substitute(f.Function, v, form)
		for range 15 {
			x := t.point()
			image, want := slices.Clone(x), symbolic.Rat{}
			if image[v] = value.at(x); image[v].Abs().Cmp(symbolic.Int(bound)) <= 0 {
				want = f.at(image)
			}
			t.expect(g, x, want)
		}
	})
}

func TestEncodingKeepsFunctions(t *testing.T) {
	trials(t, 60, 1, func(t trial) {
		f := t.sample(3)
		massive := t.Mul(f.Function, t.Delta(t.form(t.vars)))
		var encoder xadd.Encoder
		var table, body wire.Writer
		encoder.Encode(&body, f.Function)
		encoder.Encode(&body, massive)
		encoder.Table(&table)
		decode := func(data []byte) (first, second xadd.Function, err error) {
			r := wire.NewReader(data)
			err = work.Catch(func() {
				d := xadd.NewDecoder(r)
				first, second = d.Decode(t.Space, r), d.Decode(t.Space, r)
				work.Abandon(r.End())
			})
			return first, second, err
		}
		data := slices.Concat(table.Buf, body.Buf)
		first, second, err := decode(data)
		work.Abandon(err)
		for range 10 {
			x := t.point()
			t.expect(first, x, f.at(x))
		}
		t.expect(t.Integrate(second, t.vars), nil, t.Integrate(massive, t.vars).Number())
		for range 30 {
			n := t.IntN(len(data))
			if _, _, err := decode(data[:n]); !errors.Is(err, wire.ErrMalformed) {
				t.Errorf("%d of %d bytes: got %v", n, len(data), err)
			}
		}
	})
}
