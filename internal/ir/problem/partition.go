package problem

import "slices"

// partition is a union-find structure on some variables.
type partition struct {
	vars   []int // rising
	parent []int // by place in vars; a root is the least of its class
}

func newPartition(vars []int) *partition {
	p := &partition{vars, make([]int, len(vars))}
	for i := range p.parent {
		p.parent[i] = i
	}
	return p
}

func (p *partition) root(v int) int {
	i, _ := slices.BinarySearch(p.vars, v)
	for p.parent[i] != i {
		p.parent[i] = p.parent[p.parent[i]]
		i = p.parent[i]
	}
	return i
}

// unite joins the classes of vars, skipping -1. It returns one of them, or -1.
func (p *partition) unite(vars ...int) int {
	member := -1
	for _, v := range vars {
		if v < 0 {
			continue
		}
		if member >= 0 {
			a, b := p.root(member), p.root(v)
			p.parent[max(a, b)] = min(a, b)
		}
		member = v
	}
	return member
}

// classes returns the classes, and a function from a variable to the index of its class.
func (p *partition) classes() (index func(v int) int, classes [][]int) {
	indexOfRoot := make([]int, len(p.vars))
	for i, v := range p.vars {
		root := p.root(v)
		if root == i {
			indexOfRoot[i], classes = len(classes), append(classes, nil)
		}
		classes[indexOfRoot[root]] = append(classes[indexOfRoot[root]], v)
	}
	return func(v int) int { return indexOfRoot[p.root(v)] }, classes
}
