//go:build !linux && !darwin && !windows

package main

// availableMemory knows no limit on this system.
func availableMemory() int64 { return unlimited }
