package fitted

import (
	"slices"
	"sync"

	"github.com/xsdd-go/xsdd/internal/algebra/curve"
	"github.com/xsdd-go/xsdd/internal/base/limits"
	"github.com/xsdd-go/xsdd/internal/base/wire"
	"github.com/xsdd-go/xsdd/internal/base/work"
	"github.com/xsdd-go/xsdd/internal/geometry/axis"
	"github.com/xsdd-go/xsdd/internal/value"
	"github.com/xsdd-go/xsdd/symbolic"
)

// encode writes t, with a number for each of its shapes.
func (t *term) encode(w *wire.Writer, number func(*shape) int) {
	t.coef.Encode(w)
	t.exponent.Encode(w)
	axis.EncodeConstraints(w, t.constraints)
	w.Uint(t.deltasAtZero)
	w.Uint(len(t.powers))
	for _, p := range t.powers {
		p.base.Encode(w)
		w.Int(int64(p.n))
	}
	w.Uint(len(t.ridges))
	for _, r := range t.ridges {
		w.Uint(number(r.shape))
		r.form.Encode(w)
	}
	for _, forms := range [][]symbolic.Linear{t.masses, t.combs} {
		w.Uint(len(forms))
		for _, l := range forms {
			l.Encode(w)
		}
	}
	for _, vars := range [][]int{t.hidden, t.divergent} {
		w.Uint(len(vars))
		for _, v := range vars {
			w.Uint(v)
		}
	}
}

// encodeAll is encode for a key, which also tells formulas and tallies apart.
func (t *term) encodeAll(w *wire.Writer, number func(any) int) {
	t.encode(w, func(own *shape) int { return number(own) })
	for _, f := range t.formulas {
		w.Bytes(f.ID[:])
	}
	for _, own := range t.tallies {
		w.Uint(number(own.Sequence))
		own.form.Encode(w)
	}
}

// CanBeKept reports whether an Encoder takes f. Formulas and tallies are made anew, since most of their work is yet to do.
func (f Function) CanBeKept() bool {
	return !slices.ContainsFunc(f, func(t term) bool {
		return len(t.formulas)+len(t.tallies) > 0 || slices.ContainsFunc(t.powers, func(p power) bool { return max(p.n, -p.n) > limits.Degree })
	})
}

// Encoder writes functions that share a table of curves. The zero value is ready to use.
type Encoder struct {
	index map[*shape]int
	table wire.Writer
}

// Encode writes f. Its curves go to the table.
func (e *Encoder) Encode(w *wire.Writer, f Function) {
	w.Uint(len(f))
	for _, t := range f {
		t.encode(w, e.number)
	}
}

func (e *Encoder) number(s *shape) int {
	if _, known := e.index[s]; !known {
		if e.index == nil {
			e.index = map[*shape]int{}
		}
		e.index[s] = len(e.index)
		var w wire.Writer
		s.Encode(&w)
		w.Uint(len(s.points))
		for _, p := range s.points {
			p.at.Encode(&w)
			p.value.Encode(&w)
		}
		e.table.Bytes(w.Buf)
	}
	return e.index[s]
}

// Size returns the number of bytes in the table.
func (e *Encoder) Size() int { return len(e.table.Buf) }

// Table writes the curves of the functions encoded so far.
func (e *Encoder) Table(w *wire.Writer) {
	w.Uint(len(e.index))
	w.Buf = append(w.Buf, e.table.Buf...)
}

// Decoder reads functions. It decodes a curve when it is first needed, and is safe for concurrent use.
type Decoder struct{ shapes []func() (*shape, error) }

// NewDecoder reads what Encoder.Table wrote.
func NewDecoder(r *wire.Reader) *Decoder {
	d := &Decoder{make([]func() (*shape, error), r.Count())}
	for i := range d.shapes {
		data := r.Bytes()
		d.shapes[i] = sync.OnceValues(func() (*shape, error) {
			r := wire.NewReader(data)
			s := &shape{Curve: curve.Decode(r)}
			for range r.Count() {
				s.points = append(s.points, point{symbolic.DecodeRat(r), value.Decode(r)})
			}
			return s, r.End()
		})
	}
	return d
}

// Decode reads what Encoder.Encode wrote, over that many variables. A fault abandons the job.
func (d *Decoder) Decode(r *wire.Reader, vars int) (f Function) {
	const maxDeltas = 1 << 20
	for range r.Count() {
		t := term{coef: value.Decode(r), exponent: symbolic.DecodePoly(r, vars), constraints: axis.DecodeConstraints(r, vars), deltasAtZero: r.Below(maxDeltas)}
		for range r.Count() {
			p := power{symbolic.DecodePoly(r, vars), int(r.Int())}
			if t.powers = append(t.powers, p); max(p.n, -p.n) > limits.Degree || p.n == 0 || p.base.Degree() < 1 {
				r.Fail("a power is out of range")
			}
		}
		for range r.Count() {
			i := r.Below(len(d.shapes))
			work.Abandon(r.Err())
			own, err := d.shapes[i]()
			work.Abandon(err)
			t.ridges = append(t.ridges, ridge{own, symbolic.DecodeLinear(r, vars)})
		}
		for _, forms := range []*[]symbolic.Linear{&t.masses, &t.combs} {
			for range r.Count() {
				if *forms = append(*forms, symbolic.DecodeLinear(r, vars)); len((*forms)[len(*forms)-1].Terms) == 0 {
					r.Fail("a point mass has no variable")
				}
			}
		}
		for _, list := range []*[]int{&t.hidden, &t.divergent} {
			for range r.Count() {
				*list = append(*list, r.Below(vars))
			}
		}
		work.Abandon(r.Err())
		f = append(f, t)
	}
	return f
}
