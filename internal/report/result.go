package report

import (
	"github.com/xsdd-go/xsdd"
	"github.com/xsdd-go/xsdd/internal/query"
)

// Result is the integral of a model, and the answers to some queries.
type Result struct {
	Engine    string   `json:"engine"`
	WMI       Value    `json:"wmi"`
	Queries   []Answer `json:"queries"`
	Integrals int      `json:"integrals"`
}

// Answer is a probability or an expectation.
type Answer struct {
	Name string `json:"name"`
	Value
}

// NewResult returns the report of a call of Ask.
func NewResult(r xsdd.Result) Result {
	out := Result{Engine: r.Engine, WMI: NewValue(r.WMI), Queries: make([]Answer, len(r.Answers)), Integrals: r.Integrals}
	for i, a := range r.Answers {
		out.Queries[i] = Answer{a.Name, NewValue(a.Value)}
	}
	return out
}

// NewMerged returns the report of a sum over the parts of a split model, given the names of its queries.
func NewMerged(r query.Result, names []string) Result {
	out := Result{Engine: r.Engine(), WMI: NewValue(inner{r.WMI}), Queries: make([]Answer, len(r.Answers)), Integrals: r.Integrals}
	for i, v := range r.Answers {
		out.Queries[i] = Answer{names[i], NewValue(inner{v})}
	}
	return out
}

// Split is a model that has been cut into parts.
type Split struct {
	ID     string `json:"id"`
	Parts  int    `json:"parts"`
	Submit string `json:"submit"`
}
