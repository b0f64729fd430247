package forest

import (
	"cmp"
	"slices"
)

// meet returns the integral of a last test whose trees, just examined, fall into small groups. It
// convolves their spectra into two, which meet in the middle (Horowitz and Sahni 1974). It reports
// false if those would be too long, or if rounded scores leave the side of a total open.
func (s *search[T]) meet(b *ballot, trees []int32, base score) (result T, met bool) {
	if s.scan.largest > maxGroup {
		return result, false
	}
	lists := len(s.lists)
	defer func() { s.lists, s.outcomes = s.lists[:lists], s.outcomes[:0] }()
	var roomForGroups [16][]int32
	var roomForSpectra [16][]outcome[T]
	free, spectra := s.unsplit(s.all), roomForSpectra[:0]
	least, most := s.bounds(trees)
	for _, group := range s.groups(trees, roomForGroups[:0]) {
		spectra = append(spectra, s.spectrum(group))
	}
	if !canMeet(spectra, most.sub(least)) {
		return result, false
	}
	slices.SortStableFunc(spectra, func(a, b []outcome[T]) int { return cmp.Compare(width(b).size(), width(a).size()) })
	least, most = base, base
	for _, own := range spectra {
		least, most = least.add(own[0].score), most.add(own[len(own)-1].score)
	}
	// Each half has the bounds of all that it lacks.
	halves := [2][]outcome[T]{s.push(outcome[T]{base, free}), s.push(outcome[T]{mass: s.one})}
	lacks := [2][2]score{{least.sub(base), most.sub(base)}, {least, most}}
	for _, own := range spectra {
		i := 0
		if len(halves[1]) < len(halves[0]) {
			i = 1
		}
		if min(float64(len(halves[i])*len(own)), 1+width(halves[i]).add(width(own)).size()) > float64(maxOutcomes) {
			return result, false
		}
		lacks[i] = [2]score{lacks[i][0].sub(own[0].score), lacks[i][1].sub(own[len(own)-1].score)}
		halves[i] = lumped(s.convolved(halves[i], own), b.below[0].sub(lacks[i][1]), b.above[len(b.above)-1].sub(lacks[i][0]))
	}
	for k := range b.below {
		if b.below[k] != b.above[k] {
			if _, found := s.between(halves, b.below[k], b.above[k]); found {
				return result, false
			}
		}
	}
	edges := [2]score{least, most.add(score{lo: 1})}
	for k, next := range b.next {
		if next.isZero() {
			continue
		}
		from, to := edges[0], edges[1]
		if k > 0 {
			from = b.above[k-1]
		}
		if k < len(b.below) {
			to = b.below[k]
		}
		mass, _ := s.between(halves, from, to)
		result = result.Add(s.times(next.sum.constant, mass))
	}
	return result, true
}

func width[T any](spectrum []outcome[T]) score {
	return spectrum[len(spectrum)-1].score.sub(spectrum[0].score)
}

// canMeet reports whether two convolutions of spectra, whose totals have some width, are likely to be short enough.
func canMeet[T any](spectra [][]outcome[T], width score) bool {
	product := 1.0
	for _, own := range spectra {
		product *= float64(len(own))
	}
	return width.size() < float64(maxOutcomes) || product < float64(maxOutcomes)*float64(maxOutcomes)/4
}

// lumped returns a spectrum with its outcomes under low as one, and those from high on as one. It changes the list.
func lumped[T number[T]](list []outcome[T], low, high score) []outcome[T] {
	for ; len(list) > 1 && list[1].score.less(low); list = list[1:] {
		list[1].mass = list[1].mass.Add(list[0].mass)
	}
	for n := len(list); n > 1 && !list[n-2].score.less(high); n-- {
		list[n-2].mass, list = list[n-2].mass.Add(list[n-1].mass), list[:n-1]
	}
	return list
}

// between returns the mass of the pairs of outcomes whose total is at least from and under to, and whether there are any.
// A window slides up the second half. It is a queue of two stacks, so that no mass is ever subtracted.
func (s *search[T]) between(halves [2][]outcome[T], from, to score) (mass T, found bool) {
	a, b := halves[0], halves[1]
	s.tick(len(a))
	if a[len(a)-1].score.add(b[len(b)-1].score).less(to) {
		return above(a, b, from)
	}
	var none, recent T                  // the latter from middle to end
	older := s.reserve(len(b))[:len(b)] // from each to middle
	start, middle, end := 0, 0, 0
	for i := len(a) - 1; i >= 0; i-- {
		for limit := to.sub(a[i].score); end < len(b) && b[end].score.less(limit); end++ {
			recent = recent.Add(b[end].mass)
		}
		for limit := from.sub(a[i].score); start < end && b[start].score.less(limit); {
			start++
		}
		if start > middle {
			sum := none
			for k := end - 1; k >= start; k-- {
				sum = sum.Add(b[k].mass)
				older[k].mass = sum
			}
			middle, recent = end, none
		}
		window := recent
		if start < middle {
			window = window.Add(older[start].mass)
		}
		mass, found = mass.Add(window.Mul(a[i].mass)), found || start < end
	}
	return mass, found
}

// above is between with no upper end.
func above[T number[T]](a, b []outcome[T], from score) (mass T, found bool) {
	var tail T
	start := len(b)
	for _, o := range a {
		for limit := from.sub(o.score); start > 0 && !b[start-1].score.less(limit); start-- {
			tail = tail.Add(b[start-1].mass)
		}
		mass = mass.Add(tail.Mul(o.mass))
	}
	return mass, start < len(b)
}
