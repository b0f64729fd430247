package xadd

import (
	"sync"

	"github.com/xsdd-go/xsdd/internal/base/wire"
	"github.com/xsdd-go/xsdd/internal/base/work"
	"github.com/xsdd-go/xsdd/internal/geometry/axis"
	"github.com/xsdd-go/xsdd/symbolic"
)

// Encoder writes functions that share a table of curves, since messages along
// a circuit mostly hold the same large ones. The zero value is ready to use.
type Encoder struct {
	index map[*curve]int
	table wire.Writer
}

// hasRidge is added to the count of a term's factors δ(0) if a ridge follows.
const hasRidge = 1 << 20

// Encode writes f. Its curves go to the table.
func (e *Encoder) Encode(w *wire.Writer, f Function) {
	w.Uint(len(f.terms))
	for _, t := range f.terms {
		t.scale.Encode(w)
		if t.ridge == nil {
			w.Uint(t.deltasAtZero)
		} else {
			w.Uint(t.deltasAtZero + hasRidge)
			t.ridge.axis.Encode(w)
			w.Uint(e.curve(t.ridge.curve))
		}
		w.Uint(len(t.curves))
		for _, factor := range t.curves {
			w.Uint(factor.v)
			w.Uint(e.curve(factor.curve))
		}
		encodeDiagram(w, t.diagram)
		w.Uint(len(t.masses))
		for _, m := range t.masses {
			m.form().Encode(w)
		}
	}
}

func (e *Encoder) curve(c *curve) int {
	i, known := e.index[c]
	if !known {
		if e.index == nil {
			e.index = map[*curve]int{}
		}
		i = len(e.index)
		e.index[c] = i
		var w wire.Writer
		c.encode(&w)
		e.table.Bytes(w.Buf)
	}
	return i
}

// Size returns the number of bytes in the table.
func (e *Encoder) Size() int { return len(e.table.Buf) }

// Table writes the curves of the functions encoded so far.
func (e *Encoder) Table(w *wire.Writer) {
	w.Uint(len(e.index))
	w.Buf = append(w.Buf, e.table.Buf...)
}

// encodeDiagram writes the nodes, children first. Number 0 is the leaf 0.
func encodeDiagram(w *wire.Writer, root *node) {
	numbers := map[wire.ID]int{{}: 0}
	var body wire.Writer
	var visit func(n *node)
	visit = func(n *node) {
		if _, done := numbers[n.key()]; done {
			return
		}
		for _, kid := range n.kids {
			visit(kid)
		}
		if body.Bool(n.isLeaf()); n.isLeaf() {
			n.poly.Encode(&body)
		} else {
			n.axis.Encode(&body)
			axis.EncodeCuts(&body, n.cuts)
			for _, kid := range n.kids {
				body.Uint(numbers[kid.key()])
			}
		}
		numbers[n.id] = len(numbers)
	}
	visit(root)
	w.Uint(len(numbers) - 1)
	w.Buf = append(w.Buf, body.Buf...)
}

// Decoder reads functions. It decodes a curve of the table when it is first
// needed, and is safe for concurrent use.
type Decoder struct {
	curves []func() (*curve, error)
}

// NewDecoder reads what Encoder.Table wrote.
func NewDecoder(r *wire.Reader) *Decoder {
	d := &Decoder{make([]func() (*curve, error), r.Count())}
	for i := range d.curves {
		data := r.Bytes()
		d.curves[i] = sync.OnceValues(func() (*curve, error) {
			r := wire.NewReader(data)
			return decodeCurve(r), r.End()
		})
	}
	return d
}

// Decode reads what Encoder.Encode wrote. A fault abandons the job of s.
func (d *Decoder) Decode(s Space, r *wire.Reader) Function {
	terms := make([]term, 0, r.Count())
	for range cap(terms) {
		t := term{scale: symbolic.DecodeRat(r), deltasAtZero: r.Below(2 * hasRidge)}
		if t.deltasAtZero >= hasRidge {
			t.deltasAtZero -= hasRidge
			along := axis.Decode(r, len(s.box))
			c := d.curve(r)
			t = s.withAlong(t, c, along.Linear)
		}
		for range r.Count() {
			v := r.Below(len(s.box))
			t = s.withCurve(t, v, d.curve(r))
		}
		if n := decodeDiagram(r, len(s.box)); n != nil {
			t = s.withDiagram(t, n)
		}
		for range r.Count() {
			t = s.withMass(t, symbolic.DecodeLinear(r, len(s.box)))
		}
		terms = append(terms, single(t).terms...)
	}
	work.Abandon(r.Err())
	return Function{terms}
}

// curve reads a place in the table.
func (d *Decoder) curve(r *wire.Reader) *curve {
	i := r.Below(len(d.curves))
	work.Abandon(r.Err())
	c, err := d.curves[i]()
	work.Abandon(err)
	return c
}

func decodeDiagram(r *wire.Reader, vars int) *node {
	nodes := []*node{nil}
	for range r.Count() {
		if r.Bool() {
			nodes = append(nodes, leaf(symbolic.DecodePoly(r, vars)))
			continue
		}
		a, cuts := axis.Decode(r, vars), axis.DecodeCuts(r)
		var d decision
		for i := range len(cuts) + 1 {
			kid := nodes[r.Below(len(nodes))]
			if !kid.isLeaf() && kid.axis.Cmp(a) <= 0 {
				r.Fail("a diagram's axes are out of order")
			}
			d.add(axis.Piece(cuts, i).Lo, kid)
		}
		work.Abandon(r.Err())
		nodes = append(nodes, d.on(a))
	}
	return nodes[len(nodes)-1]
}

func (c *curve) encode(w *wire.Writer) {
	axis.EncodeCuts(w, c.cuts)
	for _, p := range c.pieces {
		p.Encode(w)
	}
}

func decodeCurve(r *wire.Reader) *curve {
	c := &curve{cuts: axis.DecodeCuts(r)}
	for range len(c.cuts) + 1 {
		c.pieces = append(c.pieces, symbolic.DecodeDense(r))
	}
	return c
}

// Encode writes m.
func (m *Measure) Encode(w *wire.Writer) {
	m.cumulative.encode(w)
	w.Uint(len(m.points))
	for _, p := range m.points {
		p.At.Encode(w)
		p.Mass.Encode(w)
	}
}

// DecodeMeasure reads what Measure.Encode wrote.
func DecodeMeasure(r *wire.Reader) *Measure {
	m := &Measure{cumulative: decodeCurve(r)}
	for range r.Count() {
		m.points = append(m.points, Point{symbolic.DecodeRat(r), symbolic.DecodeRat(r)})
	}
	return m
}
