package engine

import (
	"github.com/xsdd-go/xsdd/compile"
	"github.com/xsdd-go/xsdd/factorize"
	"github.com/xsdd-go/xsdd/internal/base/wire"
	"github.com/xsdd-go/xsdd/internal/base/work"
	"github.com/xsdd-go/xsdd/internal/ir/problem"
	"github.com/xsdd-go/xsdd/symbolic"
	"github.com/xsdd-go/xsdd/xadd"
)

// A message down to a variable is about as large as the largest message up, so
// all of them together can grow with the square of the circuit. Where that
// estimate passes allDownBytes, a file keeps someDownBytes of those nearest to
// the root, and queries compute the others on demand.
const (
	allDownBytes  = 32 << 20
	someDownBytes = 2 << 20
)

// encode writes the circuit, its messages and the marginals of its variables.
func (c *circuit) encode(k call, e *problem.Encoder) {
	c.Encode(e)
	var functions xadd.Encoder
	message := func(edge factorize.Edge) (size int) {
		var w wire.Writer
		size = -functions.Size()
		for _, f := range c.pass.Message(c.evaluator(k), edge) {
			functions.Encode(&w, f)
		}
		e.Bytes(w.Buf)
		return size + functions.Size() + len(w.Buf)
	}
	largest := 1
	for v := range c.Nodes {
		largest = max(largest, message(factorize.Edge{Node: v}))
	}
	homes := c.pass.Homes()
	if largest*len(homes) > allDownBytes {
		homes = homes[:min(len(homes), someDownBytes/largest)]
	}
	marginals := make([]wire.Writer, len(homes))
	k.job.Each(len(homes), func(i int) {
		marginals[i].Uint(len(c.pass.Inside(homes[i])))
		for _, v := range c.pass.Inside(homes[i]) {
			var w wire.Writer
			c.measure(k, c.pass, "", symbolic.Variable(v)).Encode(&w)
			marginals[i].Uint(v)
			marginals[i].Bytes(w.Buf)
		}
	})
	e.Uint(len(homes))
	for i, v := range homes {
		e.Uint(v)
		message(factorize.Edge{Node: v, Down: true})
		e.Buf = append(e.Buf, marginals[i].Buf...)
	}
	functions.Table(e.Writer)
}

// decodeCircuit leaves each message as bytes until a query needs it.
func decodeCircuit(d *problem.Decoder) solver {
	c := compile.Decode(d)
	work.Abandon(d.Err())
	stored, marginals := map[factorize.Edge][]byte{}, map[int][]byte{}
	for v := range c.Nodes {
		stored[factorize.Edge{Node: v}] = d.Bytes()
	}
	for range d.Count() {
		edge := factorize.Edge{Node: d.Below(len(c.Nodes)), Down: true}
		stored[edge] = d.Bytes()
		for range d.Count() {
			v := d.Below(d.Size)
			marginals[v] = d.Bytes()
		}
	}
	functions := xadd.NewDecoder(d.Reader)
	result := newCircuit(c, func(e evaluator, edge factorize.Edge) []xadd.Function {
		data, ok := stored[edge]
		if !ok {
			return nil
		}
		r, messages := wire.NewReader(data), make([]xadd.Function, len(c.Nodes[edge.Node].Gates))
		for g := range messages {
			messages[g] = functions.Decode(xadd.NewSpace(e.Job, c.Box), r)
		}
		return messages
	})
	result.marginals = marginals
	return result
}

// storedMeasure returns the distribution of a form under a pass if the file had it, and otherwise nil.
func (c *circuit) storedMeasure(p *pass, form symbolic.Linear) *xadd.Measure {
	if p != c.pass || len(form.Terms) != 1 || !form.Terms[0].Coef.IsOne() || !form.Const.IsZero() {
		return nil
	}
	data, ok := c.marginals[form.Terms[0].Var]
	if !ok {
		return nil
	}
	r := wire.NewReader(data)
	m := xadd.DecodeMeasure(r)
	work.Abandon(r.End())
	return m
}
