package main

import (
	"fmt"
	"math"
	"slices"
	"strconv"

	"github.com/xsdd-go/xsdd/internal/format/plot"
)

// counts is the distribution of a term whose values are whole.
type counts struct{ density }

// isWhole reports whether whole numbers have all the probability.
func (d density) isWhole() bool {
	const negligible = 1e-9
	rest := 1.0
	for _, p := range d.PointMasses() {
		if rest -= nearest(p.Mass); !p.At.IsInt() {
			return false
		}
	}
	return len(d.Pieces()) == 0 && math.Abs(rest) < negligible
}

// bulk returns where the masses start and end that are left without the tails, if there are many.
func (c counts) bulk(tail float64) (from, to int) {
	const few = 40
	masses := c.masses()
	if to = len(masses); to <= few {
		return 0, to
	}
	for sum := 0.0; sum+math.Abs(masses[from].Y) < tail; from++ {
		sum += math.Abs(masses[from].Y)
	}
	for sum := 0.0; sum+math.Abs(masses[to-1].Y) < tail; to-- {
		sum += math.Abs(masses[to-1].Y)
	}
	return from, to
}

// text leaves out the far tails of an inexact table, and all of one that is too long to read.
func (c counts) text(a *app) [][]string {
	const tail, maxRows = 1e-6, 500
	all := c.report.PointMasses
	from, to := c.bulk(tail)
	if !c.Approximate() || to-from == len(all) {
		return c.density.text(a)
	}
	note := fmt.Sprintf("Less than %g lies on each side of these; --csv lists more.", tail)
	if c.report.PointMasses = all[from:to]; to-from > maxRows {
		c.report.PointMasses, note = nil, fmt.Sprintf("--csv lists the probabilities of %d values.", len(all))
	}
	return append(c.density.text(a), nil, []string{note})
}

func (c counts) csv() [][]string {
	rows, below := [][]string{{csvName(c.report.Name), "density", "mass", "cdf"}}, 0.0
	masses := c.masses()
	for _, p := range masses {
		if below = min(below+p.Y, 1); len(masses) <= curveSteps {
			below = c.CDF(p.X)
		}
		rows = append(rows, []string{strconv.FormatFloat(p.X, 'f', -1, 64), "0", floatText(p.Y), floatText(below)})
	}
	return rows
}

func (c counts) figure(title string) plot.Figure {
	const tail = 1e-4
	from, to := c.bulk(tail)
	return plot.Counts{Title: title, Name: printable(c.report.Name), Masses: slices.Clip(c.masses()[from:to])}
}
