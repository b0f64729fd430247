//go:build !amd64

package polytope

import "github.com/xsdd-go/xsdd/internal/value/twofold"

// addScaled adds c·src to dst.
func addScaled(dst []twofold.Number, c twofold.Number, src []twofold.Number) {
	addScaledPortable(dst, c, src)
}
