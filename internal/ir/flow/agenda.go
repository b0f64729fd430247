package flow

import "container/heap"

// agenda hands out nodes from the newest to the oldest, each with the contenders that have held it.
type agenda struct {
	ids     []int
	holders map[int][]*contender
}

// enter records that c holds those nodes of f that are older than a limit.
func (a *agenda) enter(c *contender, f Form, limit int) {
	if a.holders == nil {
		a.holders = map[int][]*contender{}
	}
	for _, t := range f.Terms {
		if t.Var >= limit {
			break
		}
		if a.holders[t.Var] == nil {
			heap.Push(a, t.Var)
		}
		a.holders[t.Var] = append(a.holders[t.Var], c)
	}
}

func (a *agenda) next() (int, []*contender) {
	id := heap.Pop(a).(int)
	return id, a.holders[id]
}

func (a *agenda) Len() int           { return len(a.ids) }
func (a *agenda) Less(i, j int) bool { return a.ids[i] > a.ids[j] }
func (a *agenda) Swap(i, j int)      { a.ids[i], a.ids[j] = a.ids[j], a.ids[i] }
func (a *agenda) Push(id any)        { a.ids = append(a.ids, id.(int)) }

func (a *agenda) Pop() any {
	last := a.ids[len(a.ids)-1]
	a.ids = a.ids[:len(a.ids)-1]
	return last
}
