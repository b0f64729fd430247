package main

import "golang.org/x/sys/unix"

// availableMemory returns the bytes that the process may use.
func availableMemory() int64 {
	available := uint64(unlimited)
	if physical, err := unix.SysctlUint64("hw.memsize"); err == nil {
		available = min(available, physical)
	}
	var space unix.Rlimit
	if unix.Getrlimit(unix.RLIMIT_AS, &space) == nil {
		available = min(available, space.Cur)
	}
	return int64(available)
}
