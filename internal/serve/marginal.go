package serve

import (
	"context"
	"encoding/binary"
	"math"

	"github.com/xsdd-go/xsdd"
	"github.com/xsdd-go/xsdd/internal/format/plot"
	"github.com/xsdd-go/xsdd/internal/preview"
	"github.com/xsdd-go/xsdd/internal/report"
)

// marginal keeps the distribution of a term, and returns its mean and variance.
func marginal(c *call, m *keptModel) (any, error) {
	terms, given := c.question(m)
	compiled, err := c.previewed(m, preview.Means(c.Names, terms), given)
	if err != nil {
		return nil, err
	}
	d, err := compiled.Marginal(c.ctx, terms[0], given, c.Options.Options)
	if err != nil {
		return nil, err
	}
	c.warn(d.Warnings()...)
	return []report.Value{report.NewValue(d.Mean()), report.NewValue(d.Variance())}, c.keep(d)
}

func cdf(c *call, d *xsdd.Marginal) (any, error) { return reported(d.CDFValue(c.At)) }

func quantile(c *call, d *xsdd.Marginal) (any, error) { return reported(d.QuantileValue(c.At)) }

func reported(v xsdd.Value, err error) (any, error) { return report.NewValue(v), err }

// each returns a verb that applies f to the numbers in the bytes of the call. NaN stays.
func each(f func(*xsdd.Marginal, float64) float64) func(*call, *xsdd.Marginal) (any, error) {
	return func(c *call, d *xsdd.Marginal) (any, error) {
		for data := c.data; len(data) > 0 && c.ctx.Err() == nil; data = data[8:] {
			x := math.Float64frombits(binary.LittleEndian.Uint64(data))
			if !math.IsNaN(x) {
				x = f(d, x)
			}
			c.output = appendFloats(c.output, x)
		}
		return nil, context.Cause(c.ctx)
	}
}

func masses(_ *call, d *xsdd.Marginal) (any, error) { return report.NewPointMasses(d), nil }

// outline returns the number of points on the curve of the density. The bytes hold those, and then the point masses to draw.
func outline(c *call, d *xsdd.Marginal) (any, error) {
	shape := report.Shape{Marginal: d}
	curve, points := shape.Outline(), shape.Masses()
	from, to := shape.Bulk(report.PlottedTail)
	for _, list := range [][]plot.Point{curve, points[from:to]} {
		for _, p := range list {
			c.output = appendFloats(c.output, p.X, p.Y)
		}
	}
	return len(curve), nil
}
