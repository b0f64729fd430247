// Package report is the JSON in which results leave the program. Numbers that may
// lie outside the range of float64 are strings. A key, once released, keeps its meaning.
package report

import (
	"encoding/json"
	"io"
	"math/big"

	"github.com/xsdd-go/xsdd/internal/value"
	"github.com/xsdd-go/xsdd/symbolic"
)

// Write writes a report as indented JSON.
func Write(w io.Writer, report any) error {
	encoder := json.NewEncoder(w)
	encoder.SetEscapeHTML(false)
	encoder.SetIndent("", "  ")
	return encoder.Encode(report)
}

// Value is a decimal, with exactly one of the fields that say how good it is.
type Value struct {
	Value         string `json:"value"`
	Exact         string `json:"exact,omitempty"`
	Error         string `json:"error,omitempty"`
	StandardError string `json:"standard_error,omitempty"`
}

// Number is a result, such as an xsdd.Value.
type Number interface {
	String() string
	Exact() (*big.Rat, bool)
	ErrorBound() (string, bool)
	StandardError() (string, bool)
}

// NewValue returns the report of a number.
func NewValue(n Number) Value {
	v := Value{Value: n.String()}
	if exact, ok := n.Exact(); ok {
		v.Exact = exact.RatString()
	} else if bound, ok := n.ErrorBound(); ok {
		v.Error = bound
	} else if spread, ok := n.StandardError(); ok {
		v.StandardError = spread
	}
	return v
}

// NewFraction returns the report of an exact number.
func NewFraction(r *big.Rat) Value {
	return NewValue(inner{value.Of(symbolic.FromBig(r.Num(), r.Denom()))})
}

// inner is a value that has not come through the library, as a Number.
type inner struct{ value.Value }

func (v inner) Exact() (*big.Rat, bool) {
	r, ok := v.Value.Exact()
	return r.Big(), ok
}
