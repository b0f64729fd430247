package plot

import (
	"io"
	"strings"

	"gonum.org/v1/plot/font"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
	"gonum.org/v1/plot/vg/vgimg"
)

// dpi is twice the resolution of an ordinary screen.
const dpi = 192

// WritePNG writes f as PNG. Its font covers Latin, Greek and Cyrillic.
func WritePNG(w io.Writer, f Figure) error {
	c := vgimg.NewWith(vgimg.UseWH(width, height), vgimg.UseDPI(dpi))
	if err := f.draw(draw.New(boxing{c})); err != nil {
		return err
	}
	_, err := vgimg.PngCanvas{Canvas: c}.WriteTo(w)
	return err
}

// boxing is a canvas that shows a box for each character that the font lacks, where vgimg shows nothing.
type boxing struct{ *vgimg.Canvas }

func (c boxing) FillString(face font.Face, at vg.Point, text string) {
	c.Canvas.FillString(face, at, strings.Map(func(r rune) rune {
		if glyph, err := face.Face.GlyphIndex(nil, r); err != nil || glyph == 0 {
			return '□'
		}
		return r
	}, text))
}
