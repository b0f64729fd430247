package convert

import (
	"fmt"
	"strings"

	"github.com/xsdd-go/xsdd/model"
)

// writers are the formats, each under the extension of its files. A new one is one more line.
var writers = []struct {
	name  string
	write func(*model.Model) ([]byte, error)
}{
	{"smt2", SMTLIB},
	{"json", Density},
}

// Formats returns the names that Write takes.
func Formats() (names []string) {
	for _, w := range writers {
		names = append(names, w.name)
	}
	return names
}

// Write returns m as text in the format of that name.
func Write(m *model.Model, format string) ([]byte, error) {
	for _, w := range writers {
		if w.name == format {
			return w.write(m)
		}
	}
	return nil, fmt.Errorf("there is no format %q; the formats are %s", format, strings.Join(Formats(), " and "))
}
