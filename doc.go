// Package xsdd computes weighted model integrals and answers probabilistic
// queries over real, integer and Boolean variables.
//
// A model has real variables x, discrete variables b, a support χ made of
// comparisons and Booleans, and a weight w made of densities and other terms. Then
//
//	WMI(φ)   = Σ_b ∫ [χ ∧ φ] w dx
//	P(q | e) = WMI(q ∧ e) / WMI(e)
//
// Read a model with [Load] or [Parse], or build one with package
// [github.com/xsdd-go/xsdd/model]. [Compile] it once, and put any number of
// questions to the result with [Compiled.Ask]. [Compiled.Save] and [Open] carry
// the compiled model to another process, and [WriteModel] writes a model as text.
//
// [Compiled.Marginal] gives the whole distribution of one term, [Compiled.Grid]
// that of two, and [Compiled.Sample] independent draws.
//
// # Errors
//
// A cancelled computation returns the cause of its context. An error that wraps
// [ErrFault] is a defect of this package. Any other error is about the input or
// a file; where it has a position it reads "file:line:column: what is wrong",
// followed by the line and a caret.
package xsdd
