// Package factorize integrates a circuit by pushing each integral as far
// inside as its variable allows: Algorithm 1 of Kolb et al. 2019.
//
// The results are kept as messages along the vtree, up and down. Further
// factors, such as evidence and queries, are layered on top, and only the
// messages that they change are computed again.
//
// # Use from another module
//
// Another module cannot integrate a model with this package, because it cannot
// get the model's [compile.Circuit]. Factors, formulas and the argument of an
// [Algebra]'s Indicator have internal types too.
//
// What it can use is the analysis of a circuit written as a literal, which needs
// only the children of each node and the variables of each leaf: [New], then
// [Pass.Homes], [Pass.Inside], [Pass.Local] and [Pass.Width]. Nothing checks the
// circuit, and [Pass.Total] panics on a gate whose labels are missing.
//
// To integrate, query or sample a model, use [github.com/xsdd-go/xsdd].
package factorize
