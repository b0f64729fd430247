package sampler

import (
	"cmp"
	"math"
	"slices"
	"sort"

	"github.com/xsdd-go/xsdd/internal/geometry/axis"
	"github.com/xsdd-go/xsdd/internal/sampler/draw"
	"github.com/xsdd-go/xsdd/internal/sampler/recipe"
	"github.com/xsdd-go/xsdd/internal/solver"
	"github.com/xsdd-go/xsdd/internal/value"
	"github.com/xsdd-go/xsdd/model"
	"github.com/xsdd-go/xsdd/symbolic"
)

// speck is a weighted draw of one term or two.
type speck struct {
	at     [2]float64
	weight float64
}

// cloud is draws of some terms, by replicate. The weights of all add up to 1.
type cloud struct {
	replicates [draw.Replicates][]speck
	masses     [draw.Replicates]float64
	offsets    [2]symbolic.Rat
	jumps      bool
	floor      float64 // of a standard error
	count      float64 // the effective number of draws
}

// cloud draws until a probability of one half would meet the aim, or memory or the usual steps run out.
func (s *session) cloud(given *model.Term, terms ...*model.Term) (*cloud, error) {
	const least, most = 1 << 16, 1 << 21
	wanted := max(least, 1/(s.aim*s.aim))
	shares, err := s.observed(given, recipe.Question{Outputs: terms, About: terms}, 0.01)
	if err != nil {
		return nil, err
	}
	c, total := &cloud{}, 0.0
	copy(c.offsets[:], shares[0].Offsets[1:])
	for _, a := range shares {
		for a.run.Sums().Mass.Count < wanted && 2*a.run.Points()*len(shares) <= most && 4*a.run.Steps() < usualSteps && !a.isConstant() {
			a.run.Double(s.Job)
		}
		sums := a.run.Sums()
		unit := a.part * math.Exp(sums.Level-a.Level)
		if total, c.count = total+unit*mean(&sums.Mass), c.count+sums.Mass.Count; a.Interacts {
			sums.Mass.Largest *= 8
		}
		c.floor, c.jumps = max(c.floor, unmet*math.Abs(unit)*(sums.Mass.Largest+sums.Mass.Unseen)), c.jumps || a.Jumps[1]
		s.Job.Each(draw.Replicates, func(k int) {
			a.run.Replay(s.Job, k, func(b draw.Batch) { c.add(k, b, a.Offsets[1:], a.part/float64(a.run.Points()), a.Level) })
		})
	}
	c.floor, total = c.floor/math.Abs(total), 0
	for k, specks := range c.replicates {
		for _, p := range specks {
			c.masses[k] += p.weight
		}
		total += c.masses[k]
	}
	for k, specks := range c.replicates {
		c.masses[k] /= total
		for i := range specks {
			specks[i].weight /= total
		}
	}
	return c, nil
}

func (c *cloud) add(replicate int, b draw.Batch, offsets []symbolic.Rat, unit, level float64) {
	var shifts [2]float64
	for k, offset := range offsets {
		shifts[k] = offset.Sub(c.offsets[k]).Float64()
	}
	for i, log := range b.Log {
		p := speck{weight: unit * math.Exp(log-level)}
		for k := range offsets {
			p.at[k] = b.Outputs[1+k][i] + shifts[k]
		}
		if b.Negative[i] {
			p.weight = -p.weight
		}
		if p.weight != 0 {
			c.replicates[replicate] = append(c.replicates[replicate], p)
		}
	}
}

// chance returns the probability of which each replicate holds a part, with its standard error.
func (c *cloud) chance(parts [draw.Replicates]float64) (p, err float64) {
	for _, x := range parts {
		p += x
	}
	for k := range parts {
		parts[k] = draw.Replicates * (parts[k] - p*c.masses[k])
	}
	_, variance, skewness := draw.Spread(&parts)
	return p, math.Hypot((caution+0.08*math.Abs(skewness))*math.Sqrt(variance), c.floor)
}

// passes returns the test that a draw of term k lies above a cut.
func (c *cloud) passes(k int, cut axis.Cut) func(x float64) bool {
	at := cut.At.Sub(c.offsets[k]).Float64()
	slack := 1e-12 * math.Abs(at) // a point mass may be off by its rounding
	if cut.Side == axis.Before {
		return func(x float64) bool { return x >= at-slack }
	}
	return func(x float64) bool { return x > at+slack }
}

// Grid implements solver.Marginals.
func (s *Solver) Grid(r solver.Request, given *model.Term, terms [2]*model.Term, cuts [2][]axis.Cut) (cells solver.Cells, err error) {
	err = s.attempt(r, func(own *session) error {
		c, err := own.cloud(given, terms[:]...)
		if err != nil {
			return err
		}
		var tests [2][]func(float64) bool
		for k := range tests {
			for _, cut := range cuts[k] {
				tests[k] = append(tests[k], c.passes(k, cut))
			}
		}
		parts := map[[2]int]*[draw.Replicates]float64{}
		for replicate, specks := range c.replicates {
			for _, p := range specks {
				var cell [2]int
				for k, own := range tests {
					cell[k] = sort.Search(len(own), func(i int) bool { return !own[i](p.at[k]) }) - 1
				}
				if parts[cell] == nil {
					parts[cell] = new([draw.Replicates]float64)
				}
				parts[cell][replicate] += p.weight
			}
			r.Job.Step(len(specks) / 8)
		}
		cells = solver.Cells{P: make([][]float64, len(cuts[0])-1), Margin: value.Sigmas * c.floor, Sampled: true}
		for i := range cells.P {
			cells.P[i] = make([]float64, len(cuts[1])-1)
			for j := range cells.P[i] {
				if own := parts[[2]int{i, j}]; own != nil {
					p, err := c.chance(*own)
					cells.P[i][j], cells.Margin = p, max(cells.Margin, value.Sigmas*err)
				}
			}
		}
		return nil
	})
	return cells, err
}

// sorted puts the draws of each replicate in the order of the first term, and gives each the weight up to it.
func (c *cloud) sorted(s *session) {
	s.Job.Each(draw.Replicates, func(k int) {
		specks := c.replicates[k]
		s.Job.Step(len(specks) / 4)
		slices.SortFunc(specks, func(a, b speck) int { return cmp.Compare(a.at[0], b.at[0]) })
		for i := 1; i < len(specks); i++ {
			specks[i].weight += specks[i-1].weight
		}
	})
}
