package axis

import (
	"github.com/xsdd-go/xsdd/internal/base/wire"
	"github.com/xsdd-go/xsdd/symbolic"
)

// Decode reads what Axis.Encode wrote, over variables below vars.
func Decode(r *wire.Reader, vars int) *Axis {
	l := symbolic.DecodeLinear(r, vars)
	if len(l.Terms) == 0 {
		r.Fail("an axis has no variable")
		return OfVar(0)
	}
	a, _ := Of(l)
	return a
}

// Encode writes c.
func (c Cut) Encode(w *wire.Writer) {
	w.Int(int64(c.Side))
	if c.Finite() {
		c.At.Encode(w)
	}
}

// DecodeCut reads what Cut.Encode wrote.
func DecodeCut(r *wire.Reader) Cut {
	switch side := r.Int(); side {
	case int64(Before), int64(After):
		return Cut{symbolic.DecodeRat(r), Side(side)}
	case int64(Bottom), int64(Top):
		return Cut{Side: Side(side)}
	}
	r.Fail("a cut is malformed")
	return Cut{Side: Before}
}

// EncodeCuts writes finite cuts in rising order.
func EncodeCuts(w *wire.Writer, cuts []Cut) {
	w.Uint(len(cuts))
	for _, c := range cuts {
		c.Encode(w)
	}
}

// DecodeCuts reads what EncodeCuts wrote.
func DecodeCuts(r *wire.Reader) []Cut {
	cuts := make([]Cut, r.Count())
	for i := range cuts {
		if cuts[i] = DecodeCut(r); !cuts[i].Finite() || i > 0 && cuts[i-1].Cmp(cuts[i]) >= 0 {
			r.Fail("cuts are out of order")
			return nil
		}
	}
	return cuts
}

// Encode writes i.
func (i Interval) Encode(w *wire.Writer) { i.Lo.Encode(w); i.Hi.Encode(w) }

// DecodeInterval reads what Interval.Encode wrote.
func DecodeInterval(r *wire.Reader) Interval { return Interval{DecodeCut(r), DecodeCut(r)} }

// Encode writes b.
func (b Box) Encode(w *wire.Writer) {
	w.Uint(len(b))
	for _, i := range b {
		i.Encode(w)
	}
}

// DecodeBox reads what Box.Encode wrote.
func DecodeBox(r *wire.Reader) Box {
	b := make(Box, r.Count())
	for v := range b {
		b[v] = DecodeInterval(r)
	}
	return b
}

// EncodeConstraints writes a list of constraints.
func EncodeConstraints(w *wire.Writer, constraints []Constraint) {
	w.Uint(len(constraints))
	for _, c := range constraints {
		c.Axis.Encode(w)
		c.Encode(w)
	}
}

// DecodeConstraints reads what EncodeConstraints wrote, over variables below vars.
func DecodeConstraints(r *wire.Reader, vars int) (constraints []Constraint) {
	for range r.Count() {
		constraints = append(constraints, Constraint{Decode(r, vars), DecodeInterval(r)})
	}
	return constraints
}
