package distribution

import "github.com/xsdd-go/xsdd/symbolic"

// Op says what an Expr computes from its arguments.
type Op uint8

// The operators.
const (
	Number     Op = iota
	Argument      // the value for Index 0, and then the parameters
	Sum           // of all
	Product       // of all
	Power         // the first to the power of the second
	Exp           // of one
	Log           // of one
	Gamma         // Γ of one
	Gauss         // the standard normal density of one
	Complement    // 1 less a probability
	IfBelow       // the third if the first is less than the second, and otherwise the fourth
)

// Expr is a formula in a value and the parameters of its distribution.
type Expr struct {
	Op     Op
	Args   []*Expr
	Number symbolic.Rat
	Index  int
}

func of(op Op, args ...*Expr) *Expr { return &Expr{Op: op, Args: args} }

func frac(above, below int64) *Expr { return &Expr{Number: symbolic.Frac(above, below)} }

var zero, one, two, half, minusOne = frac(0, 1), frac(1, 1), frac(2, 1), frac(1, 2), frac(-1, 1)

func add(args ...*Expr) *Expr { return of(Sum, args...) }
func mul(args ...*Expr) *Expr { return of(Product, args...) }
func neg(a *Expr) *Expr       { return mul(minusOne, a) }
func sub(a, b *Expr) *Expr    { return add(a, neg(b)) }
func pow(a, b *Expr) *Expr    { return of(Power, a, b) }
func inv(a *Expr) *Expr       { return pow(a, minusOne) }
func div(a, b *Expr) *Expr    { return mul(a, inv(b)) }
func sqrt(a *Expr) *Expr      { return pow(a, half) }
func exp(a *Expr) *Expr       { return of(Exp, a) }
func gamma(a *Expr) *Expr     { return of(Gamma, a) }

// Constant returns the value of a sum of products, unless it holds an argument that has none.
func (e *Expr) Constant(argument func(index int) (symbolic.Rat, bool)) (symbolic.Rat, bool) {
	switch e.Op {
	case Number:
		return e.Number, true
	case Argument:
		return argument(e.Index)
	}
	total, known := e.Args[0].Constant(argument)
	if e.Op == Complement {
		return symbolic.Int(1).Sub(total), known
	}
	for _, arg := range e.Args[1:] {
		x, ok := arg.Constant(argument)
		if known = known && ok; e.Op == Sum {
			total = total.Add(x)
		} else {
			total = total.Mul(x)
		}
	}
	return total, known
}
