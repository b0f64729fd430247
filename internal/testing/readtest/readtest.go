// Package readtest checks what a text reads as, for the tests of input formats.
package readtest

import (
	"fmt"
	"strings"
	"testing"

	"github.com/xsdd-go/xsdd"
)

// WMI checks that text is a model whose WMI is exactly the fraction want. It returns the model's warnings.
func WMI(t *testing.T, text, want string) []error {
	t.Helper()
	m, err := xsdd.Parse("m", text)
	if err != nil {
		t.Fatalf("%s:\n%v", text, err)
	}
	c, err := xsdd.Compile(t.Context(), m, xsdd.Options{Exact: true})
	if err != nil {
		t.Fatalf("%s:\n%v", text, err)
	}
	result, err := c.Ask(t.Context(), nil, nil, xsdd.Options{Exact: true})
	if got, exact := result.WMI.Exact(); err != nil || !exact || got.RatString() != want {
		t.Errorf("%s:\n got %v (error: %v)\nwant %s", text, got, err, want)
	}
	return c.Warnings()
}

// Refused checks that reading text fails at "line:column", with a message that holds phrase.
func Refused(t *testing.T, text, at, phrase string) {
	t.Helper()
	_, err := xsdd.Parse("m", text)
	first, _, _ := strings.Cut(fmt.Sprint(err), "\n")
	if !strings.HasPrefix(first, "m:"+at+": ") || !strings.Contains(first, phrase) {
		t.Errorf("%s:\n got %v\nwant %q at %s", text, err, phrase, at)
	}
}
