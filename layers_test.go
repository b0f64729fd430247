package xsdd_test

import (
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"
)

// captured returns the first group of each match of a pattern in text.
func captured(pattern, text string) (groups []string) {
	for _, match := range regexp.MustCompile(pattern).FindAllStringSubmatch(text, -1) {
		groups = append(groups, match[1])
	}
	return groups
}

// The linter holds the imports to its rules. This holds the rules to the manual, and the manual to the folders.
func TestTheLinterHasTheLayersOfTheManual(t *testing.T) {
	read := func(path string) string {
		text, err := os.ReadFile(path)
		if err != nil {
			t.Fatal(err)
		}
		return string(text)
	}
	table, _, _ := strings.Cut(read("docs/architecture.md"), "## From text")
	rows, rules := captured("(?m)^\\| (`[^|]*)\\|", table), strings.Split(read(".golangci.yml"), "files: ")
	if len(rules) != len(rows) {
		t.Fatalf("%d layers need %d rules, but there are %d", len(rows), len(rows)-1, len(rules)-1)
	}
	var above []string
	for i, row := range rows {
		folders := captured("`([^`]+)`", row)
		if i > 0 {
			guarded := captured(`\$\{config-path\}/([^"]+?)(?:/\*\*|\.go)"`, strings.Replace(rules[i], "/*.go", "/./**", 1))
			if denied := captured(`[&*](\w+)[ ,\]]`, rules[i]); !slices.Equal(guarded, folders) || len(slices.DeleteFunc(denied, func(name string) bool { return name == "above" })) != len(above) {
				t.Errorf("the rule of %v must deny %v, but is\n%s", folders, above, rules[i])
			}
		}
		above = append(above, folders...)
	}
	top, _ := filepath.Glob("*/*.go")
	inner, _ := filepath.Glob("internal/*/*")
	for _, file := range append(top, inner...) {
		if folder := filepath.ToSlash(filepath.Dir(file)); !slices.Contains(above, folder) {
			t.Fatalf("%s is in no layer", folder)
		}
	}
}
