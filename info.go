package xsdd

// Info describes a compiled model.
type Info struct {
	Reals    int    // real variables
	Booleans int    // Boolean variables
	Defined  int    // variables that an equality defines, and that are not integrated
	Atoms    int    // distinct linear comparisons
	Parts    []Part // the independent parts, which are solved apart
	Integers int    // integer variables
}

// Part describes variables that are independent of the rest of the model.
type Part struct {
	Engine    string
	Reason    string // why the engine was chosen, for a person to read
	Variables int
	Sizes     []Size
}

// Size is one measure of a part, such as "SDD nodes" or "width". Which ones
// there are depends on the engine, and may change between versions.
type Size struct {
	Name  string
	Count int
}

// Info returns the sizes of c and the engines that it uses.
func (c *Compiled) Info() Info {
	in := c.inner.Info()
	info := Info{Reals: in.Reals, Booleans: in.Booleans, Defined: in.Defined, Atoms: in.Atoms, Integers: in.Integers}
	for _, p := range in.Parts {
		part := Part{Engine: p.Engine, Reason: p.Reason, Variables: p.Variables}
		for _, s := range p.Sizes {
			part.Sizes = append(part.Sizes, Size{Name: s.Name, Count: s.Count})
		}
		info.Parts = append(info.Parts, part)
	}
	return info
}
