package sdd

// applyCache remembers results of Apply. It is direct-mapped: a new entry
// replaces whichever one shares its slot.
type applyCache struct {
	slots  []cached
	misses int // entries stored since the cache last grew
}

// cached says that a op b is result. Operands are never constants, so the zero value matches nothing.
type cached struct {
	op           Op
	a, b, result Node
}

func (c *applyCache) slot(op Op, a, b Node) *cached {
	return &c.slots[mix(uint64(op)<<62, pack(a, b))&uint64(len(c.slots)-1)]
}

func (c *applyCache) find(op Op, a, b Node) (Node, bool) {
	e := c.slot(op, a, b)
	return e.result, e.a == a && e.b == b && e.op == op
}

// store also grows a cache that is overwritten again and again, since showing
// primes to be disjoint fills it without making any node.
func (c *applyCache) store(op Op, a, b, result Node) {
	*c.slot(op, a, b) = cached{op, a, b, result}
	c.misses++
	if c.misses > missesPerSlot*len(c.slots) && len(c.slots) < busyCacheSlots {
		c.grow()
	}
}

func (c *applyCache) grow() {
	old := c.slots
	c.slots, c.misses = make([]cached, 2*len(old)), 0
	for _, e := range old {
		if e.a != False {
			*c.slot(e.op, e.a, e.b) = e
		}
	}
}
