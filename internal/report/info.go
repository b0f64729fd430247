package report

import "github.com/xsdd-go/xsdd"

// Info is the sizes of a compiled model.
type Info struct {
	Reals    int    `json:"reals"`
	Booleans int    `json:"booleans"`
	Integers int    `json:"integers"`
	Defined  int    `json:"defined"`
	Atoms    int    `json:"atoms"`
	Parts    []Part `json:"parts"`
}

// Part is the share of one engine.
type Part struct {
	Engine    string         `json:"engine"`
	Reason    string         `json:"reason,omitempty"`
	Variables int            `json:"variables"`
	Sizes     map[string]int `json:"sizes"`
}

// NewInfo returns the report of info.
func NewInfo(info xsdd.Info) Info {
	out := Info{info.Reals, info.Booleans, info.Integers, info.Defined, info.Atoms, make([]Part, len(info.Parts))}
	for i, p := range info.Parts {
		out.Parts[i] = Part{p.Engine, p.Reason, p.Variables, map[string]int{}}
		for _, s := range p.Sizes {
			out.Parts[i].Sizes[s.Name] = s.Count
		}
	}
	return out
}
