package network

import "slices"

// addends returns the open hinges, if the root is linear in them and each is on a settled test.
// They are then those of the last layer, under a mean.
func (v *valuation) addends() (hinges []int32) {
	for _, i := range v.open {
		switch n := &v.nodes[i]; {
		case n.op == hinge && v.states[n.args[0]].isSettled:
			hinges = append(hinges, i)
		case n.op == sum:
		case n.op == product && slices.ContainsFunc(n.args, func(arg int32) bool { return v.states[arg].isSettled }):
		case n.op == product || v.arm(i) == undecided:
			return nil
		}
	}
	return hinges
}

// areMany reports whether so many planes make far more regions together than one by one.
func (v *valuation) areMany(hinges []int32) bool {
	return len(hinges) > 2 && len(hinges)*(v.dim-1) >= 8
}

// apart returns the integral of a root that is linear in some hinges. It takes each
// with the others as zero, and then takes off what that has counted more than once.
func apart[A amount[A]](v *valuation, r region[A], hinges []int32, depth int) (total A) {
	for kept := range len(hinges) + 1 {
		length := len(v.trail)
		for k, i := range hinges {
			if k != kept {
				v.settle(i, 0, 0)
			}
		}
		if kept < len(hinges) {
			total = total.Add(search(v, r, depth+1))
		} else if v.enter(r.corners(v)); v.states[v.root].degree >= 0 {
			total = total.Add(r.integral(v, 1-len(hinges)))
		}
		v.undo(length)
	}
	return total
}
