package plot

import (
	"bytes"
	"encoding/xml"
	"errors"
	"image/png"
	"io"
	"math"
	"slices"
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
			Texts []string `xml:"text"`
		}
		if err := errors.Join(WriteSVG(&out, f), xml.Unmarshal(out.Bytes(), &picture)); err != nil || !slices.Contains(picture.Texts, name) {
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
	for at, want := range map[Point]rgb{{left + 9, top + 9}: shade(1), {right - 9, bottom - 9}: paper} {
		if got := picture.At(pixel(at).X, pixel(at).Y); got != want.color() {
			t.Errorf("at %v: got %v, want %v", at, got, want.color())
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
