package main

import (
	"github.com/xsdd-go/xsdd"
	"github.com/xsdd-go/xsdd/internal/format/plot"
	"github.com/xsdd-go/xsdd/internal/report"
)

// chance is the distribution of a Bool term.
type chance struct {
	name    string
	no, yes xsdd.Value
}

func (c chance) text(a *app) [][]string {
	return [][]string{{printable(c.name), "probability"}, {"false", a.valueText(report.NewValue(c.no))}, {"true", a.valueText(report.NewValue(c.yes))}}
}

func (c chance) json() any { return report.Chance{Name: c.name, Probability: report.NewValue(c.yes)} }

func (c chance) csv() [][]string {
	return [][]string{{csvName(c.name), "probability"}, {"0", c.no.String()}, {"1", c.yes.String()}}
}

func (c chance) figure(title string) plot.Figure {
	return plot.Bars{Title: title, Name: printable(c.name), False: c.no.Float64(), True: c.yes.Float64()}
}
