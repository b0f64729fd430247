package family

import (
	"regexp"
	"strings"
	"testing"
)

func TestModelsAreWellFormedAndRepeatable(t *testing.T) {
	comment, name := regexp.MustCompile(`;.*`), regexp.MustCompile(`[a-z]+\d[\d_]*`)
	declaration := regexp.MustCompile(`^\((?:declare-const|define-fun) (\w+)`)
	for _, f := range All() {
		for _, n := range []int{1, f.Sizes[0], f.Sizes[1]} {
			text := f.Generate(n)
			if text != f.Generate(n) {
				t.Errorf("%s-%d changes from call to call", f.Name, n)
			}
			text = comment.ReplaceAllString(text, "")
			if strings.Contains(text, "%") || strings.Count(text, "(") != strings.Count(text, ")") {
				t.Errorf("%s-%d is malformed:\n%s", f.Name, n, text)
			}
			declared := map[string]bool{}
			for line := range strings.Lines(text) {
				if match := declaration.FindStringSubmatch(line); match != nil {
					declared[match[1]] = true
				}
				for _, used := range name.FindAllString(line, -1) {
					if !declared[used] {
						t.Fatalf("%s-%d uses %s before it is declared", f.Name, n, used)
					}
				}
			}
		}
	}
}
