package engine

import (
	"errors"

	"github.com/xsdd-go/xsdd/internal/base/wire"
	"github.com/xsdd-go/xsdd/internal/base/work"
	"github.com/xsdd-go/xsdd/internal/population/lifted"
)

func (c *Compiled) encodePopulation(k call, w *wire.Writer) {
	p := c.population
	for _, n := range p.sizes {
		w.Int(n)
	}
	if w.Bool(p.tables != nil); p.tables == nil {
		w.String(p.reason)
		p.ground.encode(p.ground.within(k), w)
		return
	}
	for _, key := range ownTables(c.model) {
		table := p.tables[key]
		if table == nil { // a query outside the fragment has none, and is grounded when it is asked
			err := work.Catch(func() { table = c.newTable(k, key) })
			if _, outside := errors.AsType[lifted.NotLiftable](err); !outside {
				work.Abandon(err)
			}
		}
		if w.Bool(table != nil); table != nil {
			table.Encode(w)
		}
	}
}

func (c *Compiled) decodePopulation(r *wire.Reader) {
	p := &population{}
	c.population = p
	for range c.model.Populations() {
		p.sizes = append(p.sizes, r.Int())
	}
	if !r.Bool() {
		p.reason, p.ground = r.String(), &Compiled{fromFile: true}
		if p.ground.decode(r); p.ground.population != nil {
			r.Fail("a grounding has populations")
		}
		return
	}
	p.tables = map[tableKey]*lifted.Table{}
	for _, key := range ownTables(c.model) {
		if r.Bool() {
			p.tables[key] = lifted.DecodeTable(r, c.model)
		}
	}
	if p.tables[tableKey{}] == nil {
		r.Fail("the table of the model is missing")
	}
}
