package convert

import (
	"context"
	"fmt"
	"path/filepath"
	"strings"

	"github.com/xsdd-go/xsdd/model"
)

// writers are the formats. A new one is one more line.
var writers = []struct {
	name, extension string
	write           func(*model.Model) ([]byte, error)
	caveats         func(context.Context, *model.Model) []error // may be nil
}{
	{"smt2", ".smt2", SMTLIB, nil},
	{"json", ".json", Density, specialEqualities},
	{"wmpy", "", Wmpy, specialEqualities},
}

// Formats returns the names that Write takes.
func Formats() (names []string) {
	for _, w := range writers {
		names = append(names, w.name)
	}
	return names
}

// FormatOf returns the format that the extension of path names, or "".
func FormatOf(path string) string {
	for _, w := range writers {
		if w.extension != "" && strings.EqualFold(filepath.Ext(path), w.extension) {
			return w.name
		}
	}
	return ""
}

// Write returns m as text in the format of that name.
func Write(m *model.Model, format string) ([]byte, error) {
	for _, w := range writers {
		if w.name == format {
			return w.write(m)
		}
	}
	return nil, fmt.Errorf("there is no format %q; the formats are %s", format, strings.Join(Formats(), ", "))
}

// Caveats returns what the other readers of a format will take in another sense than m has.
func Caveats(ctx context.Context, m *model.Model, format string) []error {
	for _, w := range writers {
		if w.name == format && w.caveats != nil {
			return w.caveats(ctx, m)
		}
	}
	return nil
}
