package curve

import (
	"encoding/binary"
	"math"

	"github.com/xsdd-go/xsdd/internal/base/wire"
)

// numbers returns the places of all the numbers that c has a fixed count of, given its numbers of pieces and marks.
func (c *Curve) numbers() []*float64 {
	list := []*float64{&c.rel, &c.Mode.Hi, &c.Mode.Lo, &c.Scale, &c.Detail.At.Hi, &c.Detail.At.Lo, &c.Detail.Scale}
	for i := range c.marks {
		m := &c.marks[i]
		list = append(list, &m.At.Hi, &m.At.Lo, &m.Order, &m.Scale)
	}
	for i := range c.pieces {
		p := &c.pieces[i]
		list = append(list, &p.from.Hi, &p.from.Lo, &p.to.Hi, &p.to.Lo, &p.level.Hi, &p.level.Lo, &p.centre.Hi, &p.centre.Lo, &p.half, &p.top, &p.bend, &p.worst)
		for j := range p.poles {
			if pole := &p.poles[j]; pole.power != 0 {
				list = append(list, &pole.at.Hi, &pole.at.Lo, &pole.width, &pole.power, &pole.rest, &pole.doubt)
			}
		}
		for _, series := range [][]float64{p.coefs, p.doubts} {
			for j := range series {
				list = append(list, &series[j])
			}
		}
	}
	return list
}

// Encode writes c.
func (c *Curve) Encode(w *wire.Writer) {
	w.Uint(len(c.marks))
	for _, m := range c.marks {
		w.Bool(m.Peak)
	}
	w.Uint(len(c.pieces))
	for _, p := range c.pieces {
		w.Uint(len(p.coefs) - 1)
		w.Bool(p.doubts != nil)
		w.Bool(p.poles[0].power != 0)
		w.Bool(p.poles[1].power != 0)
	}
	var data []byte
	for _, x := range c.numbers() {
		data = binary.LittleEndian.AppendUint64(data, math.Float64bits(*x))
	}
	w.Bytes(data)
}

// Decode reads what Encode wrote. A fault stays in the reader.
func Decode(r *wire.Reader) *Curve {
	c := &Curve{marks: make([]Mark, r.Count())}
	for i := range c.marks {
		c.marks[i].Peak = r.Bool()
	}
	for range r.Count() {
		p := piece{coefs: make([]float64, 1+r.Below(fine+1))}
		if r.Bool() {
			p.doubts = make([]float64, coarse+1)
		}
		for j := range p.poles {
			if r.Bool() {
				p.poles[j].power = 1
			}
		}
		if c.pieces = append(c.pieces, p); r.Err() != nil {
			return nil
		}
	}
	numbers, data := c.numbers(), r.Bytes()
	if len(c.pieces) == 0 || len(data) != 8*len(numbers) {
		r.Fail("a curve has the wrong size")
		return nil
	}
	for i, x := range numbers {
		if *x = math.Float64frombits(binary.LittleEndian.Uint64(data[8*i:])); math.IsNaN(*x) {
			r.Fail("a curve holds what is no number")
		}
	}
	return c
}
