package soak

import (
	"iter"
	"slices"

	"github.com/xsdd-go/xsdd"
	"github.com/xsdd-go/xsdd/internal/testing/generate"
)

// Shrink returns a model that fails as c does, and from which no one command or
// subterm can be taken without curing it. It tries only models that parse.
func Shrink(c generate.Case, fails func(generate.Case) bool) generate.Case {
	for shrunk := true; shrunk; {
		shrunk = false
		for smaller := range smallerCases(c) {
			if _, err := xsdd.Parse("soak.smt2", smaller.Text()); err == nil && fails(smaller) {
				c, shrunk = smaller, true
				break
			}
		}
	}
	return c
}

// smallerCases yields c without one command, and then with one smaller term.
func smallerCases(c generate.Case) iter.Seq[generate.Case] {
	return func(yield func(generate.Case) bool) {
		weights := []string{c.Weight}
		lists := []*[]string{&c.Queries, &c.Expectations, &c.Asserts, &weights, &c.Bounds, &c.Declarations}
		with := func(list *[]string, i int, replacement ...string) bool {
			original := *list
			defer func() { *list = original }()
			*list = slices.Concat(original[:i], replacement, original[i+1:])
			smaller := c
			if smaller.Weight = ""; len(weights) > 0 {
				smaller.Weight = weights[0]
			}
			return yield(smaller)
		}
		for _, list := range lists {
			for i, text := range *list {
				if text != "" && !with(list, i) {
					return
				}
			}
		}
		for _, list := range lists {
			for i, text := range *list {
				for _, smaller := range smallerTerms(text) {
					if !with(list, i, smaller) {
						return
					}
				}
			}
		}
	}
}

// smallerTerms returns the texts that put one argument in the place of an
// application, or leave one out. Not all of them have the right sort.
func smallerTerms(text string) (terms []string) {
	for open := range len(text) {
		if text[open] != '(' {
			continue
		}
		elements, end := elementsAt(text, open)
		for _, e := range elements[1:] {
			terms = append(terms, text[:open]+text[e.from:e.to]+text[end:], text[:e.from-1]+text[e.to:])
		}
	}
	return terms
}

type span struct{ from, to int }

// elementsAt returns the elements of the list that opens at text[open], which
// single spaces part, and the place after it.
func elementsAt(text string, open int) (elements []span, end int) {
	depth, from := 0, open+1
	for i := from; ; i++ {
		switch c := text[i]; {
		case depth == 0 && c == ')':
			return append(elements, span{from, i}), i + 1
		case depth == 0 && c == ' ':
			elements, from = append(elements, span{from, i}), i+1
		case c == '(':
			depth++
		case c == ')':
			depth--
		}
	}
}
