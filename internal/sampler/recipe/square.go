package recipe

import (
	"maps"
	"math"
	"slices"

	"github.com/xsdd-go/xsdd/internal/sampler/tape"
	"github.com/xsdd-go/xsdd/model"
	"github.com/xsdd-go/xsdd/symbolic"
)

// constantOne stands for 1 among the variables of a quadratic.
const constantOne = -1

// quadratic is a symmetric matrix: the polynomial is the sum of q[u][v]·u·v.
type quadratic map[int]map[int]symbolic.Rat

func (q quadratic) add(u, v int, c symbolic.Rat) {
	if q[u] == nil {
		q[u] = map[int]symbolic.Rat{}
	}
	if q[u][v] = tape.Short(q[u][v].Add(c)); q[u][v].IsZero() {
		delete(q[u], v)
	}
}

func (q quadratic) addPoly(p symbolic.Poly) {
	for m, c := range p.Terms() {
		var vars []int
		for v, n := range m.Powers() {
			vars = append(vars, slices.Repeat([]int{v}, n)...)
		}
		vars, c = append(vars, constantOne, constantOne), c.Mul(symbolic.Frac(1, 2))
		q.add(vars[0], vars[1], c)
		q.add(vars[1], vars[0], c)
	}
}

// exponent returns a factor as a number times the exponential of a quadratic times so many times 1/√(2π), or nil.
func (p *parts) exponent(t *model.Term) (scale symbolic.Rat, exponent *symbolic.Poly, roots int) {
	if scale = symbolic.Int(1); t.Op() == model.OpExp {
		return scale, p.poly(t.Args()[0]), 0
	} else if name, _ := t.Density(); name == "normal" && t.Op() == model.OpMul {
		scale, t = t.Args()[1].Number(), t.Args()[0]
	}
	if t.Op() != model.OpNormal {
		return scale, nil, 0
	}
	z := p.poly(t.Args()[0])
	if z == nil || z.Degree() > 1 || z.Len() > maxRow {
		return scale, nil, 0
	}
	square := z.Mul(*z).Scale(symbolic.Frac(-1, 2))
	return scale, &square, 1
}

// maxRow bounds the variables on which the mean of one may depend.
const maxRow = 256

// completeSquares rewrites all the Gaussian factors as one density for each of their reals, unless they are that already.
// Each is then drawn given all the Gaussian evidence, as by a Kalman smoother.
func (p *parts) completeSquares() {
	if !slices.ContainsFunc(p.factors, func(t *model.Term) bool { _, e, _ := p.exponent(t); return e != nil && e.Degree() == 2 }) {
		return
	}
	for _, v := range p.free {
		if c := p.claims[v]; c != nil && !c.onlyLead {
			if _, e, _ := p.exponent(c.term); e != nil {
				p.release(v)
			}
		}
	}
	q, level := quadratic{}, 0.0
	p.factors = slices.DeleteFunc(p.factors, func(t *model.Term) bool {
		scale, e, roots := p.exponent(t)
		if e != nil {
			q.addPoly(*e)
			p.others, level = append(p.others, model.Number(scale)), level-float64(roots)*math.Log(2*math.Pi)/2
		}
		return e != nil
	})
	for _, drawn := range []bool{true, false} {
		for _, v := range slices.Backward(p.free) {
			if canBeDrawn := p.claims[v] == nil && p.masses[v] == nil && p.Vars()[v].Sort == model.Real; canBeDrawn == drawn {
				level += p.complete(q, v, drawn)
			}
		}
	}
	terms := []*model.Term{model.Number(symbolic.FromFloat(level))}
	variable := func(v int) *model.Term {
		if v == constantOne {
			return model.Int(1)
		}
		return p.Vars()[v].Term
	}
	for _, u := range slices.Sorted(maps.Keys(q)) {
		for _, v := range slices.Sorted(maps.Keys(q[u])) {
			terms = append(terms, model.Mul(model.Number(q[u][v]), variable(u), variable(v)))
		}
	}
	p.factors = append(p.factors, model.Exp(model.Add(terms...)))
}

// complete takes the square of v out of q, if it is negative. It returns the logarithm of what a density lacks of that factor.
func (p *parts) complete(q quadratic, v int, drawn bool) (level float64) {
	row, a := q[v], q[v][v]
	deviation := math.Sqrt(-0.5 / a.Float64())
	if a.Sign() >= 0 || len(row) > maxRow || deviation == 0 || math.IsInf(deviation, 0) {
		return 0
	}
	p.job.Step(len(row) * len(row))
	delete(q, v)
	delete(row, v)
	var mean symbolic.Linear
	for _, u := range slices.Sorted(maps.Keys(row)) {
		c := tape.Short(row[u].Quo(a).Neg())
		if delete(q[u], v); u == constantOne {
			mean.Const = c
		} else {
			mean.Terms = append(mean.Terms, symbolic.Term{Var: u, Coef: c})
		}
		for w, d := range row {
			q.add(u, w, row[u].Mul(d).Quo(a).Neg())
		}
	}
	x := p.Vars()[v].Term
	if !drawn {
		p.factors = append(p.factors, model.Exp(model.Mul(model.Number(a), model.Pow(model.Sub(x, p.termOf(mean)), model.Int(2)))))
		return 0
	}
	centre := p.termOf(mean)
	p.claims[v] = &claim{v: v, term: model.Normal(x, centre, model.Number(symbolic.FromFloat(deviation))), parents: []*model.Term{centre}, argument: symbolic.Variable(v)}
	return math.Log(deviation * math.Sqrt(2*math.Pi))
}
