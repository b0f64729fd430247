package tables

import "slices"

// blockRows is about how many rows of a bucket are handed to the arithmetic at once.
const blockRows = 512

// arithmetic works on entries of type T, whose zero value is 0.
type arithmetic[T any] interface {
	// accumulate adds to each entry of sum the product of the entries of the
	// factors at the same place. It returns its cost, in 1/64 of a step.
	accumulate(sum block[T], factors []block[T]) int
}

// block is the entries of a table at some offsets, which may repeat.
type block[T any] struct {
	entries []T
	offsets []int32
}

// eliminate is variable elimination. It returns all tables by number, but unless
// it is to keep them, those messages are nil that another has taken in.
func eliminate[T any](s *schedule, a arithmetic[T], leaves [][]T, keep bool) [][]T {
	tables, states := slices.Clip(leaves), make([]int, len(s.sizes))
	var spare []T // successive messages are mostly of one size
	for i := range s.buckets {
		b := &s.buckets[i]
		var message []T
		if rows := int(s.rows(s.scopes[b.message])); rows == len(spare) {
			message = spare
			clear(message)
		} else {
			message = make([]T, rows)
		}
		tables, spare = append(tables, message), nil
		sumProducts(s, b, a, tables, states)
		for _, used := range b.tables {
			if used >= len(leaves) && !keep {
				if len(tables[used]) > len(spare) {
					spare = tables[used]
				}
				tables[used] = nil
			}
		}
	}
	return tables
}

// sumProducts fills in the message of a bucket. It runs through the free nodes
// alone, and those that no function reads are the inner loop, as a list of offsets into each table.
func sumProducts[T any](s *schedule, b *bucket, a arithmetic[T], tables [][]T, states []int) {
	var inner, outer []int
	for _, v := range b.free {
		read := slices.ContainsFunc(b.functions, func(f *factor) bool { return slices.Contains(f.scope, v) })
		if states[v] = 0; !read && s.rows(inner) < blockRows && s.rows(inner)*float64(s.sizes[v]) <= 8*blockRows {
			inner = append(inner, v)
		} else {
			outer = append(outer, v)
		}
	}
	numbers := append([]int{b.message}, b.tables...)
	blocks := make([]block[T], len(numbers))
	for k, i := range numbers {
		blocks[k].offsets = s.offsets(s.scopes[i], inner)
	}
	owed := 64 * len(numbers)
	s.each(outer, states, func() {
		if owed += 4; owed >= 1<<12 {
			s.job.Step(owed / 64)
			owed = 0
		}
		for _, f := range b.functions {
			if states[f.out] = int(f.states[s.row(f.scope, states)]); states[f.out] == none {
				return
			}
		}
		for k, i := range numbers {
			blocks[k].entries = tables[i][s.row(s.scopes[i], states):]
		}
		owed += a.accumulate(blocks[0], blocks[1:])
	})
	s.job.Step(owed / 64)
}

// offsets returns the row of a scope for each row of inner, while its other nodes are in state 0.
func (n *network) offsets(scope, inner []int) []int32 {
	offsets := make([]int32, 1, int(n.rows(inner)))
	for _, v := range inner {
		stride, before := n.stride(scope, v), offsets
		for state := 1; state < n.sizes[v]; state++ {
			for _, offset := range before {
				offsets = append(offsets, offset+int32(state*stride))
			}
		}
	}
	return offsets
}
