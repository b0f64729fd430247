package engine

import "github.com/xsdd-go/xsdd/model"

// Info describes a compiled model.
type Info struct {
	Reals, Booleans int // the declared variables
	Defined         int // the reals among them that an equality defines
	Atoms           int // the distinct inequalities, bounds of single variables aside
	Parts           []Part
}

// Part describes the share of one engine.
type Part struct {
	Engine, Reason string
	Variables      int
	Sizes          []Size
}

// Size is a named count.
type Size struct {
	Name  string
	Count int
}

// Info describes c.
func (c *Compiled) Info() Info {
	var info Info
	for _, v := range c.model.Vars() {
		if v.Sort == model.Bool {
			info.Booleans++
		} else {
			info.Reals++
		}
	}
	if c.population != nil {
		return c.population.describe(info)
	}
	info.Defined = len(c.model.Vars()) - len(c.whole.Over)
	for _, p := range c.parts {
		info.Parts = append(info.Parts, Part{p.engine, p.reason, len(p.Over), p.sizes()})
		for _, f := range p.Atoms() {
			if v, _ := f.Axis.Var(); !p.Vars.IsBoolean(v) {
				info.Atoms++
			}
		}
	}
	return info
}
