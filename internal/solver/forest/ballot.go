package forest

import (
	"github.com/xsdd-go/xsdd/internal/base/work"
	"github.com/xsdd-go/xsdd/internal/geometry/axis"
	"github.com/xsdd-go/xsdd/symbolic"
)

// node is one of a tree in scores. Its children are at indexes of a list, in which equal leaves are one.
type node struct {
	input, cut  int32 // the input is negative in a leaf
	low, high   int32
	inputs      uint64 // a bit for each that it splits on, modulo 64
	least, most score
}

func joined(nodes []node, input, cut, low, high int32) node {
	a, b := &nodes[low], &nodes[high]
	return node{input, cut, low, high, a.inputs | b.inputs | 1<<(input&63), least(a.least, b.least), greatest(a.most, b.most)}
}

// ballot is a test in scores. If they had to be rounded, a band about each cut is left to fractions.
type ballot struct {
	*goal
	roots   []int32
	mayMeet bool // only numbers follow it, so that groups of its trees may be taken apart
	// A total under below[k] is below the k-th cut, and one from above[k] on is above it.
	below, above []score
}

// ballotOf measures each tree from its least leaf, in the greatest unit that makes all whole. It adds the trees to a list of nodes.
func ballotOf(job *work.Job, g *goal, nodes *[]node) *ballot {
	base, floors := g.sum.constant, make([]symbolic.Rat, len(g.sum.terms))
	var width, unit symbolic.Rat
	for i, t := range g.sum.terms {
		job.Step(t.splits)
		reach := t.reach()
		floors[i], base, width = reach.Lo.At, base.Add(reach.Lo.At), width.Add(reach.Length())
	}
	finest, slack := width.Quo(symbolic.Int(2).Pow(scoreBits)), score{}
	for i, t := range g.sum.terms {
		t.eachLeaf(func(x symbolic.Rat) {
			if slack.lo > 0 {
				return
			} else if unit = unit.GCD(x.Sub(floors[i])); !unit.IsZero() && unit.Cmp(finest) < 0 {
				unit, slack = finest, score{lo: uint64(len(floors))}
			}
		})
	}
	if unit.IsZero() {
		unit = symbolic.Int(1)
	}
	b, leaves := &ballot{goal: g}, map[string]int32{}
	var place func(t *tree, floor symbolic.Rat) int32
	place = func(t *tree, floor symbolic.Rat) int32 {
		var n node
		if t.isLeaf() {
			units := t.value.Sub(floor).Quo(unit)
			key := units.String()
			if at, known := leaves[key]; known {
				return at
			}
			leaves[key], n = int32(len(*nodes)), node{input: -1, least: scoreOf(units)}
			n.most = n.least
		} else {
			low, high := place(t.low, floor), place(t.high, floor)
			n = joined(*nodes, t.input, t.cut, low, high)
		}
		job.Step(1)
		*nodes = append(*nodes, n)
		return int32(len(*nodes) - 1)
	}
	for i, t := range g.sum.terms {
		b.roots = append(b.roots, place(t.tree, floors[i]))
	}
	for _, cut := range g.cuts {
		units := cut.At.Sub(base).Quo(unit)
		below, above := scoreOf(units).sub(slack), scoreOf(units).add(score{lo: 1})
		if slack.lo == 0 && cut.Side == axis.Before && units.Den().IsOne() {
			above = below
		} else if slack.lo == 0 {
			below = above
		}
		b.below, b.above = append(b.below, below), append(b.above, above)
	}
	return b
}

// piece returns the one between the cuts in which all the totals from least to most lie, if there is one.
func (b *ballot) piece(least, most score) (int, bool) {
	i := 0
	for i < len(b.above) && !least.less(b.above[i]) {
		i++
	}
	return i, i == len(b.below) || most.less(b.below[i])
}

// exactPiece returns the one of a box on which each tree is constant.
func (b *ballot) exactPiece(box []span) int {
	i, total := 0, b.sum.at(box)
	for !axis.Piece(b.cuts, i).Has(total) {
		i++
	}
	return i
}
