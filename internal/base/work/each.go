package work

import (
	"runtime"
	"sync"
	"sync/atomic"
	"time"
)

// Each calls f(0) … f(n-1), on as many cores as are free, and waits for them.
// If some are abandoned, the computation stops with the error of the first.
func (j *Job) Each(n int, f func(i int)) {
	if j == nil || n < 2 || j.pool == nil {
		for i := range n {
			f(i)
		}
		return
	}
	b := &batch{n: int64(n), f: f, failedAt: int64(n)}
	b.next.Store(1)
	j.pool.offer(b)
	b.call(0)
	b.drain()
	if j.pool.withdraw(b); b.helping.Load() > 0 && !soon(func() bool { return b.helping.Load() == 0 }) {
		j.pool.lending(b.helpers.Wait)
	}
	Abandon(b.err)
}

// Try is Each for a function that may fail. It returns the error of the first that does.
func (j *Job) Try(n int, f func(i int) error) error {
	return j.Attempt(func() error {
		j.Each(n, func(i int) { Abandon(f(i)) })
		return nil
	})
}

// batch is one call of Each.
type batch struct {
	n       int64
	f       func(int)
	next    atomic.Int64
	helpers sync.WaitGroup
	helping atomic.Int32 // their number

	older, newer *batch // in the pool's list, if listed; its lock guards these and the next line
	listed       bool

	mu       sync.Mutex
	failedAt int64
	err      error
}

func (b *batch) drain() {
	for i := b.next.Add(1) - 1; i < b.n; i = b.next.Add(1) - 1 {
		b.call(i)
	}
}

func (b *batch) call(i int64) {
	if err := Catch(func() { b.f(int(i)) }); err != nil {
		b.next.Store(b.n)
		b.mu.Lock()
		if i < b.failedAt {
			b.failedAt, b.err = i, err
		}
		b.mu.Unlock()
	}
}

// pool holds the cores of a job. One that falls idle joins the oldest batch that has calls left, since those tend to be the longest.
type pool struct {
	mu             sync.Mutex
	spare          int // idle cores; negative while goroutines that have waited outnumber those that made way
	oldest, newest *batch
	offers         atomic.Int64
}

// offer lists a batch, and sets idle cores to work.
func (p *pool) offer(b *batch) {
	p.mu.Lock()
	defer p.mu.Unlock()
	if b.listed, b.older, p.newest = true, p.newest, b; b.older == nil {
		p.oldest = b
	} else {
		b.older.newer = b
	}
	p.offers.Add(1)
	for range min(int64(p.spare), b.n-1) {
		p.spare--
		go p.serve()
	}
}

// withdraw takes a batch off the list, so that no further goroutine joins it.
func (p *pool) withdraw(b *batch) {
	p.mu.Lock()
	defer p.mu.Unlock()
	p.unlist(b)
}

func (p *pool) unlist(b *batch) {
	if !b.listed {
		return
	}
	if b.listed = false; b.older == nil {
		p.oldest = b.newer
	} else {
		b.older.newer = b.newer
	}
	if b.newer == nil {
		p.newest = b.older
	} else {
		b.newer.older = b.older
	}
}

// open returns the oldest batch that has calls left, or nil.
func (p *pool) open() *batch {
	for p.oldest != nil && p.oldest.next.Load() >= p.oldest.n {
		p.unlist(p.oldest)
	}
	return p.oldest
}

// serve spends one core on the open batches, until none has come for a while.
func (p *pool) serve() {
	p.mu.Lock()
	defer p.mu.Unlock()
	for p.spare >= 0 {
		b := p.open()
		if b == nil {
			seen := p.offers.Load()
			p.mu.Unlock()
			isNew := soon(func() bool { return p.offers.Load() != seen })
			if p.mu.Lock(); isNew || p.open() != nil {
				continue
			}
			break
		}
		b.helping.Add(1)
		b.helpers.Add(1)
		p.mu.Unlock()
		b.drain()
		b.helping.Add(-1)
		b.helpers.Done()
		p.mu.Lock()
	}
	p.spare++
}

// soon reports whether something happens in about the time that it takes to put a core to sleep and wake it.
func soon(happens func() bool) bool {
	const patience = 100 * time.Microsecond
	for start := time.Now(); !happens(); runtime.Gosched() {
		if time.Since(start) > patience {
			return false
		}
	}
	return true
}

// lending calls wait, and meanwhile lets the caller's core serve the open batches.
func (p *pool) lending(wait func()) {
	p.mu.Lock()
	if p.spare >= 0 && p.open() != nil {
		go p.serve()
	} else {
		p.spare++
	}
	p.mu.Unlock()
	wait()
	p.mu.Lock()
	p.spare--
	p.mu.Unlock()
}
