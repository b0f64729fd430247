package bernstein

import (
	"encoding/binary"
	"math"

	"github.com/xsdd-go/xsdd/internal/base/wire"
	"github.com/xsdd-go/xsdd/internal/base/work"
	"github.com/xsdd-go/xsdd/internal/geometry/axis"
	"github.com/xsdd-go/xsdd/internal/value/twofold"
	"github.com/xsdd-go/xsdd/symbolic"
)

// The limits of what a file may hold.
const (
	maxDegree   = 1 << 24
	maxExponent = 1 << 40
)

func (a ball) encode(w *wire.Writer) {
	var floats []byte
	if !a.isZero() {
		floats, _ = binary.Append(make([]byte, 0, 24), binary.LittleEndian, []float64{a.mid.Hi, a.mid.Lo, a.rad})
	}
	if w.Bytes(floats); len(floats) > 0 {
		w.Int(a.exp)
	}
}

func decodeBall(r *wire.Reader) ball {
	data := r.Bytes()
	if len(data) == 0 {
		return zero
	}
	var floats [3]float64
	_, err := binary.Decode(data, binary.LittleEndian, floats[:])
	a := ball{twofold.Number{Hi: floats[0], Lo: floats[1]}, floats[2], r.Int()}
	size := math.Abs(a.mid.Hi) + a.rad
	if isNormal := a.rad >= 0 && size >= 0.5 && size < 4 && math.Abs(a.mid.Lo) < 0x1p-50; err != nil || !isNormal || a.exp < -maxExponent || a.exp > maxExponent {
		r.Fail("a rounded number is out of range")
		return zero
	}
	return a
}

func (c *curve) encode(w *wire.Writer) {
	if c == nil {
		axis.EncodeCuts(w, nil)
		return
	}
	axis.EncodeCuts(w, c.cuts)
	for _, p := range c.pieces {
		w.Uint(p.below)
		w.Uint(p.above)
		w.Uint(len(p.c))
		for _, a := range p.c {
			a.encode(w)
		}
	}
}

func decodeCurve(r *wire.Reader) *curve {
	cuts := axis.DecodeCuts(r)
	pieces := make([]poly, max(0, len(cuts)-1))
	for i := range pieces {
		below, above := r.Below(maxDegree), r.Below(maxDegree)
		c := make([]ball, r.Count())
		for k := range c {
			c[k] = decodeBall(r)
		}
		pieces[i] = newPoly(c, below, above)
	}
	if r.Err() != nil {
		return nil
	}
	return joined(cuts, pieces)
}

// Encode writes f.
func (f Function) Encode(w *wire.Writer) {
	w.Uint(len(f.terms))
	for _, t := range f.terms {
		t.scale.encode(w)
		w.Uint(len(t.curves))
		for _, c := range t.curves {
			w.Uint(c.v)
			c.encode(w)
		}
		axis.EncodeConstraints(w, t.bands)
		w.Uint(len(t.masses))
		for _, m := range t.masses {
			m.Encode(w)
		}
	}
}

// Decode reads what Function.Encode wrote, and abandons the job if that is damaged.
func (s Space) Decode(r *wire.Reader) (f Function) {
	for range r.Count() {
		t := term{scale: decodeBall(r)}
		for range r.Count() {
			v := r.Below(len(s.Box))
			t = s.withCurve(t, v, decodeCurve(r))
		}
		for _, band := range axis.DecodeConstraints(r, len(s.Box)) {
			if r.Err() == nil {
				t = s.withConstraint(t, band)
			}
		}
		for range r.Count() {
			if l := symbolic.DecodeLinear(r, len(s.Box)); r.Err() == nil {
				t = t.withMass(l)
			}
		}
		f.terms = append(f.terms, single(t).terms...)
	}
	work.Abandon(r.Err())
	return f
}

// Encode writes m.
func (m Measure) Encode(w *wire.Writer) { m.encode(w) }

// DecodeMeasure reads what Measure.Encode wrote. A fault stays in the reader.
func DecodeMeasure(r *wire.Reader) Measure { return newMeasure(nil, decodeCurve(r)) }
