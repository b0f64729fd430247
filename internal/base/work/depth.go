package work

// framesPerStack keeps one goroutine's stack to tens of megabytes.
const framesPerStack = 10_000

// Depth lets a recursion go as deep as memory allows. The runtime ends the
// process when one goroutine's stack reaches its limit, so every so many
// levels the recursion moves to a new goroutine. The zero value is ready to
// use, by one recursion at a time.
type Depth struct{ levels int }

// Descend calls f one level further down. A panic in f reaches the caller.
func Descend[T any](d *Depth, f func() T) T {
	d.levels++
	if d.levels%framesPerStack != 0 {
		result := f()
		d.levels--
		return result
	}
	return onNewStack(d, f)
}

func onNewStack[T any](d *Depth, f func() T) (result T) {
	fault := make(chan any)
	go func() {
		defer func() { fault <- recover() }()
		result = f()
	}()
	if r := <-fault; r != nil {
		panic(r)
	}
	d.levels--
	return result
}

// AtDepth calls f, for a recursion that knows its own depth.
func AtDepth[T any](level int, f func() T) T { return Descend(&Depth{levels: level}, f) }

// Widen gives a new goroutine, in one step, the stack that most questions need. The runtime would double it
// five times, and copy every frame each time, which is a quarter of the cost of a small question.
//
//go:noinline
func Widen() {
	var room [40 << 10]byte
	touch(room[:])
}

//go:noinline
func touch([]byte) {}
