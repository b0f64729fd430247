// Package xadd computes exactly with piecewise polynomials whose pieces have
// linear bounds: sums, products, substitution and integration.
//
// The general form is an extended algebraic decision diagram, pruned by an
// exact simplex and integrated by bound resolution. Factors in one variable
// stay beside the diagram, as sorted breakpoints with dense polynomials, and
// so do point masses. Results are right at every point of the box, on the
// boundaries of pieces too; outside the box they mean nothing.
//
// # Use from another module
//
// Jobs, boxes, intervals, constraints and encoded streams have internal types.
// Another module can call NewSpace(nil, nil), in which every variable is
// unbounded and work runs on one core and cannot be cancelled. In that space it
// can:
//
//   - build polynomials and point masses with [Space.Poly] and [Space.Delta], and
//     combine them with [Space.Sum], [Space.Mul] and [Space.Substitute];
//   - evaluate a function with [Space.Fix] and then [Function.Number];
//   - call [Space.Integrate] on variables that a point mass fixes in every term;
//   - list, invert and draw from a sum of point masses in one variable, with
//     [Space.Measure] and [Space.Prepare].
//
// Any other integral or measure needs bounds. Without them the result means
// nothing, and no error says so. Nor does one if Number is called on a function
// that still has variables.
//
// [Space.Indicator], the encoders and the decoders panic on zero arguments.
// Preparing or drawing from a function that is zero or negative can panic with a
// private value, which is not an error and which only the library's own jobs
// turn into [ErrNegative].
//
// For bounds, pieces and everything else, use [github.com/xsdd-go/xsdd]. Its
// Sample method returns ErrNegative as an ordinary error.
package xadd
