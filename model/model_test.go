package model

import (
	"bytes"
	"fmt"
	"strings"
	"testing"

	"github.com/xsdd-go/xsdd/internal/base/wire"
)

func TestMisuseIsAnError(t *testing.T) {
	m, other := New(), New()
	x, a := m.Real("x"), m.Bool("a")
	huge := Pow(Int(2), Int(1_000_000))
	for _, c := range []struct {
		assertion *Term
		word      string
	}{
		{nil, "nil"},
		{And(a, new(Term)), "nil"},
		{Ite(a, nil, a), "nil"},
		{Lt(Abs(nil), x), "nil"},
		{x, "Bool"},
		{Eq(a, x), "Bool"},
		{Le(Div(x, Sub(Int(1), Int(1))), x), "zero"},
		{Le(Mul(huge, huge), x), "limit"},
		{Le(x, other.Real("y")), "another model"},
		{a, "another model"},
		{Param(0, Bool), "parameter"},
	} {
		fresh := New()
		if fresh.Assert(c.assertion); !strings.Contains(fmt.Sprint(fresh.Err()), c.word) {
			t.Errorf("got %v, want %q", fresh.Err(), c.word)
		}
	}
}

func TestConstantsFold(t *testing.T) {
	for i, formula := range []*Term{
		Eq(Mul(Div(Int(1), Int(3)), Int(3)), Int(1)),
		Eq(Max(Abs(Int(-2)), Min(Int(1), Int(5))), Pow(Int(2), Int(1))),
		Not(Lt(Int(1), Int(1))),
		Implies(False(), False()),
		Xor(True(), True(), True()),
		Eq(Or(), Not(And())),
	} {
		if formula.Op() != OpTrue {
			t.Errorf("formula %d is not true", i)
		}
	}
}

func TestDamagedEncodingsNeverPanic(t *testing.T) {
	m := New()
	x, a := m.Real("x"), m.Bool("a")
	m.Define(Function{Name: "f", Params: []Sort{Real}, Body: Div(x, Param(0, Real))})
	m.Assert(Or(a, Eq(x, Int(1))))
	m.SetWeight(Ite(a, Pow(x, Int(3)), Int(2)))
	m.Ask(Query{Name: "q", Term: x, Given: a})
	var w wire.Writer
	m.Encode(&w)
	for i := range w.Buf {
		if Decode(wire.NewReader(w.Buf[:i])).Err() == nil {
			t.Errorf("the first %d bytes decode", i)
		}
		for b := range 256 {
			damaged := bytes.Clone(w.Buf)
			damaged[i] = byte(b)
			if got := Decode(wire.NewReader(damaged)); got.Err() == nil {
				got.Encode(new(wire.Writer))
				new(Expander).Apply(got.Function("f"), Int(2))
			}
		}
	}
}
