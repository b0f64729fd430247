package curve

import "golang.org/x/sys/cpu"

//go:noescape
func addSeriesVector(sums, nodes, coefs []float64, centre, half float64)

//go:noescape
func expAllVector(values []float64, top float64, constants *[19]float64)

func addSeries(sums, nodes, coefs []float64, centre, half float64) {
	if cpu.X86.HasAVX2 {
		addSeriesVector(sums, nodes[:len(sums)], coefs, centre, half)
	} else {
		addSeriesPortable(sums, nodes, coefs, centre, half)
	}
}

func expAll(values []float64, top float64) {
	if cpu.X86.HasAVX2 {
		expAllVector(values, top, &expConstants)
	} else {
		expAllPortable(values, top)
	}
}
