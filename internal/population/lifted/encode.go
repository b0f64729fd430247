package lifted

import (
	"github.com/xsdd-go/xsdd/internal/base/wire"
	"github.com/xsdd-go/xsdd/internal/geometry/axis"
	"github.com/xsdd-go/xsdd/model"
	"github.com/xsdd-go/xsdd/xadd"
)

// Encode writes t, which has no counts.
func (t *Table) Encode(w *wire.Writer) {
	var body wire.Writer
	var functions xadd.Encoder
	body.Uint(len(t.worlds))
	for _, world := range t.worlds {
		functions.Encode(&body, world.shared.only())
		body.Uint(len(world.cells))
		for _, c := range world.cells {
			body.Uint(c.population)
			for _, s := range append([]series{c.weight}, c.pairs...) {
				functions.Encode(&body, s.only())
			}
		}
	}
	t.box.Encode(w)
	functions.Table(w)
	w.Buf = append(w.Buf, body.Buf...)
}

// DecodeTable reads what Encode wrote of a table of m.
func DecodeTable(r *wire.Reader, m *model.Model) *Table {
	t := &Table{box: axis.DecodeBox(r)}
	for _, p := range m.Populations() {
		t.named = append(t.named, len(p.Named))
	}
	functions, space := xadd.NewDecoder(r), xadd.NewSpace(nil, t.box)
	for range r.Count() {
		w := world{shared: plain(functions.Decode(space, r))}
		count := r.Count()
		for range count {
			c := cell{population: r.Below(len(t.named)), weight: plain(functions.Decode(space, r))}
			for range count {
				c.pairs = append(c.pairs, plain(functions.Decode(space, r)))
			}
			if w.cells = append(w.cells, c); len(c.weight) == 0 {
				r.Fail("a cell has no weight")
			}
		}
		t.worlds = append(t.worlds, w)
	}
	return t
}
