package cluster

import (
	"errors"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/xsdd-go/xsdd/internal/query"
	"github.com/xsdd-go/xsdd/internal/sampler"
)

// Merge combines the results of all the parts, which must be exact if that is
// asked for. If some must run again, the error names them, and its last line is
// the shell command that submits them.
func (f *Folder) Merge(exact bool) (query.Result, error) {
	if exact && f.Options.Draws {
		return query.Result{}, sampler.ErrNotExact
	}
	results := make([]Result, len(f.Parts))
	defects := map[defect][]int{}
	for k := range f.Parts {
		r, d := f.result(k, exact)
		if results[k] = r; d != "" {
			defects[d] = append(defects[d], k)
		}
	}
	if len(defects) > 0 {
		return query.Result{}, f.incomplete(defects, exact)
	}
	r, err := f.sharing().merge(results, f.Options.Tolerance)
	if e, ok := errors.AsType[imprecise](err); ok && len(e.parts) > 0 {
		err = fmt.Errorf("%w\nRun %s again exactly, then merge again:\n%s", err, partsText(e.parts), f.resubmission(e.parts, true))
	}
	switch {
	case err != nil:
		return query.Result{}, err
	case len(r.Answers) != len(f.Queries):
		return query.Result{}, errors.New("the results do not answer the queries of the manifest")
	}
	r.Warnings = shared(results)
	r.WarnOfMisses(f.Options.Tolerance)
	return r, nil
}

func (f *Folder) incomplete(defects map[defect][]int, exact bool) error {
	var lines strings.Builder
	var all []int
	for _, d := range slices.Sorted(maps.Keys(defects)) {
		fmt.Fprintf(&lines, "  %s: %s\n", d, partsText(defects[d]))
		all = append(all, defects[d]...)
	}
	slices.Sort(all)
	return fmt.Errorf("no usable result for %d of %d parts\n%sUnless they are still running, submit them, then merge again:\n%s",
		len(all), len(f.Parts), lines.String(), f.resubmission(all, exact))
}

func partsText(parts []int) string {
	if len(parts) == 1 {
		return "part " + ranges(parts)
	}
	return "parts " + ranges(parts)
}

// shared returns the warnings that every part gave, as the first words them. An equality with no weight in only some has weight in the whole.
func shared(results []Result) (warnings []error) {
	// A warning starts with the name of its part.
	place := func(text string) string { _, rest, _ := strings.Cut(text, ".smt2"); return rest }
	for _, text := range results[0].Warnings {
		if !slices.ContainsFunc(results, func(r Result) bool {
			return !slices.ContainsFunc(r.Warnings, func(own string) bool { return place(own) == place(text) })
		}) {
			warnings = append(warnings, errors.New(text))
		}
	}
	return warnings
}
