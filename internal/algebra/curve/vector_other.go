//go:build !amd64

package curve

func addSeries(sums, nodes, coefs []float64, centre, half float64) {
	addSeriesPortable(sums, nodes, coefs, centre, half)
}

func expAll(values []float64, top float64) { expAllPortable(values, top) }
