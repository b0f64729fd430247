package tables

import "github.com/xsdd-go/xsdd/internal/solver"

// What is too dear. The collector may hold as much again as is in use.
const (
	tooWide         = 24
	maxRows         = 1 << (tooWide - 1) // of a message
	maxMessageBytes = 288 << 20          // of the messages that are in use at once
	maxFactorBytes  = 128 << 20          // of the network's own factors
	maxFactorRows   = 1 << 20
	maxDensityRows  = 1 << 14 // the polynomials that one real may have
	maxEntryBits    = 1 << 24
	maxSplits       = 1 << 16 // of weights, each of which counts once for every path to it
	maxObservedRows = 1 << 16 // of the conditions and variables of a term whose distribution is asked for

	// Sums that take more bytes than this run one at a time.
	maxSharedBytes = 16 << 20
)

// Estimates of memory, in bytes.
const (
	bytesPerFactor   = 256
	bytesPerFraction = 24
	bytesPerInteger  = 80
)

// How a problem is cut into factors.
const (
	smallRows     = 1024    // a weight with no more rows is one table, however few its branches
	maxTabulated  = 1 << 14 // the nodes of a weight that is one table, were nothing shared
	maxConditions = 128     // the distinct conditions of such a weight
	maxUnfolded   = 16      // the gates of a condition that may be computed in place
	maxGateRows   = 16      // a gate with more is a chain
	maxShortChain = 16      // a chain with no more arguments counts as a reason for them to be near each other
)

// What is cheap in fractions.
const (
	cheapDensityRows = 1 << 8  // a circuit multiplies more polynomials in one real without listing them
	cheapSteps       = 400_000 // of a whole elimination
	maxPulledRows    = 64      // of a function that simplify turns into a table
	maxSummedCost    = 1 << 28 // of a table that simplify sums over: rows times bits squared
)

var errTooWide = solver.TooDear("the network is so wide that its tables would take more than %d MiB", maxMessageBytes>>20)
