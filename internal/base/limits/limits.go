// Package limits sets the sizes past which input is refused. Each bounds
// something that a few bytes of input could otherwise make arbitrarily costly.
package limits

const (
	// FileBytes bounds one input file. It also keeps offsets within 32 bits.
	FileBytes = 256 << 20

	// Nesting bounds the open parentheses in a term. pySMT nests one let per
	// subterm, so a million levels occur; the rest is room for what they hold.
	Nesting = 2_100_000

	// JSONNesting bounds the nesting of JSON values, of which a density needs four levels.
	JSONNesting = 1000

	// Distinct bounds the arguments of distinct, which makes a term for each pair.
	Distinct = 1000

	// Variables bounds those that a header declares by giving their number.
	Variables = 1_000_000

	// HullSteps bounds the search for the facets of a file's points, whose number
	// can be exponential in the dimension. It allows some seconds.
	HullSteps = 5_000_000

	// Degree bounds the total degree of a term, since integration needs at least
	// one coefficient per degree.
	Degree = 10_000

	// ProductDegree is the degree that a product of many small factors may reach.
	// Those are mostly in different variables, and are never multiplied out.
	ProductDegree = 1_000_000

	// Digits bounds both the digits and the decimal exponent of a written
	// number, which is read exactly.
	Digits = 100_000

	// ConstantBits bounds the numerator and denominator of a computed constant,
	// which repeated squaring doubles at each step. Every written number fits.
	ConstantBits = 1 << 20

	// Expansion bounds the subterms made by applying functions. Sharing cannot
	// help a chain in which each function composes the last with itself.
	Expansion = 1 << 22
)
