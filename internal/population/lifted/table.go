package lifted

import (
	"bytes"
	"slices"

	"github.com/xsdd-go/xsdd/internal/base/wire"
	"github.com/xsdd-go/xsdd/internal/geometry/axis"
	"github.com/xsdd-go/xsdd/model"
	"github.com/xsdd-go/xsdd/xadd"
)

// Table is all that an integral needs, whatever the sizes of the populations.
type Table struct {
	named  []int    // by population
	box    axis.Box // of the shared reals that the functions depend on
	worlds []world

	isNear bool // its numbers stand for masses with errors, so a sum that cancels past their own bits is no use
}

// world is one setting of the conditions on shared variables that individuals see.
type world struct {
	shared series // the integral over the shared variables and the named individuals
	cells  []cell
}

// cell is one setting of the conditions on an individual that pairs see.
type cell struct {
	population int
	weight     series
	pairs      []series // with an individual of each cell
}

// constants gives truth values to the conditions of the smaller groups.
type constants = map[*model.Term]*model.Term

// weigher returns the integral of a group's template in each setting of its own conditions.
type weigher func(g group, outer ...constants) []series

// table assembles that of the templates.
func (t *templates) table(weigh weigher, box axis.Box) *Table {
	table := &Table{named: t.named, box: box}
	for i, shared := range weigh(0) {
		if len(shared) > 0 {
			table.worlds = append(table.worlds, world{shared, merged(xadd.NewSpace(t.job, box), t.cells(weigh, setting(t.conditions[0], i)))})
		}
	}
	return table
}

// cells returns those of a world that have weight.
func (t *templates) cells(weigh weigher, shared constants) []cell {
	var cells []cell
	var asFirst, asSecond []constants
	for p := range t.named {
		g := group(1) << (2 * p)
		var mirrored []*model.Term
		for _, c := range t.conditions[g] {
			mirrored = append(mirrored, t.mirrored(c, g))
		}
		for n, weight := range weigh(g, shared) {
			if len(weight) > 0 {
				cells = append(cells, cell{population: p, weight: weight})
				asFirst, asSecond = append(asFirst, setting(t.conditions[g], n)), append(asSecond, setting(mirrored, n))
			}
		}
	}
	for i := range cells {
		for j := range cells {
			switch p, q := cells[i].population, cells[j].population; {
			case j < i:
				cells[i].pairs = append(cells[i].pairs, cells[j].pairs[i])
			case p == q:
				cells[i].pairs = append(cells[i].pairs, weigh(pair(p, q), shared, asFirst[i], asSecond[j])[0])
			default:
				cells[i].pairs = append(cells[i].pairs, weigh(pair(p, q), shared, asFirst[i], asFirst[j])[0])
			}
		}
	}
	return cells
}

func fingerprint(row []series) []byte {
	var w wire.Writer
	for _, s := range row {
		w.Uint(len(s))
		for _, own := range s {
			for _, k := range own.tally {
				w.Int(k)
			}
			var e xadd.Encoder
			e.Encode(&w, own.value)
			e.Table(&w)
		}
	}
	return w.Buf
}

// merged returns the cells, with one for all those that no other can tell apart.
func merged(space xadd.Space, cells []cell) []cell {
	remove := func(i int) {
		cells = slices.Delete(cells, i, i+1)
		for k := range cells {
			cells[k].pairs = slices.Delete(cells[k].pairs, i, i+1)
		}
	}
	for i := 0; i < len(cells); i++ {
		row := fingerprint(cells[i].pairs)
		j := slices.IndexFunc(cells[:i], func(c cell) bool {
			return c.population == cells[i].population && bytes.Equal(fingerprint(c.pairs), row)
		})
		if j < 0 {
			continue
		}
		cells[j].weight = cells[j].weight.plus(space, cells[i].weight)
		if remove(i); len(cells[j].weight) == 0 {
			remove(j)
		}
		i = 0 // with a cell gone, others may have become alike
	}
	return cells
}

// Size returns the numbers of worlds and of cells in all.
func (t *Table) Size() (worlds, cells int) {
	for _, w := range t.worlds {
		cells += len(w.cells)
	}
	return len(t.worlds), cells
}
