package serve

import (
	"encoding/json"
	"slices"
	"sync"
)

const (
	recentAnswers = 64
	recentRows    = 64 // of a question, past which reading it is the larger cost
)

// recent holds the last answers to small questions about one model. They depend on no earlier call, so it can repeat them.
type recent struct {
	mu      sync.Mutex
	entries []recentAnswer
}

type recentAnswer struct {
	question string
	result   any
	warnings []string
}

// answer returns what compute does, or did for the same question.
func (r *recent) answer(c *call, compute func() (any, error)) (any, error) {
	if len(c.Rows) > recentRows {
		return compute()
	}
	o := c.Options.Options
	key, err := json.Marshal([]any{c.Rows, c.Labels, c.Terms, c.Given, o.Engine, o.Exact, o.Verify, o.Tolerance, o.Samples, o.Seed, o.Sizes})
	if err != nil {
		return nil, garbled(err)
	}
	if known, found := r.find(string(key)); found {
		c.warnings = known.warnings
		return known.result, nil
	}
	result, err := compute()
	if err == nil {
		r.mu.Lock()
		defer r.mu.Unlock()
		r.entries = append(r.entries[max(0, len(r.entries)+1-recentAnswers):], recentAnswer{string(key), result, c.warnings})
	}
	return result, err
}

func (r *recent) find(question string) (recentAnswer, bool) {
	r.mu.Lock()
	defer r.mu.Unlock()
	if i := slices.IndexFunc(r.entries, func(a recentAnswer) bool { return a.question == question }); i >= 0 {
		return r.entries[i], true
	}
	return recentAnswer{}, false
}
