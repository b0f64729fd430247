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
	"math/rand/v2"
	"slices"
	"strconv"
	"strings"
	"testing"

	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

// figures returns a figure of each kind, with name on an axis.
func figures(name string) []Figure {
	return []Figure{
		Curve{Name: name, Density: []Point{{0, 0}, {1, 1}, {1, 0}}, Masses: []Point{{0, 0.5}}},
		Curve{Name: name, Masses: []Point{{3, 1}}},
		Bars{Name: name, True: 1},
		HeatMap{Y: Axis{Name: name}, XEdges: []float64{0, 1}, YEdges: []float64{0, 1}, P: [][]float64{{1}}},
	}
}

func written(t *testing.T, write func(io.Writer, Figure) error, f Figure) []byte {
	t.Helper()
	var out bytes.Buffer
	if err := write(&out, f); err != nil {
		t.Fatalf("%v: %v", f, err)
	}
	return out.Bytes()
}

func pixels(t *testing.T, f Figure) image.Image {
	t.Helper()
	picture, err := png.Decode(bytes.NewReader(written(t, WritePNG, f)))
	if err != nil {
		t.Fatal(err)
	}
	return picture
}

// svgText is a text element, placed by the left end of its baseline.
type svgText struct {
	X    vg.Length `xml:"x,attr"`
	Y    vg.Length `xml:"y,attr"`
	Text string    `xml:",chardata"`
}

// svgTexts returns the level texts of f, and those that run upwards.
func svgTexts(t *testing.T, f Figure) (level, upwards []svgText) {
	t.Helper()
	var picture struct {
		Level   []svgText `xml:"g>text"`
		Upwards []svgText `xml:"g>g>text"`
	}
	if err := xml.Unmarshal(written(t, WriteSVG, f), &picture); err != nil {
		t.Fatalf("%v: %v", f, err)
	}
	return picture.Level, picture.Upwards
}

func TestNamesStayTextInSVG(t *testing.T) {
	for name, want := range map[string]string{
		`</text><b a="1">&`:             `</text><b a="1">&`,
		`$\frac{x}$ $y_1$`:              `$\frac{x}$ $y_1$`,
		`"font-family:Liberation Sans;`: `"font-family:Liberation Sans;`,
		"χρόνος время 时间":               "χρόνος время 时间",
		"a\nb\x00\xff\uffff":            "a b\ufffd\ufffd\ufffd", // XML cannot hold the last three
	} {
		for _, f := range figures(name) {
			level, upwards := svgTexts(t, f)
			if texts := slices.Concat(level, upwards); !slices.ContainsFunc(texts, func(s svgText) bool { return s.Text == want }) {
				t.Errorf("%T lacks %q among %v", f, want, texts)
			}
		}
	}
}

func TestSVGSuitsAnyViewer(t *testing.T) {
	svg := written(t, WriteSVG, HeatMap{XEdges: []float64{0, 1}, YEdges: []float64{0, 1}, P: [][]float64{{1}}})
	for _, want := range []string{",sans-serif;", "data:image/png;", "image-rendering:pixelated"} {
		if !bytes.Contains(svg, []byte(want)) {
			t.Errorf("no %q", want)
		}
	}
}

func TestPNGShowsABoxForAMissingCharacter(t *testing.T) {
	blank := written(t, WritePNG, Bars{})
	if bytes.Equal(written(t, WritePNG, Bars{Title: "时"}), blank) {
		t.Error("the title leaves no mark")
	}
}

func TestLongNamesAreCutToFit(t *testing.T) {
	style := textStyle(ink, draw.XLeft, draw.YBottom)
	for _, letter := range []string{"i", "W", "Ж", "\u200b"} {
		got := fit(strings.Repeat(letter, 100_000), style, 200)
		if !strings.HasSuffix(got, letter+"…") || style.Width(got) > 200 {
			t.Errorf("%q gives %q", letter, got)
		}
	}
}

func TestTickLabelsAreDistinctAndApart(t *testing.T) {
	ranges := [][2]float64{{0, 1}, {0, 1e-200}, {-1e200, 1e200}, {1.7e9 - 30, 1.7e9 + 30}, {-1.7e308, -1.699999999e308}}
	random := rand.New(rand.NewPCG(1, 2))
	for range 200 {
		lo := (random.Float64() - 0.5) * math.Pow10(random.IntN(500)-250)
		ranges = append(ranges, [2]float64{lo, lo + math.Abs(lo)*math.Pow(10, 1-13.9*random.Float64())})
	}
	style := textStyle(ink, draw.XLeft, draw.YBottom)
	for _, r := range ranges {
		// Wide labels on both upright axes leave the bottom one little room.
		texts, _ := svgTexts(t, Curve{Density: []Point{{r[0], 0}, {r[0], -3e-200}, {r[1], 0}}, Masses: []Point{{r[0], 3e-200}}})
		texts = slices.DeleteFunc(texts, func(s svgText) bool { return s.Y != texts[0].Y })
		if len(texts) < 2 {
			t.Errorf("%v has the labels %v", r, texts)
		}
		value, reached := math.Inf(-1), vg.Length(0)
		for _, s := range texts {
			v, err := strconv.ParseFloat(s.Text, 64)
			if err != nil || v <= value || s.X <= reached || s.X+style.Width(s.Text) > width {
				t.Errorf("%v has the labels %v", r, texts)
			}
			value, reached = v, s.X+style.Width(s.Text)
		}
	}
}

func TestACountWithOneValueHasItsTick(t *testing.T) {
	texts, _ := svgTexts(t, Counts{Masses: []Point{{3, 1}}})
	if !slices.ContainsFunc(texts, func(s svgText) bool { return s.Text == "3" }) {
		t.Errorf("the labels are %v", texts)
	}
}

// extent returns the least rectangle that holds the pixels of colour c within part of a picture.
func extent(picture image.Image, part image.Rectangle, c rgb) (r image.Rectangle) {
	for y := part.Min.Y; y < part.Max.Y; y++ {
		for x := part.Min.X; x < part.Max.X; x++ {
			if picture.At(x, y) == color.RGBAModel.Convert(c) {
				r = r.Union(image.Rect(x, y, x+1, y+1))
			}
		}
	}
	return r
}

func TestHeatMapPutsXAcrossAndYUp(t *testing.T) {
	edges := []float64{0, 1, 2}
	picture := pixels(t, HeatMap{XEdges: edges, YEdges: edges, P: [][]float64{{0, 1}, {0, 0.5}}})
	size := picture.Bounds().Size()
	for quarters, want := range map[image.Point]rgb{{1, 1}: shade(1), {3, 1}: shade(0.5), {1, 3}: paper, {3, 3}: paper} {
		if got := picture.At(size.X*quarters.X/4, size.Y*quarters.Y/4); got != color.RGBAModel.Convert(want) {
			t.Errorf("at %v quarters: got %v, want %06x", quarters, got, want)
		}
	}
}

func TestEqualCellsLeaveNoSeam(t *testing.T) {
	f := HeatMap{XEdges: []float64{0}, YEdges: []float64{0, 1}}
	for i := range 37 {
		f.XEdges, f.P = append(f.XEdges, float64(i+1)), append(f.P, []float64{1})
	}
	picture := pixels(t, f)
	size := picture.Bounds().Size()
	for x := size.X / 4; x < size.X*3/4; x++ {
		if got := picture.At(x, size.Y/2); got != color.RGBAModel.Convert(shade(1)) {
			t.Fatalf("at %d: got %v", x, got)
		}
	}
}

// The tallest mass is as tall as the density, whatever their values, and both stand on one zero.
func TestMassesHaveTheirOwnScale(t *testing.T) {
	picture := pixels(t, Curve{Density: []Point{{0, 0}, {0, 50}, {1, 50}, {1, 0}}, Masses: []Point{{0.25, 0.01}}})
	leftHalf := picture.Bounds()
	leftHalf.Max.X /= 2
	density, stem := extent(picture, leftHalf, curveFill), extent(picture, leftHalf, massLine)
	const near = 15 // pixels, for the dot on the stem
	if stem.Empty() || max(density.Min.Y-stem.Min.Y, stem.Min.Y-density.Min.Y, density.Max.Y-stem.Max.Y, stem.Max.Y-density.Max.Y) > near {
		t.Errorf("the density covers %v, and the stem %v", density, stem)
	}
}

func TestALongOutlineIsDrawnInStripsWithNoSeam(t *testing.T) {
	f := Curve{Density: []Point{{0, 0}}}
	for i := range 5001 {
		f.Density = append(f.Density, Point{float64(i), 1})
	}
	f.Density = append(f.Density, Point{9000, 1}, Point{9000, 0}) // one step across many strips
	for _, strip := range strips(f.Density, f.across()) {
		if len(strip) > len(f.Density)/10 {
			t.Errorf("a strip has %d points", len(strip))
		}
	}
	picture := pixels(t, f)
	size := picture.Bounds().Size()
	for x := size.X / 4; x < size.X*7/8; x++ {
		if got := picture.At(x, size.Y/2); got != color.RGBAModel.Convert(curveFill) {
			t.Fatalf("at %d: got %v", x, got)
		}
	}
}

func TestTheSameFigureGivesTheSameBytes(t *testing.T) {
	for _, write := range []func(io.Writer, Figure) error{WritePNG, WriteSVG} {
		for _, f := range figures("x") {
			if first, second := written(t, write, f), written(t, write, f); !bytes.Equal(first, second) {
				t.Errorf("%T differs", f)
			}
		}
	}
}

func TestValuesBeyondFloat64AreRefused(t *testing.T) {
	inf, nan, unit := math.Inf(1), math.NaN(), []float64{0, 1}
	refused := []Figure{
		Curve{},
		Curve{Masses: []Point{{0, inf}}},
		Curve{Masses: []Point{{-math.MaxFloat64, 1}, {math.MaxFloat64, 1}}},
		Bars{True: inf},
		Bars{False: nan},
		HeatMap{XEdges: []float64{1, 1}, YEdges: unit, P: [][]float64{{1}}},
		HeatMap{XEdges: unit, YEdges: []float64{0, inf}, P: [][]float64{{1}}},
		HeatMap{XEdges: unit, YEdges: unit, P: [][]float64{{nan}}},
		HeatMap{XEdges: unit, YEdges: unit, P: [][]float64{{0}}},
	}
	for _, p := range []Point{{inf, 1}, {nan, 1}, {2, inf}, {2, nan}, {2, 5e-324}, {1 + 1e-15, 1}} {
		refused = append(refused, Curve{Density: []Point{{1, 0}, p}})
	}
	for _, write := range []func(io.Writer, Figure) error{WritePNG, WriteSVG} {
		for _, f := range refused {
			var out bytes.Buffer
			if err := write(&out, f); !errors.Is(err, errScale) || out.Len() > 0 {
				t.Errorf("%v: got %v and %d bytes", f, err, out.Len())
			}
		}
	}
}
