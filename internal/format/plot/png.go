package plot

import (
	"image"
	"image/draw"
	"image/png"
	"io"
	"math"

	"golang.org/x/image/font"
	"golang.org/x/image/font/gofont/goregular"
	"golang.org/x/image/font/opentype"
	"golang.org/x/image/math/fixed"
	"golang.org/x/image/vector"
)

const (
	zoom        = 2 // pixels to a unit
	discCorners = 24
)

// WritePNG writes f as PNG. Its font covers Latin, Greek and Cyrillic.
func WritePNG(w io.Writer, f Figure) error {
	typeface, err := opentype.Parse(goregular.TTF)
	if err != nil {
		return err
	}
	face, err := opentype.NewFace(typeface, &opentype.FaceOptions{Size: fontSize, DPI: 72 * zoom})
	if err != nil {
		return err
	}
	c := raster{image.NewRGBA(image.Rect(0, 0, width*zoom, height*zoom)), face}
	c.box(Point{}, Point{width, height}, paper)
	if err := f.draw(c); err != nil {
		return err
	}
	return png.Encode(w, c.image)
}

// raster is a canvas of pixels.
type raster struct {
	image *image.RGBA
	face  font.Face
}

func pixel(p Point) image.Point {
	return image.Pt(int(math.Round(p.X*zoom)), int(math.Round(p.Y*zoom)))
}

func (r raster) box(a, b Point, c rgb) {
	draw.Draw(r.image, image.Rectangle{pixel(a), pixel(b)}.Canon(), image.NewUniform(c.color()), image.Point{}, draw.Src)
}

func (r raster) polygon(corners []Point, c rgb) {
	var bounds image.Rectangle
	for _, p := range corners {
		bounds = bounds.Union(image.Rect(-1, -1, 1, 1).Add(pixel(p)))
	}
	bounds = bounds.Intersect(r.image.Rect)
	path := vector.NewRasterizer(bounds.Dx(), bounds.Dy())
	next := path.MoveTo
	for _, p := range corners {
		next(float32(p.X*zoom)-float32(bounds.Min.X), float32(p.Y*zoom)-float32(bounds.Min.Y))
		next = path.LineTo
	}
	path.ClosePath()
	path.Draw(r.image, bounds, image.NewUniform(c.color()), image.Point{})
}

func (r raster) line(through []Point, thickness float64, c rgb) {
	for i, b := range through[1:] {
		a := through[i]
		length := math.Hypot(b.X-a.X, b.Y-a.Y)
		if length == 0 {
			continue
		}
		dx, dy := (a.Y-b.Y)/length*thickness/2, (b.X-a.X)/length*thickness/2
		r.polygon([]Point{{a.X + dx, a.Y + dy}, {b.X + dx, b.Y + dy}, {b.X - dx, b.Y - dy}, {a.X - dx, a.Y - dy}}, c)
		if i > 0 {
			r.disc(a, thickness/2, c)
		}
	}
}

func (r raster) disc(centre Point, radius float64, c rgb) {
	corners := make([]Point, discCorners)
	for i := range corners {
		sin, cos := math.Sincos(2 * math.Pi * float64(i) / discCorners)
		corners[i] = Point{centre.X + radius*cos, centre.Y + radius*sin}
	}
	r.polygon(corners, c)
}

func (r raster) text(l label) {
	length := font.MeasureString(r.face, l.text).Ceil()
	before := int(float64(length) * float64(l.anchor))
	mask := image.NewAlpha(image.Rect(-before-zoom, -fontSize*zoom, length-before+zoom, fontSize*zoom/2))
	(&font.Drawer{Dst: mask, Src: image.Opaque, Face: r.face, Dot: fixed.P(-before, 0)}).DrawString(l.text)
	if l.upwards {
		mask = turnLeft(mask)
	}
	draw.DrawMask(r.image, mask.Rect.Add(pixel(l.at)), image.NewUniform(l.color.color()), image.Point{}, mask, mask.Rect.Min, draw.Over)
}

// turnLeft rotates a mask by a quarter turn about the origin.
func turnLeft(mask *image.Alpha) *image.Alpha {
	b := mask.Rect
	turned := image.NewAlpha(image.Rect(b.Min.Y, -b.Max.X, b.Max.Y, -b.Min.X))
	for y := b.Min.Y; y < b.Max.Y; y++ {
		for x := b.Min.X; x < b.Max.X; x++ {
			turned.SetAlpha(y, -x-1, mask.AlphaAt(x, y))
		}
	}
	return turned
}
