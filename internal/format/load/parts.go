package load

import (
	"cmp"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"github.com/xsdd-go/xsdd/internal/format/density"
	"github.com/xsdd-go/xsdd/internal/format/smtlib"
	"github.com/xsdd-go/xsdd/model"
)

// part is one file of a model that is spread over several.
type part struct {
	path   string
	states smtlib.Part
}

// readParts adds parts to m. Only the support must exist.
func readParts(m *model.Model, parts []part, declares bool) (*model.Model, error) {
	for _, p := range parts {
		if p.states != smtlib.Support && !exists(p.path) {
			continue
		}
		file, err := readText(p.path)
		if err != nil {
			return nil, err
		}
		if err := smtlib.ReadPart(m, file, p.states, declares); err != nil {
			return nil, err
		}
	}
	return m, nil
}

// tripleStem returns the NAME of the WMI-PA triple that path stands for, if there is one.
func tripleStem(path string) (stem string, found bool) {
	stem = path
	if ext := filepath.Ext(path); ext == ".support" || ext == ".weights" {
		stem = strings.TrimSuffix(path, ext)
	} else if exists(path) {
		return "", false
	}
	return stem, exists(stem+".support") && (exists(stem+".weights") || exists(stem+".query"))
}

func readTriple(stem string) (*model.Model, error) {
	return readParts(model.New(), []part{
		{stem + ".support", smtlib.Support},
		{stem + ".weights", smtlib.Weight},
		{stem + ".query", smtlib.Query},
	}, true)
}

// readFolder reads a pywmi folder, whose variables are those of its domain.
func readFolder(dir string) (*model.Model, error) {
	queries, err := queryParts(dir)
	if err != nil {
		return nil, err
	}
	domain := filepath.Join(dir, "domain.json")
	if !exists(domain) {
		return nil, fmt.Errorf("%s: a folder is a model only if it holds domain.json and support.smt2", dir)
	}
	file, err := readText(domain)
	if err != nil {
		return nil, err
	}
	m, err := density.ReadDomain(file)
	if err != nil {
		return nil, err
	}
	return readParts(m, append([]part{
		{filepath.Join(dir, "support.smt2"), smtlib.Support},
		{filepath.Join(dir, "weight.smt2"), smtlib.Weight},
	}, queries...), false)
}

// queryParts lists the files query_N.smt2 of a folder, by N.
func queryParts(dir string) ([]part, error) {
	entries, err := os.ReadDir(dir)
	if err != nil {
		return nil, err
	}
	var parts []part
	for _, entry := range entries {
		if queryNumber(entry.Name()) >= 0 {
			parts = append(parts, part{filepath.Join(dir, entry.Name()), smtlib.Query})
		}
	}
	slices.SortStableFunc(parts, func(a, b part) int { return cmp.Compare(queryNumber(a.path), queryNumber(b.path)) })
	return parts, nil
}

// queryNumber returns the N of a file query_N.smt2, or -1.
func queryNumber(path string) int {
	rest, hasPrefix := strings.CutPrefix(filepath.Base(path), "query_")
	digits, hasSuffix := strings.CutSuffix(rest, ".smt2")
	if n, err := strconv.Atoi(digits); err == nil && hasPrefix && hasSuffix {
		return n
	}
	return -1
}
