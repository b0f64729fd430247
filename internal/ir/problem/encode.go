package problem

import (
	"maps"
	"slices"

	"github.com/xsdd-go/xsdd/internal/base/limits"
	"github.com/xsdd-go/xsdd/internal/base/wire"
	"github.com/xsdd-go/xsdd/internal/geometry/axis"
	"github.com/xsdd-go/xsdd/symbolic"
)

// Encoder writes formulas and weights to one stream. Each is the nodes that
// the stream has not had yet, children first, and then a reference.
type Encoder struct {
	*wire.Writer
	walker         Walker
	gates, weights map[wire.ID]int
}

// Tags of the records before a reference.
const (
	tagEnd = iota
	tagGate
	tagWeight
	tagCount
)

// NewEncoder returns an encoder that writes to w.
func NewEncoder(w *wire.Writer) *Encoder {
	e := &Encoder{Writer: w, gates: map[wire.ID]int{}, weights: map[wire.ID]int{}}
	e.walker = Walker{Gate: e.gate, Weight: e.weight}
	return e
}

func (e *Encoder) gate(g *Gate) {
	e.Uint(tagGate)
	e.Uint(int(g.Op))
	if g.Op == Atom {
		g.Axis.Encode(e.Writer)
		g.Cut.Encode(e.Writer)
	} else {
		e.Uint(len(g.Args))
		for _, f := range g.Args {
			e.reference(f)
		}
	}
	e.gates[g.ID] = len(e.gates) + 1
}

func (e *Encoder) reference(f Formula) {
	e.Uint(e.gates[f.Key().id])
	e.Bool(f.Negated)
}

func (e *Encoder) weight(w *Weight) {
	e.Uint(tagWeight)
	e.Uint(int(w.Kind))
	e.Uint(len(w.Args))
	for _, arg := range w.Args {
		e.Uint(e.weights[arg.ID])
	}
	switch w.Kind {
	case Sum:
	case Product:
		w.Scale.Encode(e.Writer)
	case Power:
		e.Uint(w.N)
	case Choice:
		e.reference(w.Cond)
	case Apply:
		e.Uint(int(w.Function))
		e.String(w.Note)
	default:
		e.Uint(w.N)
		w.Poly.Encode(e.Writer)
	}
	e.weights[w.ID] = len(e.weights)
}

// Formula writes f.
func (e *Encoder) Formula(f Formula) {
	e.walker.Walk(f)
	e.Uint(tagEnd)
	e.reference(f)
}

// Weight writes w.
func (e *Encoder) Weight(w *Weight) {
	e.walker.WalkWeight(w)
	e.Uint(tagEnd)
	e.Uint(e.weights[w.ID])
}

// Vars writes a rising list of variables.
func (e *Encoder) Vars(vars []int) {
	e.Uint(len(vars))
	for _, v := range vars {
		e.Uint(v)
	}
}

// Problem writes p, without the box and variables that it shares with others.
func (e *Encoder) Problem(p Problem) {
	e.Vars(p.Over)
	e.Formula(p.Support)
	e.Weight(p.Weight)
}

// Basis writes b.
func (e *Encoder) Basis(b Basis) {
	vars := slices.Sorted(maps.Keys(b))
	e.Vars(vars)
	for _, v := range vars {
		b[v].Encode(e.Writer)
	}
}

// Decoder reads what an Encoder wrote. After a fault it returns harmless values.
type Decoder struct {
	*wire.Reader
	Size    int // the number of variables
	gates   []Formula
	weights []*Weight
}

// NewDecoder returns a decoder of problems with that many variables.
func NewDecoder(r *wire.Reader, vars int) *Decoder {
	return &Decoder{Reader: r, Size: vars, gates: []Formula{Truth(true)}}
}

func (d *Decoder) records() {
	for {
		switch d.Below(tagCount) {
		case tagGate:
			d.gates = append(d.gates, d.gate())
		case tagWeight:
			d.weights = append(d.weights, d.weight())
		default:
			return
		}
	}
}

func (d *Decoder) gate() Formula {
	op := Connective(d.Below(int(Parity) + 1))
	if op == Atom {
		return Below(axis.Decode(d.Reader, d.Size), axis.DecodeCut(d.Reader))
	}
	args := make([]Formula, d.Count())
	for i := range args {
		args[i] = d.reference()
	}
	if op == Conjunction {
		return And(args...)
	}
	return Xor(args...)
}

func (d *Decoder) reference() Formula { return d.gates[d.Below(len(d.gates))].NotIf(d.Bool()) }

func (d *Decoder) weightReference() *Weight {
	if i := d.Below(len(d.weights)); d.Err() == nil {
		return d.weights[i]
	}
	return Int(0)
}

func (d *Decoder) weight() *Weight {
	kind := Kind(d.Below(int(Apply) + 1))
	args := make([]*Weight, d.Count())
	for i := range args {
		args[i] = d.weightReference()
	}
	switch {
	case kind == Sum:
		return Add(args...)
	case kind == Product:
		return product(symbolic.DecodeRat(d.Reader), args)
	case kind == Power && len(args) == 1 && args[0].Kind != Power:
		return args[0].Pow(max(1, d.Below(limits.Degree+1)))
	case kind == Choice && len(args) == 2:
		return Choose(d.reference(), args[0], args[1])
	case kind == Apply:
		if f, note := Function(d.Below(int(functions))), d.String(); f.arity() == len(args) {
			return small.apply(f, note, args)
		}
	case kind != Power && kind != Choice && len(args) == 0:
		return (&Weight{Kind: kind, N: d.Below(2)}).withPoly(symbolic.DecodePoly(d.Reader, d.Size))
	}
	d.Fail("a weight has the wrong number of arguments")
	return Int(0)
}

// Formula reads a formula.
func (d *Decoder) Formula() Formula {
	d.records()
	return d.reference()
}

// Weight reads a weight.
func (d *Decoder) Weight() *Weight {
	d.records()
	return d.weightReference()
}

// Vars reads a rising list of variables.
func (d *Decoder) Vars() []int {
	vars := make([]int, d.Count())
	for i := range vars {
		if vars[i] = d.Below(d.Size); i > 0 && vars[i] <= vars[i-1] {
			d.Fail("variables are out of order")
			return nil
		}
	}
	return vars
}

// Problem reads a problem that has the box and variables of another.
func (d *Decoder) Problem(like Problem) Problem {
	like.Over = d.Vars()
	like.Support = d.Formula()
	like.Weight = d.Weight()
	return like
}

// Basis reads a basis.
func (d *Decoder) Basis() (b Basis) {
	for _, v := range d.Vars() {
		if b == nil {
			b = Basis{}
		}
		b[v] = symbolic.DecodeLinear(d.Reader, d.Size)
	}
	return b
}
