package curve

// panel is an interval on which each factor has one piece.
type panel struct {
	from, to number
	pieces   int    // where its pieces start in the quadrature's list
	level    number // the sum of their levels, and of the exponent if that is constant
	bound    number // of the logarithm of its integral

	// What is known once the bound has been made tight.
	tight  bool
	rise   float64 // of the logarithm from end to end
	bulge  float64 // how far the logarithm may lie above its chord
	effort float64 // about the degree of the logarithm
	pole   float64 // -1 or 1 if a power that no rule suits is near the left or right end
}

// agenda holds panels, and gives out the one with the greatest bound.
type agenda struct {
	panels []panel
	heap   []entry
}

type entry struct {
	bound number
	panel int
}

func (a *agenda) clear() { a.panels, a.heap = a.panels[:0], a.heap[:0] }

func (a *agenda) len() int { return len(a.heap) }

// best returns the greatest bound of an agenda that is not empty.
func (a *agenda) best() number { return a.heap[0].bound }

func (a *agenda) push(p *panel) {
	own, i := entry{p.bound, len(a.panels)}, len(a.heap)
	a.panels, a.heap = append(a.panels, *p), append(a.heap, own)
	for ; i > 0 && a.heap[(i-1)/2].bound.Less(own.bound); i = (i - 1) / 2 {
		a.heap[i] = a.heap[(i-1)/2]
	}
	a.heap[i] = own
}

// pop removes the best panel, which the caller may change until the next clear.
func (a *agenda) pop() *panel {
	best, n := a.heap[0].panel, len(a.heap)-1
	last, i := a.heap[n], 0
	for child := 1; child < n; child = 2*i + 1 {
		if child+1 < n && a.heap[child].bound.Less(a.heap[child+1].bound) {
			child++
		}
		if !last.bound.Less(a.heap[child].bound) {
			break
		}
		a.heap[i], i = a.heap[child], child
	}
	a.heap[i], a.heap = last, a.heap[:n]
	return &a.panels[best]
}
