package main

import (
	"io"
	"os"
	"sync"
	"time"

	"github.com/schollz/progressbar/v3"
	"golang.org/x/term"

	"github.com/xsdd-go/xsdd/internal/preview"
)

const progressTick = 100 * time.Millisecond

// progress shows a spinner with the current stage, the elapsed time and a note. It is
// safe for concurrent use.
type progress struct {
	start time.Time
	aside func() string // what follows the time

	mu    sync.Mutex
	out   io.Writer                // nil if nothing is to be shown
	stage string                   // empty while hidden
	timer *time.Timer              // nil until the first stage
	bar   *progressbar.ProgressBar // nil unless it is on the screen
}

// newProgress returns a progress that draws on w if that is a terminal.
func newProgress(w io.Writer, aside func() string) *progress {
	p := &progress{start: time.Now(), aside: aside}
	if isTerminal(w) && os.Getenv("TERM") != "dumb" {
		p.out = w
	}
	return p
}

func isTerminal(stream any) bool {
	f, ok := stream.(*os.File)
	return ok && term.IsTerminal(int(f.Fd()))
}

// show names the stage that the run has reached.
func (p *progress) show(stage string) {
	p.mu.Lock()
	defer p.mu.Unlock()
	p.stage = stage
	if p.out != nil && p.timer == nil {
		p.timer = time.AfterFunc(preview.Slow, p.tick)
	}
}

func (p *progress) isShown() bool {
	p.mu.Lock()
	defer p.mu.Unlock()
	return p.out != nil
}

// hide clears the line for other output, until the next stage.
func (p *progress) hide() {
	p.mu.Lock()
	defer p.mu.Unlock()
	p.erase()
}

// close clears the line for good.
func (p *progress) close() {
	p.mu.Lock()
	defer p.mu.Unlock()
	p.erase()
	p.out = nil
}

func (p *progress) erase() {
	if p.bar != nil {
		_ = p.bar.Clear()
	}
	p.stage, p.bar = "", nil
}

func (p *progress) tick() {
	p.mu.Lock()
	defer p.mu.Unlock()
	if p.out == nil {
		return
	}
	if p.stage != "" {
		p.draw()
	}
	p.timer.Reset(progressTick)
}

// draw keeps the time itself, since the bar's own clock starts a delay late.
func (p *progress) draw() {
	if p.bar == nil {
		p.bar = progressbar.NewOptions(-1,
			progressbar.OptionSetWriter(p.out),
			progressbar.OptionSpinnerType(9),
			progressbar.OptionSetSpinnerChangeInterval(0), // turn only when drawn, with no goroutine of its own
			progressbar.OptionSetElapsedTime(false),
			progressbar.OptionSetPredictTime(false),
		)
	}
	p.bar.Describe(p.stage + ", " + time.Since(p.start).Truncate(time.Second).String() + p.aside())
}
