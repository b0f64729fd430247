package main

import (
	"errors"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"runtime"
	"strings"
	"testing"
)

const checkout = "../.."

var (
	// otherTool matches a command that the docs show but the test does not run.
	otherTool = regexp.MustCompile(`^(make|go|sbatch|git)( |$)`)
	// lastDigits matches a long decimal, whose end depends on the processor's rounding.
	lastDigits = regexp.MustCompile(`(\.\d{10})\d+`)
	// errorDigits matches the size of an error, which depends on it too.
	errorDigits = regexp.MustCompile(`(within )[\d.e+-]+`)
)

// A shownCommand is a "$ " line of a console block, with the output below it.
type shownCommand struct {
	line            int
	command, output string
}

// TestDocs runs the console blocks of each page in order, in a folder with a copy of the examples.
// Standard output and error together must be what the page shows. A command
// may fail only if the page shows its message.
func TestDocs(t *testing.T) {
	if _, err := exec.LookPath("sh"); err != nil || runtime.GOOS == "windows" {
		t.Skip("the docs' commands need a POSIX shell")
	}
	examples, _ := filepath.Glob(filepath.Join(checkout, "examples", "*.md"))
	for _, page := range append(pages(t), examples...) {
		t.Run(filepath.Base(page), func(t *testing.T) {
			dir := docsFolder(t)
			for _, shown := range shownCommands(readPage(t, page)) {
				command := withoutOtherTools(shown.command)
				if command == "" {
					continue
				}
				cmd := exec.CommandContext(t.Context(), "sh", "-c", command)
				cmd.Dir = dir
				out, err := cmd.CombinedOutput()
				if toTenPlaces(string(out)) != toTenPlaces(shown.output) || err != nil && len(out) == 0 {
					t.Errorf("%s:%d: %s\nprints (error: %v):\n%s\nbut the page shows:\n%s", page, shown.line, command, err, out, shown.output)
				}
			}
		})
	}
}

func TestReadmeListsEveryPage(t *testing.T) {
	all := pages(t)
	readme := readPage(t, all[0])
	for _, page := range all[1:] {
		if row := "| [docs/" + filepath.Base(page) + "]"; !strings.Contains(readme, row) {
			t.Errorf("the README's table lacks %s", page)
		}
	}
}

// pages returns the path of the README, and then those of the docs.
func pages(t *testing.T) []string {
	docs, err := filepath.Glob(filepath.Join(checkout, "docs", "*.md"))
	if err != nil || len(docs) == 0 {
		t.Fatalf("no docs found (error: %v)", err)
	}
	return append([]string{filepath.Join(checkout, "README.md")}, docs...)
}

func readPage(t *testing.T, path string) string {
	text, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	return string(text)
}

// docsFolder returns a temporary folder with the examples, and the test's own command as bin/xsdd.
func docsFolder(t *testing.T) string {
	dir := t.TempDir()
	program, err := exec.LookPath("xsdd") // TestMain puts it first on the PATH.
	if err := errors.Join(err,
		os.CopyFS(filepath.Join(dir, "examples"), os.DirFS(filepath.Join(checkout, "examples"))),
		os.Mkdir(filepath.Join(dir, "bin"), 0o755),
		os.Symlink(program, filepath.Join(dir, "bin", "xsdd")),
	); err != nil {
		t.Fatal(err)
	}
	return dir
}

// shownCommands returns the commands in the console blocks of a page.
func shownCommands(page string) []shownCommand {
	var shown []shownCommand
	inBlock := false
	for i, line := range strings.Split(page, "\n") {
		switch {
		case strings.HasPrefix(line, "```"):
			inBlock = line == "```console"
		case inBlock && strings.HasPrefix(line, "$ "):
			shown = append(shown, shownCommand{line: i + 1, command: line[2:]})
		case inBlock && len(shown) > 0:
			shown[len(shown)-1].output += line + "\n"
		}
	}
	return shown
}

// withoutOtherTools drops the steps of an && chain that otherTool matches.
func withoutOtherTools(command string) string {
	var steps []string
	for step := range strings.SplitSeq(command, " && ") {
		if !otherTool.MatchString(step) {
			steps = append(steps, step)
		}
	}
	return strings.Join(steps, " && ")
}

// toTenPlaces cuts every decimal in text to ten places, and leaves out the sizes of errors.
func toTenPlaces(text string) string {
	return errorDigits.ReplaceAllString(lastDigits.ReplaceAllString(text, "$1"), "$1")
}
