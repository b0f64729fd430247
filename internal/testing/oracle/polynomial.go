package oracle

import (
	"maps"
	"math/big"
)

// polynomial is a function on the standard simplex. Its coefficients are
// shared and never changed, and nil is zero.
type polynomial map[exponents]*big.Rat

type exponents [MaxReals]int32

// unit returns the exponents of the coordinate that is 1 at corner i, for i ≥ 1.
func unit(i int) (e exponents) {
	e[i-1] = 1
	return e
}

func constant(c *big.Rat) polynomial { return polynomial{{}: c} }

func (p polynomial) accumulate(e exponents, c *big.Rat) {
	if old := p[e]; old != nil {
		c = new(big.Rat).Add(old, c)
	}
	p[e] = c
}

func (p polynomial) add(q polynomial) polynomial {
	sum := polynomial{}
	maps.Copy(sum, p)
	for e, c := range q {
		sum.accumulate(e, c)
	}
	return sum
}

func (p polynomial) mul(q polynomial) polynomial {
	product := polynomial{}
	for e, c := range p {
		for f, d := range q {
			for k := range f {
				f[k] += e[k]
			}
			product.accumulate(f, new(big.Rat).Mul(c, d))
		}
	}
	return product
}

// atCorner returns the value at corner i of a polynomial of degree at most 1.
func (p polynomial) atCorner(i int) *big.Rat {
	sum := new(big.Rat)
	if c := p[exponents{}]; c != nil {
		sum.Set(c)
	}
	if i > 0 && p[unit(i)] != nil {
		sum.Add(sum, p[unit(i)])
	}
	return sum
}

// integral integrates over the standard simplex of dimension n, where
// ∫ Π t_k^e_k = Π e_k! / (n + Σ e_k)!.
func (p polynomial) integral(n int) *big.Rat {
	sum := new(big.Rat)
	for e, c := range p {
		num, total := big.NewInt(1), int64(n)
		for _, k := range e {
			num.Mul(num, new(big.Int).MulRange(1, int64(k)))
			total += int64(k)
		}
		moment := new(big.Rat).SetFrac(num, new(big.Int).MulRange(1, total))
		sum.Add(sum, moment.Mul(moment, c))
	}
	return sum
}
