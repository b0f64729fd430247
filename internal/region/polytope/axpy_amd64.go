package polytope

import (
	"golang.org/x/sys/cpu"

	"github.com/xsdd-go/xsdd/internal/value/twofold"
)

//go:noescape
func addScaledVector(dst []twofold.Number, c twofold.Number, src []twofold.Number)

// addScaled adds c·src to dst.
func addScaled(dst []twofold.Number, c twofold.Number, src []twofold.Number) {
	done := 0
	if cpu.X86.HasAVX2 && cpu.X86.HasFMA && len(src) >= 4 {
		addScaledVector(dst[:len(src)], c, src)
		done = len(src) &^ 3
	}
	addScaledPortable(dst[done:], c, src[done:])
}
