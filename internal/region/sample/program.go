package sample

import (
	"github.com/xsdd-go/xsdd/internal/base/work"
	"github.com/xsdd-go/xsdd/internal/ir/problem"
)

// instruction sets one register to the sum or the product of a number and earlier registers.
type instruction struct {
	product bool
	number  float64
	args    []int
}

// Program returns a polynomial weight as a function of a point, without
// multiplying it out. The function is for one goroutine.
func Program(job *work.Job, w *problem.Weight) func(x []float64) float64 {
	inputs := 0
	for _, v := range w.Vars() {
		inputs = v + 1
	}
	var code []instruction
	emit := func(product bool, number float64, args ...int) int {
		code = append(code, instruction{product, number, args})
		return inputs + len(code) - 1
	}
	var power func(base, n int) int
	power = func(base, n int) int {
		if n == 1 {
			return base
		}
		half := power(base, n/2)
		return emit(true, 1, []int{half, half, base}[:2+n%2]...)
	}
	result := problem.Memoised(job, func(w *problem.Weight, self func(*problem.Weight) int) int {
		var args []int
		for _, arg := range w.Args {
			args = append(args, self(arg))
		}
		switch w.Kind {
		case problem.Product:
			return emit(true, w.Scale.Float64(), args...)
		case problem.Power:
			return power(args[0], w.N)
		}
		for m, c := range w.Poly.Terms() {
			var factors []int
			for v, exp := range m.Powers() {
				factors = append(factors, power(v, exp))
			}
			args = append(args, emit(true, c.Float64(), factors...))
		}
		return emit(false, 0, args...)
	})(w)
	registers := make([]float64, inputs+len(code))
	return func(x []float64) float64 {
		copy(registers[:inputs], x)
		for i, in := range code {
			r := in.number
			for _, arg := range in.args {
				if in.product {
					r *= registers[arg]
				} else {
					r += registers[arg]
				}
			}
			registers[inputs+i] = r
		}
		return registers[result]
	}
}
