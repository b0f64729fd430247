package tables

import (
	"slices"

	"github.com/xsdd-go/xsdd/internal/geometry/axis"
	"github.com/xsdd-go/xsdd/symbolic"
)

func distinct(numbers []symbolic.Rat) []symbolic.Rat {
	slices.SortFunc(numbers, symbolic.Rat.Cmp)
	return slices.CompactFunc(numbers, symbolic.Rat.Equal)
}

// numbered returns the distinct numbers that lie in an interval, in rising order, and the place of each number among them, or none.
func numbered(numbers []symbolic.Rat, within axis.Interval) (points []symbolic.Rat, places []int32) {
	places = make([]int32, len(numbers))
	if least, span, ok := wholeSpan(numbers); ok {
		ranks := make([]int32, span)
		for i, x := range numbers {
			n, _ := x.Int64()
			places[i], ranks[n-least] = int32(n-least), 1
		}
		for k, seen := range ranks {
			if x := symbolic.Int(least + int64(k)); seen > 0 && within.Has(x) {
				ranks[k], points = int32(len(points)), append(points, x)
			} else {
				ranks[k] = none
			}
		}
		for i, k := range places {
			places[i] = ranks[k]
		}
		return points, places
	}
	points = slices.Clone(slices.DeleteFunc(distinct(slices.Clone(numbers)), func(x symbolic.Rat) bool { return !within.Has(x) }))
	for i, x := range numbers {
		if place, found := slices.BinarySearchFunc(points, x, symbolic.Rat.Cmp); found {
			places[i] = int32(place)
		} else {
			places[i] = none
		}
	}
	return points, places
}

// wholeSpan returns the least of some numbers and the length of their range, if they are whole and lie close.
func wholeSpan(numbers []symbolic.Rat) (least, span int64, ok bool) {
	const limit = 1 << 60
	least, most := int64(limit), int64(-limit)
	for _, x := range numbers {
		n, isWhole := x.Int64()
		if !isWhole || max(n, -n) >= limit {
			return 0, 0, false
		}
		least, most = min(least, n), max(most, n)
	}
	return least, most - least + 1, least <= most && most-least < 4*int64(len(numbers))
}
