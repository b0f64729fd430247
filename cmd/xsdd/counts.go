package main

import (
	"fmt"
	"slices"
	"strconv"

	"github.com/xsdd-go/xsdd/internal/format/plot"
	"github.com/xsdd-go/xsdd/internal/report"
)

// counts is the distribution of a term whose values are whole.
type counts struct{ density }

// text leaves out the far tails of an inexact table, and all of one that is too long to read.
func (c counts) text(a *app) [][]string {
	const tail, maxRows = 1e-6, 500
	all := c.report.PointMasses
	from, to := c.Bulk(tail)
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
	masses := c.Masses()
	for _, p := range masses {
		if below = min(below+p.Y, 1); len(masses) <= report.CurveSteps {
			below = c.CDF(p.X)
		}
		rows = append(rows, []string{strconv.FormatFloat(p.X, 'f', -1, 64), "0", floatText(p.Y), floatText(below)})
	}
	return rows
}

func (c counts) figure(title string) plot.Figure {
	from, to := c.Bulk(report.PlottedTail)
	return plot.Counts{Title: title, Name: printable(c.report.Name), Masses: slices.Clip(c.Masses()[from:to])}
}
