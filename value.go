package xsdd

import (
	"math/big"

	"github.com/xsdd-go/xsdd/internal/engine"
)

// Value is a computed number. It may lie far outside the range of float64.
type Value struct {
	inner engine.Value
}

// String returns v as a decimal, such as "0.125" or "5.07e-564". It is right to
// a relative 1e-12, unless v has a standard error or the weight has exp; see [Options.Tolerance].
func (v Value) String() string { return v.inner.String() }

// Float64 returns v as a float64, or 0 or ±Inf outside that range.
func (v Value) Float64() float64 { return v.inner.Float64() }

// Exact returns v as a new fraction, if it was computed exactly. See [Options.Exact].
func (v Value) Exact() (*big.Rat, bool) {
	r, ok := v.inner.Exact()
	if !ok {
		return nil, false
	}
	return r.Big(), true
}

// StandardError returns the standard error as a decimal, if v was estimated by sampling.
func (v Value) StandardError() (string, bool) { return v.inner.StandardError() }
