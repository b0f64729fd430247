package main

import (
	"context"
	"fmt"
	"slices"
	"strconv"
	"sync"
	"time"

	"github.com/xsdd-go/xsdd"
	"github.com/xsdd-go/xsdd/internal/report"
	"github.com/xsdd-go/xsdd/internal/sampler"
	"github.com/xsdd-go/xsdd/model"
)

const (
	unseenDelay  = 10 * time.Second       // before a preview that nobody watches and no timeout needs
	previewGrace = 500 * time.Millisecond // for a first estimate, once the run has been stopped
	previewRest  = 7                      // times as long as it has worked

	firstDraws, lastDraws = 1 << 10, 1 << 24
	maxPreviewedMembers   = 64 // of a population, whose grounding would take the run's memory
)

// estimate is a named value of a preview.
type estimate struct {
	name  string
	value report.Value
}

// preview estimates the answers of a slow run on the side. It depends on the clock, so it never enters a result.
// The zero value is ready, and it is safe for concurrent use.
type preview struct {
	mu     sync.Mutex
	best   []estimate         // the integral, then the answers
	begin  chan struct{}      // closed to end the delay; nil until it is started
	found  chan struct{}      // closed once there is an estimate, or will be none
	cancel context.CancelFunc // nil until it is started
}

// startPreview has queries estimated if the run turns out slow.
func (a *app) startPreview(m *model.Model, queries []model.Query, given *model.Term) {
	if slices.ContainsFunc(m.Populations(), func(p model.Population) bool {
		size, isSet := a.options.Sizes[p.Name]
		return size > maxPreviewedMembers || !isSet && p.Size > maxPreviewedMembers
	}) {
		return
	}
	delay := unseenDelay
	if a.progress.isShown() {
		delay = progressDelay
	}
	if a.limits.timeout > 0 {
		delay = min(delay, a.limits.timeout/8)
	}
	queries = slices.Clone(queries)
	for i, q := range queries {
		if q.Name == "" {
			queries[i].Name = "q" + strconv.Itoa(i+1)
		}
	}
	o := xsdd.Options{Engine: sampler.Engine, Threads: 1, Seed: a.options.Seed, Sizes: a.options.Sizes, Tolerance: a.options.Tolerance}
	a.preview.start(delay, func(ctx context.Context, draws int) (found []estimate, isLast bool) {
		o.Samples = draws
		if found, isLast = estimates(ctx, m, queries, given, o); len(found) > 0 {
			first := found[min(1, len(found)-1)]
			a.progress.note(fmt.Sprintf("%s ≈ %s", printable(first.name), roughText(first.value)))
		}
		return found, isLast
	})
}

// estimates returns the values that the sampler reaches, and whether more draws would add nothing.
func estimates(ctx context.Context, m *model.Model, queries []model.Query, given *model.Term, o xsdd.Options) (found []estimate, isLast bool) {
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
	found = []estimate{{"WMI", report.NewValue(r.WMI)}}
	for _, answer := range r.Answers {
		found = append(found, estimate{answer.Name, report.NewValue(answer.Value)})
	}
	return found, isLast
}

// start calls round with ever more draws, after a delay.
func (p *preview) start(delay time.Duration, round func(ctx context.Context, draws int) (found []estimate, isLast bool)) {
	p.mu.Lock()
	defer p.mu.Unlock()
	ctx, cancel := context.WithCancel(context.Background()) // it outlasts the run's own by the grace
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
			if delay = previewRest * time.Since(began); p.keep(found) {
				announce()
			} else {
				delay /= previewRest
			}
			if isLast {
				return
			}
		}
	}()
}

// keep takes some estimates unless it has more, and reports whether it has any.
func (p *preview) keep(found []estimate) bool {
	p.mu.Lock()
	defer p.mu.Unlock()
	if len(found) >= len(p.best) {
		p.best = found
	}
	return len(p.best) > 0
}

// end stops the preview and returns its estimates. If it has none, it waits at most grace for the first.
func (p *preview) end(grace time.Duration) []estimate {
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

// roughText is a value for the progress line.
func roughText(v report.Value) string {
	if v.StandardError == "" {
		return v.Value
	}
	return v.Value + " ± " + v.StandardError
}
