package cluster

import (
	"fmt"
	"regexp"
	"strings"
	"unicode"
)

// quote returns a path as one word of the POSIX shell, on one line and free of
// control characters. Only newlines at its very end stay as they are, since a
// command substitution would drop them.
func quote(path string) string {
	if regexp.MustCompile(`^[\w./+-]+$`).MatchString(path) {
		return path
	}
	body := strings.TrimRight(path, "\n")
	if !strings.ContainsFunc(body, unicode.IsControl) {
		return "'" + strings.ReplaceAll(path, "'", `'\''`) + "'"
	}
	var escaped strings.Builder
	for _, b := range []byte(body) {
		if b < ' ' || b > '~' || strings.IndexByte(`'\%!-`, b) >= 0 {
			fmt.Fprintf(&escaped, `\%03o`, b)
		} else {
			escaped.WriteByte(b)
		}
	}
	return `"$(printf '` + escaped.String() + `')` + path[len(body):] + `"`
}
