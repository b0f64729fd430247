// Package distribution is the table of the named distributions. The readers,
// the model, the lowering, the draws and the test of the manual all take them from here.
package distribution

import (
	"fmt"
	"slices"

	"github.com/xsdd-go/xsdd/symbolic"
)

// Kind says what values a distribution has.
type Kind uint8

// The kinds. A Boolean stands in a formula as 0 or 1.
const (
	Real Kind = iota
	Integer
	Boolean
)

// Family is one entry of the table.
type Family struct {
	Name    string
	Kind    Kind
	Params  []Param
	Repeats bool // its one parameter stands any number of times

	law func(x *Expr, p []*Expr) Law
	// Quantile returns the least value that has a probability at or below it. The rest is given too, for the sake of the upper tail.
	Quantile func(below, above float64, p []float64) float64
	// Quantiles, unless it is nil, is quicker for many tails. Each is the probability below, or if negative minus that above.
	Quantiles func(to, tails, p []float64)
	// Tails inverts Quantile, if both have closed forms, for an x inside the support of the standard variable. Otherwise it is nil.
	Tails func(x float64, p []float64) (below, above float64)
	// Searches is whether Quantile is a search over the reals, and so worth a table.
	Searches bool
}

// Param is a parameter.
type Param struct {
	Name   string
	Domain Domain
}

// Domain is a set of constraints on a parameter.
type Domain uint8

// The constraints.
const (
	Positive Domain = 1 << iota
	NotNegative
	AtMostOne
	Whole

	probability = NotNegative | AtMostOne
)

// Law is a density or a mass function: Body, times a power of the distance from each end of the support.
// All are products of powers and exponentials, which are evaluated by their logarithms.
type Law struct {
	Low, High *End // nil if there is none
	Body      *Expr

	// Offset is zero about at the mode, and changes by Scale across the bulk. Both are nil if the density is made of closed forms.
	Offset, Scale *Expr
	Rules         []Rule

	// Standard is nil if the family has no location and no scale.
	Standard *Standard
}

// Standard gives a variable as Location + Unit·z, where z has the same family with other parameters.
type Standard struct {
	Location, Unit *Expr
	Params         []*Expr
}

func standard(location, unit *Expr, params ...*Expr) *Standard {
	return &Standard{location, unit, params}
}

// End is one end of a support, which holds it.
type End struct {
	At       *Expr
	Exponent *Expr // nil for 0
}

// Rule is a demand on the parameters: that Slack is positive, or unless it is Strict zero.
type Rule struct {
	Slack  *Expr
	Strict bool
	Text   string
	Shown  *Expr // the value that a message gives
}

// Lookup returns the number of a family, or -1.
func Lookup(name string) int {
	return slices.IndexFunc(Families, func(f Family) bool { return f.Name == name })
}

// Takes reports whether f has that many parameters.
func (f *Family) Takes(params int) bool { return params == len(f.Params) || f.Repeats && params > 0 }

// Param returns parameter i, from 0.
func (f *Family) Param(i int) Param {
	if f.Repeats {
		return Param{fmt.Sprint(f.Params[0].Name, i), f.Params[0].Domain}
	}
	return f.Params[i]
}

// Admits reports whether parameter i may have a value, whatever the others are.
func (f *Family) Admits(i int, x float64) bool {
	domain := f.Params[min(i, len(f.Params)-1)].Domain
	return x-x == 0 && (domain&Positive == 0 || x > 0) && (domain&NotNegative == 0 || x >= 0) && (domain&AtMostOne == 0 || x <= 1)
}

// Subject returns the words for parameter i in a message.
func (f *Family) Subject(i int) string { return "the " + f.Param(i).Name + " of " + f.Name }

// Law returns that of f with so many parameters.
func (f *Family) Law(params int) Law {
	args := make([]*Expr, 1+params)
	for i := range args {
		args[i] = &Expr{Op: Argument, Index: i}
	}
	law := f.law(args[0], args[1:])
	var rules []Rule
	for i, p := range args[1:] {
		domain := f.Param(i).Domain
		if domain&Positive != 0 {
			rules = append(rules, Rule{p, true, f.Subject(i) + " must be positive", p})
		}
		if domain&NotNegative != 0 {
			rules = append(rules, Rule{p, false, f.Subject(i) + " must not be negative", p})
		}
		if domain&AtMostOne != 0 {
			rules = append(rules, Rule{of(Complement, p), false, f.Subject(i) + " must be at most 1", p})
		}
	}
	law.Rules = append(rules, law.Rules...)
	return law
}

// Check returns an error if the parameters that are constants break a rule.
func (f *Family) Check(params int, constant func(i int) (symbolic.Rat, bool)) error {
	argument := func(index int) (symbolic.Rat, bool) { return constant(index - 1) }
	for _, rule := range f.Law(params).Rules {
		if slack, known := rule.Slack.Constant(argument); known && (slack.Sign() < 0 || rule.Strict && slack.IsZero()) {
			shown, _ := rule.Shown.Constant(argument)
			return rule.Broken(shown)
		}
	}
	for i := range params {
		if x, known := constant(i); known && f.Param(i).Domain&Whole != 0 && !x.Den().IsOne() {
			return Rule{Text: f.Subject(i) + " must be a whole number"}.Broken(x)
		}
	}
	return nil
}

// Broken returns the error of a constant that breaks r.
func (r Rule) Broken(shown symbolic.Rat) error {
	if digits, exact := shown.Big().FloatPrec(); exact && digits <= 20 && shown.BitLen() < 100 {
		return fmt.Errorf("%s, but is %s", r.Text, shown.Big().FloatString(digits))
	} else if shown.BitLen() > 32 {
		return fmt.Errorf("%s, but is %.6g", r.Text, shown.Float64())
	}
	return fmt.Errorf("%s, but is %v", r.Text, shown)
}

// Names yields those of the families.
func Names(yield func(string) bool) {
	for i := 0; i < len(Families) && yield(Families[i].Name); {
		i++
	}
}
