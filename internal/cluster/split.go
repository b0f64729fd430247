package cluster

import (
	"cmp"
	"context"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"github.com/xsdd-go/xsdd/internal/base/work"
	"github.com/xsdd-go/xsdd/internal/format/convert"
	"github.com/xsdd-go/xsdd/internal/plan"
	"github.com/xsdd-go/xsdd/internal/query"
	"github.com/xsdd-go/xsdd/internal/solver"
	"github.com/xsdd-go/xsdd/model"
)

// Draft is a split that is not yet on disk.
type Draft struct {
	Manifest
	Advice string // why splitting helps little or gave fewer parts, or empty

	texts [][]byte // of the parts
}

// Split shares the work on m among at most n parts for the folder dir, and writes nothing.
func Split(ctx context.Context, o solver.Options, m *model.Model, n int, dir string) (*Draft, error) {
	home, err := filepath.Abs(dir)
	if err != nil {
		return nil, err
	}
	p := &Draft{Manifest: Manifest{
		Format: format, Home: home, Queries: []string{},
		Options: Options{Exact: o.Exact, Engine: o.Engine, Tolerance: o.Tolerance, Seed: o.Seed, Samples: o.Samples},
	}}
	if n > 1 && slices.Contains([]string{"", plan.Auto, plan.Searching}, o.Engine) {
		err = work.Run(ctx, o.Threads, func(job *work.Job) { _, p.Options.Terms = asPolytope(job, m) })
	}
	if err == nil && !p.Options.Terms {
		p.Options.Draws, err = query.NeedsSampler(ctx, m, o)
	}
	if err != nil {
		return nil, err
	}
	parts, advice, err := p.sharing().divide(ctx, o, m, n)
	if err != nil {
		return nil, err
	}
	p.Advice = advice
	for i, q := range m.Queries() {
		name := strings.ToValidUTF8(q.Name, "\uFFFD") // as JSON would, so that the id survives reading
		p.Queries = append(p.Queries, cmp.Or(name, "q"+strconv.Itoa(i+1)))
	}
	for k, part := range parts {
		if err := context.Cause(ctx); err != nil {
			return nil, err
		}
		text, err := convert.SMTLIB(part)
		if err != nil {
			return nil, err
		}
		p.texts, p.Parts = append(p.texts, text), append(p.Parts, Part{partName(k), checksum(text)})
	}
	p.ID = p.identity()
	return p, nil
}
