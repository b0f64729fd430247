package serve

import (
	"context"
	"errors"
	"fmt"
	"runtime/debug"
	"slices"
	"sync"
	"time"

	"github.com/xsdd-go/xsdd"
	"github.com/xsdd-go/xsdd/internal/base/work"
	"github.com/xsdd-go/xsdd/internal/preview"
)

// heartbeat is the time between the reports of a slow call.
const heartbeat = 250 * time.Millisecond

// A verb carries out a call. It returns the result, and may set the bytes that go with that.
type verb func(*call) (any, error)

var verbs = map[string]verb{
	"load":     load,
	"parse":    parse,
	"define":   define,
	"sort":     on(sortOf),
	"ask":      on(ask),
	"answers":  on(answers),
	"sample":   on(sample),
	"joint":    on(joint),
	"save":     on(save),
	"marginal": on(marginal),
	"check":    check,

	"cdf":       on(cdf),
	"quantile":  on(quantile),
	"pdfs":      on(each((*xsdd.Marginal).Density)),
	"cdfs":      on(each((*xsdd.Marginal).CDF)),
	"quantiles": on(each((*xsdd.Marginal).Quantile)),
	"masses":    on(masses),
	"outline":   on(outline),
}

// on returns a verb about something that is kept.
func on[T any](do func(*call, T) (any, error)) verb {
	return func(c *call) (any, error) {
		subject, isKept := c.subject.(T)
		if !isKept {
			return nil, errMissing
		}
		return do(c, subject)
	}
}

// call is a request that is being answered.
type call struct {
	*request
	server  *server
	subject any // what is kept under On, or nil
	ctx     context.Context
	trail   work.Trail
	preview preview.Preview
	output  []byte // for the last reply

	mu       sync.Mutex
	stage    string
	warnings []string
}

// run returns the last reply. It does not wait for work that has been stopped, which may be blocked in a read.
func (c *call) run() reply {
	if limit := c.timeout(); limit > 0 {
		ctx, cancel := context.WithTimeoutCause(c.ctx, limit, fmt.Errorf("%w: the limit is %v", errTime, limit))
		defer cancel()
		c.ctx = ctx
	}
	defer c.preview.End(0)
	c.Options.Warn = func(w error) { c.warn(w) }
	done := make(chan reply, 1)
	c.server.working.Go(func() { done <- c.work() })
	beat := time.NewTimer(preview.Slow)
	defer beat.Stop()
	for {
		select {
		case last := <-done:
			return last
		case <-beat.C:
			c.server.send(c.progress())
			beat.Reset(heartbeat)
		case <-c.ctx.Done():
			if errors.Is(context.Cause(c.ctx), xsdd.ErrMemory) {
				return <-done
			}
			return reply{ID: c.ID, Failure: c.failure(context.Cause(c.ctx))}
		}
	}
}

func (c *call) work() reply {
	work.Widen()
	var result any
	err := work.Catch(func() {
		do := verbs[c.Do]
		if do == nil {
			work.Abandon(fmt.Errorf("%w: there is no verb %q", xsdd.ErrFault, c.Do))
		}
		var err error
		result, err = do(c)
		work.Abandon(err)
	})
	if err == nil {
		return reply{ID: c.ID, Result: result, Warnings: c.warnings, data: c.output}
	}
	if cause := context.Cause(c.ctx); cause != nil {
		err = cause
	}
	if errors.Is(err, xsdd.ErrMemory) {
		debug.FreeOSMemory() // or the next call would be stopped for what this one has left
	}
	return reply{ID: c.ID, Failure: c.failure(err), Warnings: c.warnings}
}

func (c *call) warn(warnings ...error) {
	c.mu.Lock()
	defer c.mu.Unlock()
	for _, w := range warnings {
		if !slices.Contains(c.warnings, w.Error()) {
			c.warnings = append(c.warnings, w.Error())
		}
	}
}

func (c *call) reach(stage string) {
	c.mu.Lock()
	defer c.mu.Unlock()
	c.stage = stage
}

func (c *call) progress() reply {
	c.mu.Lock()
	defer c.mu.Unlock()
	r := reply{ID: c.ID, More: true, Stage: c.stage}
	if r.Stage == "" {
		r.Stage = "reading"
	}
	if e, found := c.preview.Headline(); found {
		r.Estimate = &e
	}
	return r
}
