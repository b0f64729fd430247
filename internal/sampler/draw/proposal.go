package draw

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/mat"
)

// proposal is a density of normal deviates.
type proposal interface {
	// bend turns standard deviates into a draw. It may use a further uniform number.
	bend(z []float64, u float64)
	// excess returns the logarithm of its density over the standard one. It may use the spare row.
	excess(z, spare []float64) float64
}

// widened is the standard density with another deviation.
type widened float64

func (w widened) bend(z []float64, _ float64) {
	for i := range z {
		z[i] *= float64(w)
	}
}

func (w widened) excess(z, _ []float64) (log float64) {
	for _, x := range z {
		log += x * x
	}
	return log/2*(1-1/float64(w*w)) - float64(len(z))*math.Log(float64(w))
}

// jump widens one coordinate, as a rare event may come from any one of many causes.
type jump struct{}

func (jump) bend(z []float64, u float64) { z[int(u*float64(len(z)))] *= wide }

func (jump) excess(z, _ []float64) float64 {
	const rate = (1 - 1.0/(wide*wide)) / 2
	top, sum := 0.0, 0.0
	for _, x := range z {
		top = max(top, rate*x*x)
	}
	for _, x := range z {
		if own := rate*x*x - top; own > -30 {
			sum += math.Exp(own)
		}
	}
	return top + math.Log(sum/wide/float64(len(z)))
}

// knots are the deviates at which a warp is given. Beyond them it goes straight on.
var knots = [...]float64{-3, -2, -1.2, -0.4, 0.4, 1.2, 2, 3}

// warp bends some coordinates, each by a rising broken line of its own.
type warp []bentAxis

type bentAxis struct {
	coordinate  int
	at          [len(knots)]float64
	slopes, log [len(knots) - 1]float64
}

func newBentAxis(coordinate int, at [len(knots)]float64) bentAxis {
	a := bentAxis{coordinate: coordinate, at: at}
	for k := range a.slopes {
		a.slopes[k] = (at[k+1] - at[k]) / (knots[k+1] - knots[k])
		a.log[k] = math.Log(a.slopes[k])
	}
	return a
}

func piece(ends *[len(knots)]float64, x float64) (k int) {
	for k < len(ends)-2 && ends[k+1] < x {
		k++
	}
	return k
}

func (w warp) bend(z []float64, _ float64) {
	for i := range w {
		a := &w[i]
		k := piece(&knots, z[a.coordinate])
		z[a.coordinate] = a.at[k] + a.slopes[k]*(z[a.coordinate]-knots[k])
	}
}

func (w warp) excess(z, _ []float64) (log float64) {
	for i := range w {
		a := &w[i]
		x := z[a.coordinate]
		k := piece(&a.at, x)
		standard := knots[k] + (x-a.at[k])/a.slopes[k]
		log += (x*x-standard*standard)/2 - a.log[k]
	}
	return log
}

func moments(points [][]float64, coordinate int) (mean, deviation float64) {
	for _, z := range points {
		mean += z[coordinate] / float64(len(points))
	}
	for _, z := range points {
		deviation += (z[coordinate] - mean) * (z[coordinate] - mean) / float64(len(points))
	}
	return mean, max(math.Sqrt(deviation), 1e-13)
}

// fitWarps returns three for points that count as so many independent ones: a Gaussian, a wider one, and one
// through their quantiles. They leave alone a coordinate that looks standard.
func fitWarps(points [][]float64, count float64) []proposal {
	const significant = 2.5
	var gaussian, wider, shaped warp
	var moved [][3]float64
	for i := range points[0] {
		mean, deviation := moments(points, i)
		if math.Abs(deviation-1)*math.Sqrt(2*count) < significant {
			deviation = 1
		}
		if deviation != 1 || math.Abs(mean)*math.Sqrt(count) > significant {
			moved = append(moved, [3]float64{float64(i), mean, deviation})
		}
	}
	column := make([]float64, len(points))
	for _, m := range moved {
		i, mean, deviation := int(m[0]), m[1], m[2]
		for k, z := range points {
			column[k] = z[i]
		}
		slices.Sort(column)
		var straight, loose, bent [len(knots)]float64
		for k, x := range knots {
			straight[k], loose[k] = mean+deviation*x, mean+deviation*x*(1+1.5/math.Sqrt(float64(len(moved))))
			if bent[k] = column[int(cdf(x)*float64(len(column)))]; k > 0 {
				bent[k] = max(bent[k], bent[k-1]+0.02*deviation)
			}
		}
		last := len(knots) - 1
		bent[0], bent[last] = bent[1]-max(deviation, 1.5*(bent[2]-bent[1])), bent[last-1]+max(deviation, 1.5*(bent[last-1]-bent[last-2]))
		gaussian, wider, shaped = append(gaussian, newBentAxis(i, straight)), append(wider, newBentAxis(i, loose)), append(shaped, newBentAxis(i, bent))
	}
	return []proposal{gaussian, wider, shaped}
}

// ellipse is a Gaussian with correlations.
type ellipse struct {
	mean []float64
	root [][]float64 // the rows of a lower triangle
	log  float64     // of its determinant
}

func (e ellipse) bend(z []float64, _ float64) {
	for i := len(z) - 1; i >= 0; i-- {
		x := e.mean[i]
		for k, c := range e.root[i] {
			x += c * z[k]
		}
		z[i] = x
	}
}

func (e ellipse) excess(z, standard []float64) (log float64) {
	for i, x := range z {
		rest := x - e.mean[i]
		for k, c := range e.root[i][:i] {
			rest -= c * standard[k]
		}
		standard[i] = rest / e.root[i][i]
		log += (x*x - standard[i]*standard[i]) / 2
	}
	return log - e.log
}

// fitEllipses returns one for some points and a wider one, or none if the points are too few for that.
func fitEllipses(points [][]float64) (fits []proposal) {
	const maxWidth = 48
	width := len(points[0])
	if width > maxWidth || len(points) < 8*width {
		return nil
	}
	mean, centred, covariance := make([]float64, width), mat.NewVecDense(width, nil), mat.NewSymDense(width, nil)
	for i := range mean {
		mean[i], _ = moments(points, i)
	}
	for _, z := range points {
		for i, x := range z {
			centred.SetVec(i, x-mean[i])
		}
		covariance.SymRankOne(covariance, 1/float64(len(points)), centred)
	}
	var factors mat.Cholesky
	var root mat.TriDense
	if !factors.Factorize(covariance) {
		return nil
	}
	factors.LTo(&root)
	for _, scale := range []float64{1.05, 1 + 1.5/math.Sqrt(float64(width))} {
		e := ellipse{mean: mean, root: make([][]float64, width)}
		for i := range e.root {
			for k := range i + 1 {
				e.root[i] = append(e.root[i], scale*root.At(i, k))
			}
			e.log += math.Log(e.root[i][i])
		}
		fits = append(fits, e)
	}
	return fits
}

// clusters parts points by Lloyd's algorithm, from centres that lie far from each other.
func clusters(points [][]float64, count int) (parts [][][]float64) {
	const rounds = 6
	nearest := func(centres [][]float64, z []float64) (best int, least float64) {
		least = math.Inf(1)
		for k, c := range centres {
			own := 0.0
			for i, x := range z {
				own += (x - c[i]) * (x - c[i])
			}
			if own < least {
				best, least = k, own
			}
		}
		return best, least
	}
	centres := [][]float64{points[0]}
	for len(centres) < count {
		far, most := points[0], 0.0
		for _, z := range points {
			if _, own := nearest(centres, z); own > most {
				far, most = z, own
			}
		}
		centres = append(centres, far)
	}
	for range rounds {
		parts = make([][][]float64, len(centres))
		for _, z := range points {
			k, _ := nearest(centres, z)
			parts[k] = append(parts[k], z)
		}
		parts, centres = slices.DeleteFunc(parts, func(part [][]float64) bool { return len(part) == 0 }), nil
		for _, part := range parts {
			centre := make([]float64, len(points[0]))
			for i := range centre {
				centre[i], _ = moments(part, i)
			}
			centres = append(centres, centre)
		}
	}
	return parts
}
