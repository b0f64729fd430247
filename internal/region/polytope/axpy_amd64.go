package polytope

import "golang.org/x/sys/cpu"

//go:noescape
func addScaledVector(dst []twofold, c twofold, src []twofold)

// addScaled adds c·src to dst.
func addScaled(dst []twofold, c twofold, src []twofold) {
	done := 0
	if cpu.X86.HasAVX2 && cpu.X86.HasFMA && len(src) >= 4 {
		addScaledVector(dst[:len(src)], c, src)
		done = len(src) &^ 3
	}
	addScaledPortable(dst[done:], c, src[done:])
}
