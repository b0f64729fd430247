package forest

import "math"

// scan is what a look at some trees has found.
type scan struct {
	input, cut int32   // the split to make next
	inputs     []int32 // that the trees split on
	splits     int
	largest    int // the splits of the largest group of trees that shared inputs join

	byInput []influence
	byCut   [][]float64
	touched [][2]int32
}

// influence is what the trees make of one input.
type influence struct {
	weight float64 // 0 if they do not split on it
	parent int32   // towards the input that stands for its group
	splits int32   // of its group, if it stands for one
}

// examine scans some trees, none of which is a leaf. A split weighs more the nearer it is to a root and the
// wider the scores under it. The next is the heaviest, with all those on its input, in a group that is still too large.
func (s *search[T]) examine(trees []int32) {
	c := &s.scan
	if c.byInput == nil {
		c.byInput, c.byCut = make([]influence, len(s.box)), make([][]float64, len(s.box))
		for i, own := range s.whole {
			c.byCut[i] = make([]float64, own.last)
		}
	}
	for _, v := range c.inputs {
		c.byInput[v].weight = 0
	}
	c.inputs, c.touched, c.splits, c.largest = c.inputs[:0], c.touched[:0], 0, 0
	for _, t := range trees {
		c.visit(s.nodes, t, -1, 1)
	}
	for _, v := range c.inputs {
		c.largest = max(c.largest, int(c.byInput[v].splits))
	}
	best := -1.0
	for _, at := range c.touched {
		own := &c.byCut[at[0]][at[1]]
		isWanted := c.largest <= maxGroup || c.byInput[c.group(at[0])].splits > maxGroup
		if merit := *own + c.byInput[at[0]].weight; isWanted && merit > best {
			best, c.input, c.cut = merit, at[0], at[1]
		}
		*own = 0
	}
	s.tick(2*c.splits + 4)
}

// visit adds a subtree to the group of an input, or for -1 starts one, and returns the input that then stands for that.
func (c *scan) visit(nodes []node, t, group int32, reach float64) int32 {
	n := &nodes[t]
	own := &c.byInput[n.input]
	if own.weight == 0 {
		*own, c.inputs = influence{parent: n.input}, append(c.inputs, n.input)
	}
	weight := float64(reach*math.Sqrt(n.most.sub(n.least).size())) + 0x1p-20
	if c.byCut[n.input][n.cut] == 0 {
		c.touched = append(c.touched, [2]int32{n.input, n.cut})
	}
	c.byCut[n.input][n.cut] += weight
	own.weight += weight
	root := c.group(n.input)
	if group >= 0 && group != root {
		c.byInput[group].parent = root
		c.byInput[root].splits += c.byInput[group].splits
	}
	c.byInput[root].splits++
	c.splits++
	for _, child := range [2]int32{n.low, n.high} {
		if nodes[child].input >= 0 {
			root = c.visit(nodes, child, root, reach/2)
		}
	}
	return root
}

// group returns the input that stands for the group of another.
func (c *scan) group(v int32) int32 {
	for c.byInput[v].parent != v {
		c.byInput[v].parent = c.byInput[c.byInput[v].parent].parent
		v = c.byInput[v].parent
	}
	return v
}
