package convert

import (
	"fmt"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/xsdd-go/xsdd/internal/base/source"
)

// symbol returns name as a symbol of SMT-LIB, between bars if it needs them.
func symbol(name string) (string, error) {
	switch {
	case strings.ContainsAny(name, `|\`) || !isText(name):
		return "", fmt.Errorf("SMT-LIB cannot express the name %q: a name cannot hold a bar, a backslash or a control character",
			source.Shorten(name))
	case isSimple(name) && !isReserved(name):
		return name, nil
	}
	return "|" + name + "|", nil
}

// label returns the name of a query, which may be a string where it cannot be a symbol.
func label(name string) (string, error) {
	text, err := symbol(name)
	if err != nil && isText(name) && !strings.Contains(name, `"`) {
		return `"` + name + `"`, nil
	}
	return text, err
}

func isText(name string) bool {
	return utf8.ValidString(name) &&
		!strings.ContainsFunc(name, func(r rune) bool { return unicode.IsControl(r) && r != '\t' && r != '\n' })
}

// isSimple reports whether name is a simple symbol that no reader takes for a number.
func isSimple(name string) bool {
	return name != "" && !strings.ContainsAny(name[:1], "0123456789+-.@") && !strings.ContainsFunc(name, func(r rune) bool {
		return r >= utf8.RuneSelf || !unicode.IsLetter(r) && !strings.ContainsRune("0123456789~!@$%^&*_-+=<>.?/", r)
	})
}

// isReserved errs on the safe side: it takes any name with a hyphen for that of a command.
func isReserved(name string) bool {
	switch name {
	case "!", "_", "as", "exists", "forall", "lambda", "let", "match", "par",
		"BINARY", "DECIMAL", "HEXADECIMAL", "NUMERAL", "STRING",
		"assert", "echo", "exit", "pop", "push", "reset":
		return true
	}
	return strings.Contains(name, "-")
}
