package circuit

import (
	"slices"

	"github.com/xsdd-go/xsdd/compile"
	"github.com/xsdd-go/xsdd/factorize"
	"github.com/xsdd-go/xsdd/internal/base/wire"
	"github.com/xsdd-go/xsdd/internal/base/work"
	"github.com/xsdd-go/xsdd/internal/geometry/axis"
	"github.com/xsdd-go/xsdd/internal/ir/problem"
	"github.com/xsdd-go/xsdd/internal/solver"
)

// A message down to a variable is about as large as the largest message up, so
// all of them together can grow with the square of the circuit. Where that
// estimate passes allDownBytes, a file keeps someDownBytes of those nearest to
// the root, and queries compute the others on demand.
const (
	allDownBytes  = 32 << 20
	someDownBytes = 2 << 20
)

// storing is an algebra whose messages a file keeps, with the marginals too if its spaces are measuring.
type storing[V any] interface {
	// keeps reports whether a file can hold f. A message with any other is written as no bytes.
	keeps(f V) bool
	encoder() messageEncoder[V]
	// decoder reads what the encoder's Table wrote.
	decoder(r *wire.Reader, box axis.Box) messageDecoder[V]
}

// messageEncoder writes messages that share a table.
type messageEncoder[V any] interface {
	Encode(w *wire.Writer, f V)
	Size() int // of the table so far
	Table(w *wire.Writer)
}

type messageDecoder[V any] func(job *work.Job, r *wire.Reader) V

// Encode writes the circuit and, if the algebra is storing, its messages and the marginals of its variables.
func (c *circuit[V]) Encode(r solver.Request, e *problem.Encoder) error {
	c.Circuit.Encode(e)
	if s, ok := c.algebra.(storing[V]); ok {
		c.view(r).encodeMessages(e, s)
	}
	return nil
}

func (c view[V]) encodeMessages(e *problem.Encoder, s storing[V]) {
	functions := s.encoder()
	message := func(edge factorize.Edge) (size int) {
		var w wire.Writer
		size = -functions.Size()
		if gates := c.pass.Message(c.Evaluator, edge); !slices.ContainsFunc(gates, func(f V) bool { return !s.keeps(f) }) {
			for _, f := range gates {
				functions.Encode(&w, f)
			}
		}
		e.Bytes(w.Buf)
		return size + functions.Size() + len(w.Buf)
	}
	largest := 1
	for v := range c.Nodes {
		largest = max(largest, message(factorize.Edge{Node: v}))
	}
	wanted := c.wanted()
	homes := slices.DeleteFunc(c.pass.Homes(), func(v int) bool { return !slices.ContainsFunc(c.pass.Inside(v), wanted) })
	if largest*len(homes) > allDownBytes {
		homes = homes[:min(len(homes), someDownBytes/largest)]
	}
	// A message down may be out of reach, though those up are not.
	failures := make([]error, len(homes))
	c.Job.Each(len(homes), func(i int) {
		failures[i] = c.Job.Attempt(func() error { c.pass.Message(c.Evaluator, factorize.Edge{Node: homes[i], Down: true}); return nil })
	})
	if i := slices.IndexFunc(failures, func(err error) bool { return err != nil }); i >= 0 {
		homes = homes[:i]
	}
	marginals := make([]wire.Writer, len(homes))
	c.Job.Each(len(homes), func(i int) {
		c.encodeMarginals(&marginals[i], slices.DeleteFunc(slices.Clone(c.pass.Inside(homes[i])), func(v int) bool { return !wanted(v) }))
	})
	e.Uint(len(homes))
	for i, v := range homes {
		e.Uint(v)
		message(factorize.Edge{Node: v, Down: true})
		e.Buf = append(e.Buf, marginals[i].Buf...)
	}
	functions.Table(e.Writer)
}

// wanted returns the test for the variables whose marginals a file keeps. In a
// computation those are its results: the derived variables that no later step holds.
func (c *circuit[V]) wanted() func(v int) bool {
	mentions := map[int]int{}
	for i := range c.Nodes {
		for _, v := range c.Nodes[i].Vars {
			if c.Nodes[i].IsLeaf() && c.vars.IsDerived(v) {
				mentions[v]++
			}
		}
	}
	return func(v int) bool { return len(mentions) == 0 || mentions[v] == 1 }
}

func (c view[V]) encodeMarginals(w *wire.Writer, vars []int) {
	s, measures := c.space.(measuring[V])
	if !measures {
		vars = nil
	}
	var list wire.Writer
	count := 0
	for _, v := range vars {
		var m measure
		if c.Job.Attempt(func() (err error) { m, err = c.measure(s, c.pass, "", v); return err }) != nil {
			continue // it is out of the algebra's reach
		}
		var own wire.Writer
		m.Encode(&own)
		list.Uint(v)
		list.Bytes(own.Buf)
		count++
	}
	w.Uint(count)
	w.Buf = append(w.Buf, list.Buf...)
}

// decodeBare reads a circuit that has no messages.
func decodeBare[V any](a algebra[V], d *problem.Decoder, p problem.Problem) *circuit[V] {
	c := compile.Decode(d)
	if d.Err() != nil {
		c = new(compile.Circuit)
	}
	return newCircuit(a, p.Vars, c, solver.Precision{}, nil)
}

// decode leaves each message as bytes until a query needs it.
func decode[V any](a algebra[V], d *problem.Decoder, p problem.Problem) *circuit[V] {
	c := compile.Decode(d)
	if d.Err() != nil {
		return newCircuit(a, p.Vars, new(compile.Circuit), solver.Precision{}, nil)
	}
	s := a.(storing[V])
	messages, marginals := map[factorize.Edge][]byte{}, map[int][]byte{}
	for v := range c.Nodes {
		messages[factorize.Edge{Node: v}] = d.Bytes()
	}
	for range d.Count() {
		edge := factorize.Edge{Node: d.Below(len(c.Nodes)), Down: true}
		messages[edge] = d.Bytes()
		for range d.Count() {
			v := d.Below(d.Size)
			marginals[v] = d.Bytes()
		}
	}
	next := s.decoder(d.Reader, c.Box)
	result := newCircuit(a, p.Vars, c, solver.Precision{}, func(e factorize.Evaluator[V], edge factorize.Edge) []V {
		data := messages[edge]
		if len(data) == 0 {
			return nil
		}
		r, gates := wire.NewReader(data), make([]V, len(c.Nodes[edge.Node].Gates))
		for g := range gates {
			gates[g] = next(e.Job, r)
		}
		return gates
	})
	result.stored = marginals
	return result
}
