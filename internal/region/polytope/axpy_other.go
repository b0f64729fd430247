//go:build !amd64

package polytope

// addScaled adds c·src to dst.
func addScaled(dst []twofold, c twofold, src []twofold) { addScaledPortable(dst, c, src) }
