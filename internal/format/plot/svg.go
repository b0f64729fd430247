package plot

import (
	"io"
	"strings"

	"gonum.org/v1/plot/vg/draw"
	"gonum.org/v1/plot/vg/vgsvg"
)

// WriteSVG writes f as SVG. Names stay text, whatever they hold.
func WriteSVG(w io.Writer, f Figure) error {
	c := vgsvg.New(width, height)
	if err := f.draw(draw.New(c)); err != nil {
		return err
	}
	var svg strings.Builder
	if _, err := c.WriteTo(&svg); err != nil {
		return err
	}
	// vgsvg has no options for these. No name can match, since its quotes are escaped.
	_, err := strings.NewReplacer(
		// Most machines lack the font. Arial and Helvetica have its widths.
		`"font-family:Liberation Sans;`, `"font-family:Liberation Sans,Arial,Helvetica,sans-serif;`,
		// The images are PNG, and cells should stay sharp when enlarged.
		`xlink:href="data:image/jpg;`, `preserveAspectRatio="none" style="image-rendering:pixelated" xlink:href="data:image/png;`,
	).WriteString(w, svg.String())
	return err
}
