package serve

import (
	"bufio"
	"context"
	"errors"
	"io"
	"sync"
	"time"

	"github.com/xsdd-go/xsdd/internal/base/memory"
)

const (
	// idleTime is how long the memory is still watched after the last call.
	idleTime = time.Second
	// farewell is how long the calls have to remove their temporary files once the parent has gone.
	farewell = time.Second
)

// server is the state that the calls share.
type server struct {
	writing sync.Mutex
	out     io.Writer
	working sync.WaitGroup

	mu      sync.Mutex
	kept    map[int64]any
	calls   map[int64]context.CancelCauseFunc
	unwatch context.CancelFunc // nil while the memory is not watched
	idle    *time.Timer
}

// Run answers the requests from in until that ends. It owns the process, whose garbage collector it paces.
func Run(ctx context.Context, in io.Reader, out io.Writer) error {
	ctx, cancel := context.WithCancel(ctx)
	s := &server{out: out, kept: map[int64]any{}, calls: map[int64]context.CancelCauseFunc{}}
	s.idle = time.AfterFunc(idleTime, s.rest)
	err := s.listen(ctx, bufio.NewReader(in))
	cancel()
	ended := make(chan struct{})
	go func() {
		s.working.Wait()
		close(ended)
	}()
	select {
	case <-ended:
	case <-time.After(farewell):
	}
	if errors.Is(err, io.EOF) {
		return nil
	}
	return err
}

// listen never waits for a call, so it sees a cancellation or the end of the parent at once.
func (s *server) listen(ctx context.Context, in *bufio.Reader) error {
	for {
		r, err := readRequest(in)
		if err != nil {
			return err
		}
		s.mu.Lock()
		switch r.Do {
		case "cancel":
			if stop := s.calls[r.ID]; stop != nil {
				stop(nil)
			}
		case "forget":
			delete(s.kept, r.On)
		default:
			s.begin(ctx, r)
		}
		s.mu.Unlock()
	}
}

// begin starts a call. The caller holds the lock.
func (s *server) begin(ctx context.Context, r *request) {
	if s.unwatch == nil {
		var watch context.Context
		watch, s.unwatch = context.WithCancel(ctx)
		memory.Govern(watch, 0, s.stopAll)
	}
	c := &call{request: r, server: s, subject: s.kept[r.On]}
	c.ctx, s.calls[r.ID] = context.WithCancelCause(c.trail.In(ctx))
	s.working.Go(func() {
		last := c.run()
		s.mu.Lock()
		if stop := s.calls[r.ID]; stop != nil {
			stop(nil)
		}
		delete(s.calls, r.ID)
		s.mu.Unlock()
		s.idle.Reset(idleTime)
		s.send(last)
	})
}

func (s *server) stopAll(cause error) {
	s.mu.Lock()
	defer s.mu.Unlock()
	for _, stop := range s.calls {
		stop(cause)
	}
}

// rest lets an idle process sleep.
func (s *server) rest() {
	s.mu.Lock()
	defer s.mu.Unlock()
	if len(s.calls) == 0 && s.unwatch != nil {
		s.unwatch()
		s.unwatch = nil
	}
}

// send ignores a failure: if the parent has gone, its requests end too.
func (s *server) send(r reply) {
	frame := r.frame()
	s.writing.Lock()
	defer s.writing.Unlock()
	_, _ = s.out.Write(frame)
}

// keep keeps what a call has made, unless that was cancelled: the parent may have asked to forget it already.
func (c *call) keep(thing any) error {
	c.server.mu.Lock()
	defer c.server.mu.Unlock()
	if c.ctx.Err() == nil && c.server.kept[c.Keep] == nil {
		c.server.kept[c.Keep] = thing
	}
	return context.Cause(c.ctx)
}
