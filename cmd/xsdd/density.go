package main

import (
	"math"
	"math/big"
	"slices"

	"github.com/xsdd-go/xsdd"
	"github.com/xsdd-go/xsdd/internal/format/plot"
	"github.com/xsdd-go/xsdd/internal/report"
)

// curveSteps is about how many steps a table or a curve takes across the range.
const curveSteps = 200

// density is the distribution of a Real term.
type density struct {
	*xsdd.Marginal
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
	lo, hi := d.Range()
	places := d.approximateSteps(lo, hi, curveSteps)
	for _, p := range d.Pieces() {
		places = append(places, d.steps(p)...)
	}
	mass := map[float64]float64{}
	for _, p := range d.masses() {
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
	outline := d.approximateOutline()
	var reached *big.Rat
	for _, p := range d.Pieces() {
		steps := d.steps(p)
		from, to := steps[0], steps[len(steps)-1]
		if reached != nil && reached.Cmp(p.From) == 0 {
			outline = outline[:len(outline)-1] // no return to the axis between neighbours
		} else {
			outline = append(outline, plot.Point{X: from})
		}
		for _, x := range steps {
			outline = append(outline, plot.Point{X: x, Y: d.Density(min(x, math.Nextafter(to, from)))})
		}
		outline, reached = append(outline, plot.Point{X: to}), p.To
	}
	return plot.Curve{Title: title, Name: printable(d.report.Name), Density: outline, Masses: d.masses()}
}

// steps returns evenly spaced values from one end of p to the other. However
// narrow p is, there are enough to show a polynomial of its degree.
func (d density) steps(p xsdd.Piece) []float64 {
	lo, hi := d.Range()
	from, to := nearest(p.From), nearest(p.To)
	n := min(4*len(p.Density), curveSteps)
	if share := math.Round(curveSteps * (to - from) / (hi - lo)); share > float64(n) && share <= curveSteps {
		n = int(share)
	}
	steps := []float64{from}
	length := new(big.Rat).Sub(p.To, p.From)
	for k := 1; k < n; k++ {
		x := big.NewRat(int64(k), int64(n))
		steps = append(steps, nearest(x.Add(x.Mul(x, length), p.From)))
	}
	return append(steps, to)
}

func (d density) masses() (points []plot.Point) {
	for _, p := range d.PointMasses() {
		points = append(points, plot.Point{X: nearest(p.At), Y: nearest(p.Mass)})
	}
	return points
}
