// Package preview estimates the answers of a slow call on the side, for its progress line and in case it is stopped.
// An estimate depends on the clock, so it never enters a result.
package preview

import (
	"context"
	"slices"
	"strconv"
	"sync"
	"time"

	"github.com/xsdd-go/xsdd"
	"github.com/xsdd-go/xsdd/internal/report"
	"github.com/xsdd-go/xsdd/internal/sampler"
	"github.com/xsdd-go/xsdd/model"
)

// Slow is the time after which a call shows its progress.
const Slow = time.Second

const (
	unseenDelay = 10 * time.Second // before a preview that nobody watches and no timeout needs
	rest        = 7                // times as long as it has worked

	firstDraws, lastDraws = 1 << 10, 1 << 24
	maxMembers            = 64 // of a population, whose grounding would take the call's memory
)

// Call is what a preview is of.
type Call struct {
	Model   *model.Model
	Queries []model.Query
	Given   *model.Term
	Options xsdd.Options

	Watched bool          // somebody sees its progress
	Timeout time.Duration // 0 for none
}

// Preview holds the best estimates so far. The zero value is ready, and it is safe for concurrent use.
type Preview struct {
	mu     sync.Mutex
	best   []report.Answer    // the integral, then the answers
	begin  chan struct{}      // closed to end the delay; nil until it is started
	found  chan struct{}      // closed once there is an estimate, or will be none
	cancel context.CancelFunc // nil until it is started
}

// Start has the queries estimated if the call turns out slow.
func (p *Preview) Start(c Call) {
	if slices.ContainsFunc(c.Model.Populations(), func(p model.Population) bool {
		size, isSet := c.Options.Sizes[p.Name]
		return size > maxMembers || !isSet && p.Size > maxMembers
	}) {
		return
	}
	delay := unseenDelay
	if c.Watched {
		delay = Slow
	}
	if c.Timeout > 0 {
		delay = min(delay, c.Timeout/8)
	}
	queries := slices.Clone(c.Queries)
	for i, q := range queries {
		if q.Name == "" {
			queries[i].Name = "q" + strconv.Itoa(i+1)
		}
	}
	o := xsdd.Options{Engine: sampler.Engine, Threads: 1, Seed: c.Options.Seed, Sizes: c.Options.Sizes, Tolerance: c.Options.Tolerance}
	p.start(delay, func(ctx context.Context, draws int) (found []report.Answer, isLast bool) {
		o.Samples = draws
		return estimates(ctx, c.Model, queries, c.Given, o)
	})
}

// Means returns the queries whose estimates stand in for the distributions of some terms.
func Means(names []string, terms []*model.Term) (queries []model.Query) {
	for i, t := range terms {
		queries = append(queries, model.Query{Name: "mean of " + names[i], Term: t})
	}
	return queries
}

// estimates returns the values that the sampler reaches, and whether more draws would add nothing.
func estimates(ctx context.Context, m *model.Model, queries []model.Query, given *model.Term, o xsdd.Options) (found []report.Answer, isLast bool) {
	c, err := xsdd.Compile(ctx, m, o)
	if err != nil {
		return nil, true
	}
	r, err := c.Ask(ctx, queries, given, o)
	if isLast = err == nil && len(r.Warnings) == 0; err != nil && len(queries) > 0 {
		r, err = c.Ask(ctx, nil, nil, o)
		for i := 0; err == nil && len(queries) > 1 && i < len(queries); i++ {
			own, _ := c.Ask(ctx, queries[i:i+1], given, o) // one that fails has no answer
			r.Answers = append(r.Answers, own.Answers...)
		}
	}
	if err != nil || ctx.Err() != nil {
		return nil, false
	}
	found = []report.Answer{{Name: "WMI", Value: report.NewValue(r.WMI)}}
	for _, answer := range r.Answers {
		found = append(found, report.Answer{Name: answer.Name, Value: report.NewValue(answer.Value)})
	}
	return found, isLast
}

// start calls round with ever more draws, after a delay.
func (p *Preview) start(delay time.Duration, round func(ctx context.Context, draws int) (found []report.Answer, isLast bool)) {
	p.mu.Lock()
	defer p.mu.Unlock()
	ctx, cancel := context.WithCancel(context.Background()) // it outlasts the call's own by the grace
	p.begin, p.found, p.cancel = make(chan struct{}), make(chan struct{}), cancel
	go func() {
		announce := sync.OnceFunc(func() { close(p.found) })
		defer announce()
		for draws := firstDraws; draws <= lastDraws; draws *= 4 {
			select {
			case <-time.After(delay):
			case <-p.begin:
			case <-ctx.Done():
				return
			}
			began := time.Now()
			found, isLast := round(ctx, draws)
			if delay = rest * time.Since(began); p.keep(found) {
				announce()
			} else {
				delay /= rest
			}
			if isLast {
				return
			}
		}
	}()
}

// keep takes some estimates unless it has more, and reports whether it has any.
func (p *Preview) keep(found []report.Answer) bool {
	p.mu.Lock()
	defer p.mu.Unlock()
	if len(found) >= len(p.best) {
		p.best = found
	}
	return len(p.best) > 0
}

// End stops the preview and returns its estimates. If it has none, it waits at most grace for the first.
func (p *Preview) End(grace time.Duration) []report.Answer {
	p.mu.Lock()
	begin, found, cancel := p.begin, p.found, p.cancel
	p.mu.Unlock()
	if cancel == nil {
		return nil
	}
	if grace > 0 {
		close(begin)
		select {
		case <-found:
		case <-time.After(grace):
		}
	}
	cancel()
	p.mu.Lock()
	defer p.mu.Unlock()
	return p.best
}

// Headline returns the estimate of the first query, or of the integral if there is no other.
func (p *Preview) Headline() (estimate report.Answer, found bool) {
	p.mu.Lock()
	defer p.mu.Unlock()
	if len(p.best) == 0 {
		return estimate, false
	}
	return p.best[min(1, len(p.best)-1)], true
}
