package memory

import "golang.org/x/sys/unix"

// available returns the bytes that the process may use.
func available() int64 {
	least := uint64(unlimited)
	if physical, err := unix.SysctlUint64("hw.memsize"); err == nil {
		least = min(least, physical)
	}
	var space unix.Rlimit
	if unix.Getrlimit(unix.RLIMIT_AS, &space) == nil {
		least = min(least, space.Cur)
	}
	return int64(least)
}
