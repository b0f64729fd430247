//go:build !linux && !darwin && !windows

package memory

// available knows no limit on this system.
func available() int64 { return unlimited }
