// Package bernstein holds piecewise polynomials in floating point, each with a
// proven bound on its error at every point. They stand in for exact messages
// whose degrees and fractions grow with the model.
//
// A piece is written in the Bernstein basis of its own interval. There
// products, integrals and subdivisions only add positive multiples of
// coefficients, so a positive function keeps its relative accuracy in every
// tail. Where signs cancel, the bound grows and says so.
package bernstein

import "errors"

// ErrBeyondReach abandons a job on a function that is no short sum of products of curves, or whose digits have cancelled.
var ErrBeyondReach = errors.New("the messages are beyond the reach of floating point")
