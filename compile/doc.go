// Package compile turns a problem into an XSDD: an SDD whose leaves stand for
// linear atoms and for the labels that carry the weight (Kolb et al. 2019).
//
// The box of the problem must be bounded. The weight is never multiplied out.
//
// # Use from another module
//
// Another module cannot compile a model with this package. [Compile] and
// [Decode] take internal types and panic on their zero values, and no other
// package hands out a [Circuit].
//
// A Circuit written as a literal has a shape, which [Circuit.Size] and
// [Node.IsLeaf] report. Its atoms and labels have internal types, and methods
// that need them, such as [Circuit.Dot], panic where they are missing.
//
// To compile, save or draw a model, use [github.com/xsdd-go/xsdd].
package compile
