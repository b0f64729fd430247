package main

import (
	"slices"
	"strconv"

	"github.com/xsdd-go/xsdd"
	"github.com/xsdd-go/xsdd/internal/format/plot"
	"github.com/xsdd-go/xsdd/internal/report"
)

// joint is the distribution of two terms.
type joint struct {
	x, y plot.Axis
	grid xsdd.Grid
}

// text has the first term across and the second upwards, as a plot does.
func (j joint) text(*app) [][]string {
	rows := [][]string{append([]string{printable(j.y.Name) + ` \ ` + printable(j.x.Name)}, cellNames(j.x, j.grid.X)...)}
	for k, name := range slices.Backward(cellNames(j.y, j.grid.Y)) {
		row := []string{name}
		for _, column := range j.grid.P {
			row = append(row, strconv.FormatFloat(column[k], 'g', 3, 64))
		}
		rows = append(rows, row)
	}
	accuracy := "within " + j.report().Error
	if j.grid.StandardError > 0 {
		accuracy = "± " + j.report().StandardError
	}
	return append(rows, nil, []string{"Each is " + accuracy + ", before it is rounded to 3 digits."})
}

func cellNames(axis plot.Axis, edges []float64) (names []string) {
	if axis.Boolean {
		return []string{"false", "true"}
	}
	for i, to := range edges[1:] {
		names = append(names, rounded(edges[i])+" to "+rounded(to))
	}
	return names
}

func (j joint) report() report.Joint { return report.NewJoint(j.x.Name, j.y.Name, j.grid) }

func (j joint) json() any { return j.report() }

func (j joint) csv() [][]string {
	x, y := csvName(j.x.Name), csvName(j.y.Name)
	rows := [][]string{{x + "_from", x + "_to", y + "_from", y + "_to", "probability"}}
	for i, column := range j.grid.P {
		for k, p := range column {
			rows = append(rows, []string{
				floatText(j.grid.X[i]), floatText(j.grid.X[i+1]), floatText(j.grid.Y[k]), floatText(j.grid.Y[k+1]), floatText(p),
			})
		}
	}
	return rows
}

func (j joint) figure(title string) plot.Figure {
	j.x.Name, j.y.Name = printable(j.x.Name), printable(j.y.Name)
	return plot.HeatMap{Title: title, X: j.x, Y: j.y, XEdges: j.grid.X, YEdges: j.grid.Y, P: j.grid.P}
}
