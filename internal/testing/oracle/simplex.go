package oracle

import (
	"math/big"
	"slices"
)

// simplex is the image of the standard simplex under the affine map that takes
// the origin to corner 0 and the i-th unit vector to corner i.
type simplex struct {
	corners  [][]*big.Rat
	jacobian *big.Rat // the magnitude of the map's determinant
}

// triangulate returns Kuhn's n! simplices of [-bound, bound]^n: one for each
// walk along edges from the lowest corner to the highest.
func triangulate(n, bound int) []simplex {
	low, high := big.NewRat(-int64(bound), 1), big.NewRat(int64(bound), 1)
	walks := [][][]*big.Rat{{slices.Repeat([]*big.Rat{low}, n)}}
	volume := big.NewRat(1, 1)
	for step := range n {
		volume.Mul(volume, big.NewRat(2*int64(bound), 1))
		var longer [][][]*big.Rat
		for _, walk := range walks {
			for k, x := range walk[step] {
				if x == low {
					next := slices.Clone(walk[step])
					next[k] = high
					longer = append(longer, append(slices.Clone(walk), next))
				}
			}
		}
		walks = longer
	}
	simplices := make([]simplex, len(walks))
	for i, walk := range walks {
		simplices[i] = simplex{walk, volume}
	}
	return simplices
}

// halve cuts s in two at the point that lies a share of the way from corner i to corner j.
func (s simplex) halve(i, j int, share *big.Rat) []simplex {
	point := make([]*big.Rat, len(s.corners[i]))
	for k, from := range s.corners[i] {
		x := new(big.Rat).Sub(s.corners[j][k], from)
		point[k] = x.Add(from, x.Mul(x, share))
	}
	near := simplex{slices.Clone(s.corners), new(big.Rat).Mul(s.jacobian, share)}
	far := simplex{slices.Clone(s.corners), new(big.Rat).Sub(s.jacobian, near.jacobian)}
	near.corners[j], far.corners[i] = point, point
	return []simplex{near, far}
}

// coordinate returns coordinate k of the map.
func (s simplex) coordinate(k int) polynomial {
	p := constant(s.corners[0][k])
	for i := 1; i < len(s.corners); i++ {
		p[unit(i)] = new(big.Rat).Sub(s.corners[i][k], s.corners[0][k])
	}
	return p
}
