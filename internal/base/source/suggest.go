package source

import (
	"iter"
	"strings"
)

// Suggest returns "; did you mean NAME?" for the name nearest to word, or "" if none is near.
func Suggest(word string, names ...iter.Seq[string]) string {
	if name := Nearest(word, names...); name != "" {
		return "; did you mean " + name + "?"
	}
	return ""
}

// Nearest returns the name of which word is most likely a misspelling, or "".
// Case is ignored. Of equally near names it returns the first in byte order.
func Nearest(word string, names ...iter.Seq[string]) string {
	if len(word) > window {
		return ""
	}
	typed := []rune(strings.ToLower(word))
	best, least := "", min(2, (len(typed)+1)/3)
	for _, group := range names {
		for name := range group {
			if name == word || len(name) > window {
				continue
			}
			if d := edits(typed, []rune(strings.ToLower(name))); d < least || d == least && (best == "" || name < best) {
				best, least = name, d
			}
		}
	}
	return best
}

// edits counts the insertions, deletions, replacements and swaps of neighbours that turn a into b.
// Neither may be longer than window.
func edits(a, b []rune) int {
	var rows [3][window + 1]int
	for i := 0; i <= len(a); i++ {
		row, above, twoAbove := &rows[i%3], &rows[(i+2)%3], &rows[(i+1)%3]
		for j := 0; j <= len(b); j++ {
			switch {
			case i == 0 || j == 0:
				row[j] = i + j
			case a[i-1] == b[j-1]:
				row[j] = above[j-1]
			default:
				row[j] = 1 + min(above[j-1], above[j], row[j-1])
				if i > 1 && j > 1 && a[i-1] == b[j-2] && a[i-2] == b[j-1] {
					row[j] = min(row[j], 1+twoAbove[j-2])
				}
			}
		}
	}
	return rows[len(a)%3][len(b)]
}
