package plot

import (
	"sort"
	"strings"
	"unicode"

	"gonum.org/v1/plot/font"
	"gonum.org/v1/plot/text"
	"gonum.org/v1/plot/vg"
)

// textStyle returns the style of text that is drawn as written, with no markup.
func textStyle(color rgb, x text.XAlignment, y text.YAlignment) text.Style {
	return text.Style{
		Color: color, XAlign: x, YAlign: y,
		Font:    font.Font{Typeface: "Liberation", Variant: "Sans", Size: fontSize},
		Handler: text.Plain{Fonts: font.DefaultCache},
	}
}

// fit returns name as one line that XML can hold, cut short if it is longer than room.
func fit(name string, style text.Style, room vg.Length) string {
	const maxRunes = 500 // more than fit across a picture, unless they have no width
	runes := []rune(strings.Map(legible, name))
	if len(runes) <= maxRunes && style.Width(string(runes)) <= room {
		return string(runes)
	}
	cut := func(n int) string { return string(runes[:n]) + "…" }
	return cut(sort.Search(min(len(runes), maxRunes), func(n int) bool { return style.Width(cut(n+1)) > room }))
}

func legible(r rune) rune {
	switch {
	case r == '\t' || r == '\n' || r == '\r':
		return ' '
	case unicode.IsControl(r) || r == 0xfffe || r == 0xffff:
		return unicode.ReplacementChar
	}
	return r
}
