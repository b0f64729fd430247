package main

import (
	"math"
	"math/big"
	"slices"

	"github.com/xsdd-go/xsdd"
	"github.com/xsdd-go/xsdd/internal/format/plot"
)

// curveSteps is about how many steps a table or a curve takes across the range.
const curveSteps = 200

// density is the distribution of a Real term.
type density struct {
	name string
	*xsdd.Marginal
}

type densityJSON struct {
	Name        string          `json:"name"`
	Approximate bool            `json:"approximate,omitempty"`
	Mean        valueJSON       `json:"mean"`
	Variance    valueJSON       `json:"variance"`
	Quantiles   []quantileJSON  `json:"quantiles"`
	Pieces      []pieceJSON     `json:"pieces"`
	PointMasses []pointMassJSON `json:"point_masses"`
}

type quantileJSON struct {
	P     float64 `json:"p"`
	Value string  `json:"value"`
}

type pieceJSON struct {
	From    valueJSON   `json:"from"`
	To      valueJSON   `json:"to"`
	Density []valueJSON `json:"density"`
}

type pointMassJSON struct {
	At   valueJSON `json:"at"`
	Mass valueJSON `json:"mass"`
}

func quantileLevels() []float64 { return []float64{0.05, 0.25, 0.5, 0.75, 0.95} }

func (d density) text(a *app) [][]string {
	name := printable(d.name)
	rows := [][]string{{"mean", a.valueText(d.Mean())}, {"variance", a.valueText(d.Variance())}}
	for _, p := range quantileLevels() {
		rows = append(rows, []string{rounded(100*p) + "% quantile", rounded(d.Quantile(p))})
	}
	if points := d.PointMasses(); len(points) > 0 {
		rows = append(rows, nil, []string{name, "probability"})
		for _, p := range points {
			mass := a.ratText(p.Mass)
			if d.Approximate() {
				mass = floatText(nearest(p.Mass))
			}
			rows = append(rows, []string{a.ratText(p.At), mass})
		}
	}
	if pieces := d.Pieces(); len(pieces) > 0 {
		rows = append(rows, nil, []string{name, "density"})
		for _, p := range pieces {
			rows = append(rows, []string{a.ratText(p.From) + " to " + a.ratText(p.To), polynomialText(p.Density, name)})
		}
	}
	return rows
}

func (d density) json() any {
	out := densityJSON{
		Name: d.name, Approximate: d.Approximate(), Mean: newValueJSON(d.Mean()), Variance: newValueJSON(d.Variance()),
		Pieces: []pieceJSON{}, PointMasses: []pointMassJSON{},
	}
	for _, p := range quantileLevels() {
		out.Quantiles = append(out.Quantiles, quantileJSON{p, floatText(d.Quantile(p))})
	}
	for _, p := range d.Pieces() {
		piece := pieceJSON{newRatJSON(p.From), newRatJSON(p.To), make([]valueJSON, len(p.Density))}
		for k, coefficient := range p.Density {
			piece.Density[k] = newRatJSON(coefficient)
		}
		out.Pieces = append(out.Pieces, piece)
	}
	for _, p := range d.PointMasses() {
		mass := newRatJSON(p.Mass)
		if d.Approximate() {
			mass = valueJSON{Value: floatText(nearest(p.Mass))}
		}
		out.PointMasses = append(out.PointMasses, pointMassJSON{newRatJSON(p.At), mass})
	}
	return out
}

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
	rows := [][]string{{csvName(d.name), "density", "mass", "cdf"}}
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
	return plot.Curve{Title: title, Name: printable(d.name), Density: outline, Masses: d.masses()}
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
