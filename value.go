package xsdd

import (
	"math/big"

	"github.com/xsdd-go/xsdd/internal/value"
)

// Value is a result, which may lie far outside the range of float64. It is of one
// of three kinds, so exactly one of Exact, ErrorBound and StandardError reports true.
type Value struct {
	inner value.Value
}

// String returns v as a decimal, such as "0.125" or "5.07e-564".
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

// ErrorBound returns an absolute error as a decimal, if v was computed in floating
// point. The truth is within it of String, and of Float64 if v is in that range.
func (v Value) ErrorBound() (string, bool) { return v.inner.ErrorBound() }

// StandardError returns the standard error as a decimal, if v was estimated by
// sampling. The truth is within five of them.
func (v Value) StandardError() (string, bool) { return v.inner.StandardError() }
