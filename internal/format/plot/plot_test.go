package plot

import (
	"bytes"
	"encoding/xml"
	"errors"
	"image"
	"image/color"
	"image/png"
	"io"
	"math"
	"slices"
	"strings"
	"testing"
)

func TestNamesStayTextInSVG(t *testing.T) {
	const name = `</text><b a="1">&`
	for _, f := range []Figure{
		Curve{Name: name, Density: []Point{{0, 0}, {1, 1}, {1, 0}}, Masses: []Point{{0, 0.5}}},
		Curve{Name: name, Masses: []Point{{3, 1}}},
		Bars{Name: name, True: 1},
		HeatMap{Y: Axis{Name: name}, XEdges: []float64{0, 1}, YEdges: []float64{0, 1}, P: [][]float64{{1}}},
	} {
		var out bytes.Buffer
		var picture struct {
			Texts  []string `xml:"g>text"`
			Turned []string `xml:"g>g>text"`
		}
		if err := errors.Join(WriteSVG(&out, f), xml.Unmarshal(out.Bytes(), &picture)); err != nil || !slices.Contains(slices.Concat(picture.Texts, picture.Turned), name) {
			t.Errorf("%T has the texts %q, and the error %v", f, picture.Texts, err)
		}
	}
}

func TestHeatMapPutsXAcrossAndYUp(t *testing.T) {
	var out bytes.Buffer
	edges := []float64{0, 1, 2}
	if err := WritePNG(&out, HeatMap{XEdges: edges, YEdges: edges, P: [][]float64{{0, 1}, {0, 0}}}); err != nil {
		t.Fatal(err)
	}
	picture, err := png.Decode(&out)
	if err != nil {
		t.Fatal(err)
	}
	// The points lie well inside the upper left and the lower right cell.
	size := picture.Bounds().Size()
	for at, want := range map[image.Point]rgb{{size.X / 4, size.Y / 4}: shade(1), {size.X * 2 / 3, size.Y * 2 / 3}: paper} {
		if got := color.RGBAModel.Convert(picture.At(at.X, at.Y)); got != color.RGBAModel.Convert(want) {
			t.Errorf("at %v: got %v, want %06x", at, got, want)
		}
	}
}

func TestTicksStayDistinctAtAnyScale(t *testing.T) {
	for _, r := range [][2]float64{{1.7e9 - 30, 1.7e9 + 30}, {1e-200, 3e-200}, {-1e200, 1e200}, {1, 1 + 1e-12}, {0, 7.99}} {
		var labels []string
		for _, tick := range (scale{lo: r[0], hi: r[1]}).ticks() {
			labels = append(labels, tick.Label)
		}
		if n := len(labels); n < 3 || len(slices.Compact(labels)) < n {
			t.Errorf("%v has the ticks %v", r, labels)
		}
		if err := WriteSVG(io.Discard, Curve{Density: []Point{{r[0], 0}, {r[0], 1 / (r[1] - r[0])}, {r[1], 0}}}); err != nil {
			t.Errorf("%v: %v", r, err)
		}
	}
}

func TestTheSameFigureGivesTheSameBytes(t *testing.T) {
	f := Curve{Title: strings.Repeat("long ", 200), Name: "время\x00", Density: []Point{{0, 0}, {1, 1}, {1, 0}}, Masses: []Point{{0, 0.5}}}
	for _, write := range []func(io.Writer, Figure) error{WritePNG, WriteSVG} {
		var first, second bytes.Buffer
		if err := errors.Join(write(&first, f), write(&second, f)); err != nil || !bytes.Equal(first.Bytes(), second.Bytes()) {
			t.Errorf("two pictures differ (error: %v)", err)
		}
	}
}

func TestValuesBeyondFloat64AreRefused(t *testing.T) {
	for _, p := range []Point{{math.Inf(1), 1}, {2, math.Inf(1)}, {2, math.NaN()}, {1 + 1e-15, 1}} {
		if err := WritePNG(io.Discard, Curve{Density: []Point{{1, 0}, p}}); !errors.Is(err, errScale) {
			t.Errorf("%v: got %v", p, err)
		}
	}
}
