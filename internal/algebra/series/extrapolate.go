package series

import "math"

const (
	levels = 6
	nodes  = 1 << levels
)

// extrapolate adds the blocks between two samples from a few of them, and reports false if they are not smooth enough.
// By Euler and Maclaurin, a trapezoid sum is a series in the square of its step, and the sum wanted is that with the step 1.
func (s *summation) extrapolate(a, b sample) bool {
	const tolerance = 1e-14
	step, twos := (b.at-a.at)/nodes, int64(max(a.height, b.height))
	var values [nodes + 1]float64
	var err, size float64
	for i := range values {
		x := s.block(a.at + int64(i)*step)
		if x.IsZero() || x.height() > float64(twos)+100 {
			return false
		}
		x = x.in(twos)
		values[i], err, size = x.Value, err+x.Err, size+x.Size
	}
	var sums, squares [levels + 1]float64
	var change float64
	for k := range sums {
		stride := nodes >> k
		for i := stride; i < nodes; i += stride {
			sums[k] += values[i]
		}
		sums[k] = (sums[k] + (values[0]+values[nodes])/2) * float64(stride)
		squares[k] = float64(stride * stride)
		before := sums[0]
		for j := k - 1; j >= 0; j-- { // Neville's scheme
			sums[j] = sums[j+1] + (sums[j+1]-sums[j])*(squares[k]-1/(float64(step)*float64(step)))/(squares[j]-squares[k])
		}
		change = math.Abs(sums[0] - before)
	}
	negligible := math.Exp2(s.top-s.depth-float64(twos)) / float64(step)
	if allowed := tolerance*size + 2*err + negligible; change > allowed || !s.interpolates(a.at, step, twos, &values, 1e4*allowed/nodes) {
		return false
	}
	s.total.Add(Number{sums[0], 2*(change+err) + 16*rounding*size, size, twos}.Times(Scaled(float64(step), rounding, 0)))
	s.total.Add(a.x.Times(Scaled(-1, 0, -1)))
	s.total.Add(b.x.Times(Scaled(-1, 0, -1)))
	return true
}

// interpolates reports whether some blocks off the nodes are what those foretell. A pattern with a period would fool the nodes alone.
func (s *summation) interpolates(start, step, twos int64, values *[nodes + 1]float64, allowed float64) bool {
	const reach = 7
	for k, node := range []int{17, 30, 44} {
		offset := (step*int64(k)/3 + 1) % step
		u, foretold := float64(offset)/float64(step), 0.0
		for i := 1 - reach; i <= reach; i++ {
			weight := 1.0
			for j := 1 - reach; j <= reach; j++ {
				if j != i {
					weight *= (u - float64(j)) / float64(i-j)
				}
			}
			foretold += weight * values[node+i]
		}
		if x := s.block(start + int64(node)*step + offset); x.height() > float64(twos)+100 || math.Abs(x.in(twos).Value-foretold) > allowed {
			return false
		}
	}
	return true
}
