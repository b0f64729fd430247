package plot

import (
	"bytes"
	"encoding/xml"
	"fmt"
	"io"
	"math"
)

// WriteSVG writes f as SVG. Names stay text, whatever they hold.
func WriteSVG(w io.Writer, f Figure) error {
	c := &svg{}
	c.printf(`<svg xmlns="http://www.w3.org/2000/svg" width="%d" height="%d" viewBox="0 0 %[1]d %[2]d" font-family="sans-serif" font-size="%d">`+"\n",
		width, height, fontSize)
	c.box(Point{}, Point{width, height}, paper)
	if err := f.draw(c); err != nil {
		return err
	}
	c.printf("</svg>\n")
	_, err := c.out.WriteTo(w)
	return err
}

// svg is a canvas that collects elements in memory, which cannot fail.
type svg struct{ out bytes.Buffer }

func (s *svg) printf(format string, args ...any) { _, _ = fmt.Fprintf(&s.out, format, args...) }

func (s *svg) box(a, b Point, c rgb) {
	s.printf(`<rect x="%.2f" y="%.2f" width="%.2f" height="%.2f" fill="#%06x" shape-rendering="crispEdges"/>`+"\n",
		min(a.X, b.X), min(a.Y, b.Y), math.Abs(a.X-b.X), math.Abs(a.Y-b.Y), c)
}

func (s *svg) polygon(corners []Point, c rgb) {
	s.printf(`<polygon points="%s" fill="#%06x"/>`+"\n", coordinates(corners), c)
}

func (s *svg) line(through []Point, thickness float64, c rgb) {
	s.printf(`<polyline points="%s" fill="none" stroke="#%06x" stroke-width="%g" stroke-linejoin="round"/>`+"\n",
		coordinates(through), c, thickness)
}

func (s *svg) disc(centre Point, radius float64, c rgb) {
	s.printf(`<circle cx="%.2f" cy="%.2f" r="%g" fill="#%06x"/>`+"\n", centre.X, centre.Y, radius, c)
}

func (s *svg) text(l label) {
	side := map[anchor]string{start: "start", middle: "middle", end: "end"}[l.anchor]
	s.printf(`<text x="%.2f" y="%.2f" text-anchor="%s" fill="#%06x"`, l.at.X, l.at.Y, side, l.color)
	if l.upwards {
		s.printf(` transform="rotate(-90 %.2f %.2f)"`, l.at.X, l.at.Y)
	}
	s.printf(">")
	_ = xml.EscapeText(&s.out, []byte(l.text))
	s.printf("</text>\n")
}

func coordinates(points []Point) (text []byte) {
	for _, p := range points {
		text = fmt.Appendf(text, "%.2f,%.2f ", p.X, p.Y)
	}
	return bytes.TrimSpace(text)
}
