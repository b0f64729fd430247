package sdd

import "slices"

// Vtree is a full binary tree whose leaves are variables. Its nodes are
// numbered 0, 1, 2… as they are made, so children come before their parents,
// and the last node is the root. A variable is named by the number of its leaf.
// The zero value is an empty tree, ready to be built.
type Vtree struct{ nodes []vnode }

type vnode struct {
	left, right int32 // -1 for a leaf
	domain      int32 // the number of values of a leaf; 0 otherwise
	joined      bool  // the node has a parent
}

// Leaf adds a variable with the values 0 … size-1, and returns its number.
// It panics unless size is positive.
func (t *Vtree) Leaf(size int) int {
	if size < 1 {
		panic("sdd: a variable needs at least one value")
	}
	t.nodes = append(t.nodes, vnode{left: -1, right: -1, domain: int32(size)})
	return len(t.nodes) - 1
}

// Join adds the parent of two nodes, and returns its number.
// It panics if either has a parent already.
func (t *Vtree) Join(left, right int) int {
	if left == right || t.nodes[left].joined || t.nodes[right].joined {
		panic("sdd: a vtree node is joined twice")
	}
	t.nodes[left].joined, t.nodes[right].joined = true, true
	t.nodes = append(t.nodes, vnode{left: int32(left), right: int32(right)})
	return len(t.nodes) - 1
}

// Len returns the number of nodes, leaves included.
func (t *Vtree) Len() int { return len(t.nodes) }

// Children returns the children of v, or -1, -1 for a leaf.
func (t *Vtree) Children(v int) (left, right int) {
	return int(t.nodes[v].left), int(t.nodes[v].right)
}

// ancestry is a finished vtree, indexed for questions about ancestors.
type ancestry []place

type place struct {
	vnode
	first, last int32 // the subtree's range in postorder; last is the node's own position
	parent      int32 // the root is its own parent
	jump        int32 // an ancestor at a skew-binary distance, so that any is O(log n) hops away
	depth       int32
}

func newAncestry(nodes []vnode) ancestry {
	t := make(ancestry, len(nodes))
	root := int32(len(nodes) - 1)
	if root < 0 {
		return t
	}
	if slices.ContainsFunc(nodes[:root], func(n vnode) bool { return !n.joined }) {
		panic("sdd: a vtree node is not under the root")
	}
	// Going up, last is the number of descendants. Going down shifts it into place.
	for v, n := range nodes {
		t[v].vnode = n
		if n.left >= 0 {
			t[v].last = t[n.left].last + t[n.right].last + 2
		}
	}
	t[root].parent, t[root].jump = root, root
	for v := root; v >= 0; v-- {
		if p := &t[v]; p.left >= 0 {
			t.hang(p.left, v, p.first)
			t.hang(p.right, v, t[p.left].last+1)
		}
	}
	return t
}

// hang places v under its parent, with its subtree starting at first in postorder.
func (t ancestry) hang(v, parent, first int32) {
	c, p := &t[v], &t[parent]
	c.first, c.last = first, first+c.last
	c.parent, c.jump, c.depth = parent, parent, p.depth+1
	if j := &t[p.jump]; p.depth-j.depth == j.depth-t[j.jump].depth {
		c.jump = j.jump
	}
}

func (t ancestry) isLeaf(v int32) bool { return t[v].left < 0 }

// contains reports whether u is v or lies under it.
func (t ancestry) contains(v, u int32) bool {
	return t[v].first <= t[u].last && t[u].last <= t[v].last
}

// lca returns the lowest common ancestor of u and v.
func (t ancestry) lca(u, v int32) int32 {
	if t[u].depth < t[v].depth {
		u, v = v, u
	}
	for !t.contains(v, u) {
		if jump := t[v].jump; t.contains(jump, u) {
			v = t[v].parent
		} else {
			v = jump
		}
	}
	return v
}
