package oracle_test

import (
	"testing"

	"github.com/xsdd-go/xsdd/internal/format/load"
	"github.com/xsdd-go/xsdd/internal/testing/oracle"
	"github.com/xsdd-go/xsdd/model"
)

func TestIntegral(t *testing.T) {
	const (
		b      = "(declare-const b Bool)"
		x      = "(declare-const x Real)(assert (<= 0 x 1))"
		square = x + "(declare-const y Real)(assert (<= 0 y 1))"
		cube   = square + "(declare-const z Real)(assert (<= 0 z 1))"
	)
	for _, c := range []struct{ why, text, times, want string }{
		{"an unused Boolean doubles", b + x, "", "2"},
		{"the box has side 4", "(declare-const x Real)(declare-const y Real)", "", "16"},
		{"1/3 - 1/2", x + "(weight (- (pow x 2) x))", "", "-1/6"},
		{"1!·1!/4! on the triangle", square + "(assert (< (+ x y) 1))(weight (* x y))", "", "1/24"},
		{"the mean distance of two uniforms", square, "(abs (- x y))", "1/3"},
		{"the mean of the greatest of three uniforms", cube, "(max x (max y z))", "3/4"},
		{"half of the cube, by symmetry", cube, "(<= (+ x y z) 1.5)", "1/2"},
		{"one value of b at each x", b + x, "(xor b (< x 0.25))", "1"},
		{"a diagonal has no area", square, "(= x y)", "0"},
		{"∫ 2x over [0, 1/2], with no Jacobian", square + "(assert (= y (* 2 x)))", "y", "1/4"},
		{"the right side is defined: ∫ x/2", square + "(assert (= (/ x 2) y))", "y", "1/4"},
		{"a mass of 1 and a length of 1", b + x + "(assert (=> b (= x 0)))", "", "2"},
		{"the mass alone", b + x + "(assert (or (= x 0) b))", "(= x 0)", "1"},
		{"< leaves the mass out", b + x + "(assert (=> b (= x 0.5)))", "(< x 0.5)", "1/2"},
		{"<= takes the mass in", b + x + "(assert (=> b (= x 0.5)))", "(<= x 0.5)", "3/2"},
		{"1/2·1 + ∫ x over [1/2, 1]", square + "(assert (ite (< x 0.5) (= y 1) (= y x)))", "y", "7/8"},
		{"equal masses are one", b + x + "(assert (=> b (= x 1)))(assert (=> b (= x 1)))", "b", "1"},
		{"different masses give nothing", b + x + "(assert (=> b (= x 1)))(assert (=> b (= x 0)))", "b", "0"},
		{"a guard on x itself makes no mass", x + "(assert (=> (< x 0.5) (= x 0)))", "", "1/2"},
	} {
		t.Run(c.why, func(t *testing.T) {
			m, err := load.Bytes("model", []byte(c.text))
			if err != nil {
				t.Fatal(err)
			}
			var times *model.Term
			if c.times != "" {
				if times, err = load.Term(m, "factor", c.times); err != nil {
					t.Fatal(err)
				}
			}
			if got := oracle.Integral(m, times, 2).RatString(); got != c.want {
				t.Errorf("got %s, want %s", got, c.want)
			}
		})
	}
}
