// Package generate makes small random models for tests, as SMT-LIB text.
// Coefficients are small integers, so that hyperplanes often coincide, meet in
// one point or pass through a point mass.
package generate

import (
	"fmt"
	"math/rand/v2"
	"strings"
)

// Bound is such that the integrand of every model is zero unless all its reals
// lie in [-Bound, Bound].
const Bound = 4

// Config limits the models.
type Config struct {
	Reals      int  // the most reals; there is always one
	Bools      int  // the most Booleans
	Atoms      int  // the most random hyperplanes, apart from bounds, guards and kinks
	Degree     int  // the highest degree of the weight
	Signed     bool // whether the weight may be negative
	Equalities bool // whether there may be definitions, point masses and equality queries
}

// Case is a model in parts. Declarations are commands, and the rest are terms.
// It stays valid and inside Bound when any of Asserts, Queries and Expectations
// are dropped, and so it does without its Weight, unless WeightBounds is set.
type Case struct {
	Declarations []string
	Bounds       []string // the assertions that confine the reals
	Asserts      []string
	Weight       string // empty for none
	WeightBounds bool   // whether only the weight confines some real
	Queries      []string
	Expectations []string
}

// Text returns the model as SMT-LIB, with the queries before the expectations.
func (c Case) Text() string {
	var text strings.Builder
	write := func(format string, parts ...string) {
		for _, part := range parts {
			if part != "" {
				fmt.Fprintf(&text, format+"\n", part)
			}
		}
	}
	write("%s", c.Declarations...)
	write("(assert %s)", c.Bounds...)
	write("(assert %s)", c.Asserts...)
	write("(weight %s)", c.Weight)
	write("(query %s)", c.Queries...)
	write("(expect %s)", c.Expectations...)
	return text.String()
}

// Model returns the model of a seed. Equal arguments give equal models.
func Model(seed uint64, c Config) Case {
	g := &generator{Config: c, random: rand.New(rand.NewPCG(seed, 0))}
	var out Case
	declare := func(prefix, sort string, n int) (names []string) {
		for i := range n {
			names = append(names, fmt.Sprint(prefix, i))
			out.Declarations = append(out.Declarations, call("declare-const", names[i], sort))
		}
		return names
	}
	most := max(1, c.Reals)
	all := &scope{reals: declare("x", "Real", max(g.between(1, most), g.between(1, most)))}
	all.bools = declare("b", "Bool", g.between(0, c.Bools))
	if len(all.bools) > 0 && g.oneIn(6) {
		all.bools = all.bools[1:] // a Boolean that nothing mentions
	}

	scopes := g.scopes(all)
	var factors []string
	for i := range g.between(1, max(1, c.Atoms)) {
		if s := scopes[i%len(scopes)]; c.Atoms > 0 {
			s.planes = append(s.planes, g.plane(s.reals))
			all.planes = append(all.planes, s.planes[len(s.planes)-1])
		}
	}
	degree := c.Degree
	for i, s := range scopes {
		var confining []string
		out.Bounds, confining = g.bounds(s, out.Bounds)
		for _, inside := range confining {
			factors, out.WeightBounds = append(factors, call("ite", inside, "1", "0")), true
		}
		for range g.between(0, 2) {
			out.Asserts = append(out.Asserts, g.constraint(s))
		}
		if c.Equalities {
			out.Asserts = append(out.Asserts, g.equalities(s)...)
		}
		share := degree
		if i+1 < len(scopes) {
			share = g.between(0, degree)
		}
		if degree -= share; !g.oneIn(8) {
			factors = append(factors, g.weight(s, share, 3))
		}
	}
	g.random.Shuffle(len(out.Asserts), func(i, j int) { out.Asserts[i], out.Asserts[j] = out.Asserts[j], out.Asserts[i] })
	out.Weight = joined("*", factors)

	out.Queries = []string{g.formula(all, 2), g.plane(all.reals).atom(g)}
	if c.Equalities {
		out.Queries = append(out.Queries, g.equalityQuery(all))
	}
	out.Expectations = []string{g.weight(all, 1, 1)}
	if g.oneIn(2) {
		out.Expectations[0] = call("*", pick(g, all.reals...), g.linear(all.reals))
	}
	return out
}

type generator struct {
	Config
	random  *rand.Rand
	bounded map[string]bool // the reals that have their bounds
	pins    [][2]string     // each real that an equality fixes, with the value
}

// scope is what one part of a model may mention.
type scope struct {
	reals, bools []string
	planes       []plane
}

// scopes lays the variables out as one block, as independent components or as a chain.
func (g *generator) scopes(all *scope) []*scope {
	n := len(all.reals)
	var scopes []*scope
	switch {
	case n > 1 && g.oneIn(5):
		cut := g.between(1, n-1)
		scopes = []*scope{{reals: all.reals[:cut]}, {reals: all.reals[cut:]}}
	case n > 2 && g.oneIn(3):
		for i := range n - 1 {
			scopes = append(scopes, &scope{reals: all.reals[i : i+2]})
		}
	default:
		scopes = []*scope{{reals: all.reals}}
	}
	for _, b := range all.bools {
		s := pick(g, scopes...)
		s.bools = append(s.bools, b)
	}
	return scopes
}

func (g *generator) between(lo, hi int) int { return lo + g.random.IntN(hi-lo+1) }

func (g *generator) oneIn(n int) bool { return g.random.IntN(n) == 0 }

func pick[T any](g *generator, choices ...T) T { return choices[g.random.IntN(len(choices))] }

func call(op string, args ...string) string { return "(" + op + " " + strings.Join(args, " ") + ")" }

// joined applies op to two or more args. It returns a single one as it is, and "" for none.
func joined(op string, args []string) string {
	if len(args) < 2 {
		return strings.Join(args, "")
	}
	return call(op, args...)
}

func number(n int) string {
	if n < 0 {
		return call("-", fmt.Sprint(-n))
	}
	return fmt.Sprint(n)
}
