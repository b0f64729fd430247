package main

import (
	"slices"

	"github.com/xsdd-go/xsdd/internal/format/plot"
	"github.com/xsdd-go/xsdd/internal/report"
)

// density is the distribution of a Real term.
type density struct {
	report.Shape
	report report.Density
}

func (d density) text(a *app) [][]string {
	r, name := d.report, printable(d.report.Name)
	rows := [][]string{{"mean", a.valueText(r.Mean)}, {"variance", a.valueText(r.Variance)}}
	for _, q := range r.Quantiles {
		rows = append(rows, []string{rounded(100*q.P) + "% quantile", a.valueText(q.Value)})
	}
	if len(r.PointMasses) > 0 {
		rows = append(rows, nil, []string{name, "probability"})
	}
	for _, p := range r.PointMasses {
		mass := a.valueText(p.Mass)
		if p.Mass.Exact != "" {
			mass = a.fractionText(p.Mass)
		}
		rows = append(rows, []string{a.fractionText(p.At), mass})
	}
	if len(r.Pieces) > 0 {
		rows = append(rows, nil, []string{name, "density"})
	}
	for _, p := range r.Pieces {
		rows = append(rows, []string{a.fractionText(p.From) + " to " + a.fractionText(p.To), polynomialText(p.Density, name)})
	}
	return rows
}

func (d density) json() any { return d.report }

func (d density) csv() [][]string {
	places := d.Places()
	mass := map[float64]float64{}
	for _, p := range d.Masses() {
		places = append(places, p.X)
		mass[p.X] += p.Y
	}
	slices.Sort(places)
	rows := [][]string{{csvName(d.report.Name), "density", "mass", "cdf"}}
	for _, x := range slices.Compact(places) {
		rows = append(rows, []string{floatText(x), floatText(d.Density(x)), floatText(mass[x]), floatText(d.CDF(x))})
	}
	return rows
}

func (d density) figure(title string) plot.Figure {
	return plot.Curve{Title: title, Name: printable(d.report.Name), Density: d.Outline(), Masses: d.Masses()}
}
