package smtlib_test

import (
	"fmt"
	"math"
	"testing"

	"github.com/xsdd-go/xsdd/internal/format/smtlib"
	"github.com/xsdd-go/xsdd/model"
)

// point has the variables of the header. Booleans are 0 or 1.
type point struct{ x, y, a, b, c float64 }

func bit(holds bool) float64 {
	if holds {
		return 1
	}
	return 0
}

// value returns that of a term, by the comments on model.Op.
func (p point) value(t *model.Term) float64 {
	var args []float64
	sum, product := 0.0, 1.0
	for _, arg := range t.Args() {
		x := p.value(arg)
		args, sum, product = append(args, x), sum+x, product*x
	}
	switch t.Op() {
	case model.OpNumber:
		return t.Number().Float64()
	case model.OpVar:
		return []float64{p.x, p.y, p.a, p.b, p.c}[t.Var()]
	case model.OpTrue, model.OpAnd, model.OpMul:
		return product
	case model.OpFalse, model.OpAdd:
		return sum
	case model.OpNot:
		return 1 - sum
	case model.OpOr:
		return min(sum, 1)
	case model.OpXor:
		return math.Mod(sum, 2)
	case model.OpImplies, model.OpLe:
		return bit(args[0] <= args[1])
	case model.OpLt:
		return bit(args[0] < args[1])
	case model.OpIff, model.OpEq:
		return bit(args[0] == args[1])
	case model.OpIte:
		return args[2-int(args[0])]
	case model.OpPow:
		return math.Pow(args[0], args[1])
	case model.OpExp:
		return math.Exp(sum)
	case model.OpNormal:
		return math.Exp(-sum*sum/2) / math.Sqrt(2*math.Pi)
	}
	panic(fmt.Sprint("no value for the operator ", t.Op()))
}

// checkMeanings compares terms with functions at every point of a grid, on which all ties occur.
func checkMeanings[T bool | float64](t *testing.T, commands string, meanings map[string]func(p point) T) {
	t.Helper()
	m := read(t, header+commands)
	for text, meaning := range meanings {
		term, err := smtlib.ReadTerm(m, file(text))
		if err != nil {
			t.Errorf("%s: %v", text, err)
			continue
		}
		for i := range 5 * 5 * 8 {
			p := point{float64(i/8%5 - 2), float64(i/8/5 - 2), float64(i & 1), float64(i >> 1 & 1), float64(i >> 2 & 1)}
			want, isReal := any(meaning(p)).(float64)
			if !isReal {
				want = bit(any(meaning(p)).(bool))
			}
			if got := p.value(term); !(math.Abs(got-want) < 1e-12) || isReal != (term.Sort() == model.Real) {
				t.Errorf("%s at %+v: got the %v %v, want %v", text, p, term.Sort(), got, meaning(p))
				break
			}
		}
	}
}

// The meanings, here and below, are those of the SMT-LIB standard and docs/language.md.
func TestLogicAndComparisons(t *testing.T) {
	checkMeanings(t, "", map[string]func(point) bool{
		"(not a)":           func(p point) bool { return p.a == 0 },
		"(and a b true)":    func(p point) bool { return p.a+p.b == 2 },
		"(or a b false)":    func(p point) bool { return p.a+p.b > 0 },
		"(and)":             func(point) bool { return true },
		"(or (or) or)":      func(point) bool { return false },
		"(xor a b c)":       func(p point) bool { return p.a+p.b+p.c == 1 || p.a+p.b+p.c == 3 },
		"(=> a b c)":        func(p point) bool { return p.a == 0 || p.b == 0 || p.c == 1 },
		"(implies a b c)":   func(p point) bool { return p.a == 0 || p.b == 0 || p.c == 1 },
		"(iff a b c)":       func(p point) bool { return p.a == p.b && p.b == p.c },
		"(= a b c)":         func(p point) bool { return p.a == p.b && p.b == p.c },
		"(distinct a b)":    func(p point) bool { return p.a != p.b },
		"(ite a b (not c))": func(p point) bool { return p.a*p.b == 1 || p.a+p.c == 0 },
		"(= x y 1)":         func(p point) bool { return p.x == 1 && p.y == 1 },
		"(distinct x 1 y)":  func(p point) bool { return p.x != 1 && p.y != 1 && p.x != p.y },
		"(< x 0 y)":         func(p point) bool { return p.x < 0 && 0 < p.y },
		"(<= x 0 y)":        func(p point) bool { return p.x <= 0 && 0 <= p.y },
		"(> x 0 y)":         func(p point) bool { return p.x > 0 && 0 > p.y },
		"(>= x 0 y)":        func(p point) bool { return p.x >= 0 && 0 >= p.y },
	})
}

func TestArithmeticAndDensities(t *testing.T) {
	checkMeanings(t, "", map[string]func(point) float64{
		"(+ x y 1)":         func(p point) float64 { return p.x + p.y + 1 },
		"(- x)":             func(p point) float64 { return -p.x },
		"(- x y 1)":         func(p point) float64 { return p.x - p.y - 1 },
		"(* x y 3)":         func(p point) float64 { return p.x * p.y * 3 },
		"(/ x 2 (+ 1 3))":   func(p point) float64 { return p.x / 8 },
		"(to_real x)":       func(p point) float64 { return p.x },
		"(pow x 3)":         func(p point) float64 { return p.x * p.x * p.x },
		"(^ x 2.0)":         func(p point) float64 { return p.x * p.x },
		"(pow x 0)":         func(point) float64 { return 1 },
		"(pow 2 -2)":        func(point) float64 { return 0.25 },
		"(abs x)":           func(p point) float64 { return math.Abs(p.x) },
		"(min x y 1)":       func(p point) float64 { return min(p.x, p.y, 1) },
		"(max x y 1)":       func(p point) float64 { return max(p.x, p.y, 1) },
		"(if a x y)":        func(p point) float64 { return p.a*p.x + (1-p.a)*p.y },
		"(exp (* x y))":     func(p point) float64 { return math.Exp(p.x * p.y) },
		"(normal x y 3)":    func(p point) float64 { return math.Exp(-(p.x-p.y)*(p.x-p.y)/18) / math.Sqrt(18*math.Pi) },
		"(exponential x 3)": func(p point) float64 { return bit(p.x >= 0) * 3 * math.Exp(-3*p.x) },
		"(uniform x -1 1)":  func(p point) float64 { return bit(-1 <= p.x && p.x <= 1) / 2 },
	})
}

func TestCardinalities(t *testing.T) {
	checkMeanings(t, "", map[string]func(point) bool{
		"((_ at-most 1) a b c)":        func(p point) bool { return p.a+p.b+p.c <= 1 },
		"((_ at-least 2) a b (< x y))": func(p point) bool { return p.a+p.b+bit(p.x < p.y) >= 2 },
		"((_ at-least 1))":             func(point) bool { return false },
		"((_ pble 3 1 2 4) a b c)":     func(p point) bool { return p.a+2*p.b+4*p.c <= 3 },
		"((_ pbge 1 3 -2 1) a b c)":    func(p point) bool { return 3*p.a-2*p.b+p.c >= 1 },
		"((_ pbeq 3 1 2 3) a b c)":     func(p point) bool { return p.a+2*p.b+3*p.c == 3 },
	})
}

func TestLet(t *testing.T) {
	checkMeanings(t, "", map[string]func(point) float64{
		"(let ((x y) (y x)) (- x y))":          func(p point) float64 { return p.y - p.x },
		"(let ((x y)) (let ((y x)) (+ x y)))":  func(p point) float64 { return 2 * p.y },
		"(let ((s x)) (- (let ((s 5)) s) s))":  func(p point) float64 { return 5 - p.x },
		"(- (let ((x 5)) x) x)":                func(p point) float64 { return 5 - p.x },
		"(let ((a x) (x a)) (ite x a 0))":      func(p point) float64 { return p.a * p.x },
		"(let ((s (let ((s x)) (* s s)))) s)":  func(p point) float64 { return p.x * p.x },
		"(* (! (+ x 1) :k :l (1) :named n) n)": func(p point) float64 { return (p.x + 1) * (p.x + 1) },
	})
}

func TestDefinedFunctions(t *testing.T) {
	checkMeanings(t, `
		(define-const k Int 3)
		(define-fun less ((x Real) (y Real)) Real (- x y))
		(define-fun more ((x Real) (y Real)) Real (less y x))
		(define-fun plusY ((p Real)) Real (+ p y))
		(define-fun power ((when Bool) (p Real) (n Int)) Real (ite when (/ (pow p n) n) 0))
		(define-fun max ((p Real)) Real (* 2 p))
		(define-fun product ((p Real) (q Real)) Real (* p q))
		(define-funs-rec ((f ((p Real)) Real) (g ((p Real)) Real)) ((+ 1 ((_ g 0) p)) (* 2 p)))
		(define-fun-rec h ((p Real)) Real (f (f p)))`,
		map[string]func(point) float64{
			"(less y k)":               func(p point) float64 { return p.y - 3 },
			"(more x y)":               func(p point) float64 { return p.y - p.x },
			"(less (less x 1) y)":      func(p point) float64 { return p.x - 1 - p.y },
			"(let ((y 10)) (plusY y))": func(p point) float64 { return 10 + p.y },
			"(power a x k)":            func(p point) float64 { return p.a * p.x * p.x * p.x / 3 },
			"(product (max x) y)":      func(p point) float64 { return 2 * p.x * p.y },
			"(h x)":                    func(p point) float64 { return 1 + 2*(1+2*p.x) },
		})
}
