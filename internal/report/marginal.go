package report

import (
	"github.com/xsdd-go/xsdd"
	"github.com/xsdd-go/xsdd/internal/value"
)

// Density is the distribution of a Real term.
type Density struct {
	Name        string      `json:"name"`
	Approximate bool        `json:"approximate,omitempty"`
	Mean        Value       `json:"mean"`
	Variance    Value       `json:"variance"`
	Quantiles   []Quantile  `json:"quantiles"`
	Pieces      []Piece     `json:"pieces"`
	PointMasses []PointMass `json:"point_masses"`
}

// Quantile is the least value at or below which lies the probability P.
type Quantile struct {
	P float64 `json:"p"`
	Value
}

// Piece is a polynomial density, from the constant term upwards.
type Piece struct {
	From    Value   `json:"from"`
	To      Value   `json:"to"`
	Density []Value `json:"density"`
}

// PointMass is a value that has a probability of its own.
type PointMass struct {
	At   Value `json:"at"`
	Mass Value `json:"mass"`
}

// NewDensity returns the report of a marginal.
func NewDensity(name string, m *xsdd.Marginal) (Density, error) {
	out := Density{
		Name: name, Approximate: m.Approximate(), Mean: NewValue(m.Mean()), Variance: NewValue(m.Variance()),
		Pieces: []Piece{}, PointMasses: NewPointMasses(m),
	}
	for _, p := range []float64{0.05, 0.25, 0.5, 0.75, 0.95} {
		v, err := m.QuantileValue(p)
		if err != nil {
			return out, err
		}
		out.Quantiles = append(out.Quantiles, Quantile{p, NewValue(v)})
	}
	for _, p := range m.Pieces() {
		piece := Piece{NewFraction(p.From), NewFraction(p.To), make([]Value, len(p.Density))}
		for k, coefficient := range p.Density {
			piece.Density[k] = NewFraction(coefficient)
		}
		out.Pieces = append(out.Pieces, piece)
	}
	return out, nil
}

// NewPointMasses returns those of a marginal, from left to right.
func NewPointMasses(m *xsdd.Marginal) []PointMass {
	out, masses := []PointMass{}, m.MassValues()
	for i, p := range m.PointMasses() {
		out = append(out, PointMass{NewFraction(p.At), NewValue(masses[i])})
	}
	return out
}

// Chance is the distribution of a Bool term.
type Chance struct {
	Name        string `json:"name"`
	Probability Value  `json:"probability"`
}

// Joint is the distribution of two terms. One error holds for all its cells.
type Joint struct {
	X             Side        `json:"x"`
	Y             Side        `json:"y"`
	Probability   [][]float64 `json:"probability"`
	Error         string      `json:"error,omitempty"`
	StandardError string      `json:"standard_error,omitempty"`
}

// Side is one term of a Joint.
type Side struct {
	Name  string    `json:"name"`
	Edges []float64 `json:"edges"`
}

// NewJoint returns the report of a grid over the terms of these names.
func NewJoint(x, y string, g xsdd.Grid) Joint {
	out := Joint{X: Side{x, g.X}, Y: Side{y, g.Y}, Probability: g.P}
	if g.StandardError > 0 {
		out.StandardError = value.RoundedUp(g.StandardError)
	} else {
		out.Error = value.RoundedUp(g.Error)
	}
	return out
}
