package main

import (
	"context"
	"fmt"

	"github.com/spf13/cobra"

	"github.com/xsdd-go/xsdd"
	"github.com/xsdd-go/xsdd/internal/report"
	"github.com/xsdd-go/xsdd/model"
)

// questions holds the flags that say what to ask.
type questions struct {
	terms map[int][]string // each -e, by the number of arguments before it
	given []string
}

// answering makes cmd answer the queries on its command line about its first argument.
func (a *app) answering(cmd *cobra.Command) *cobra.Command {
	q := &questions{terms: map[int][]string{}}
	flags := cmd.Flags()
	flags.FuncP("term", "e", "ask the probability of a Bool `TERM`, or the expectation of a Real one (repeatable)",
		func(text string) error {
			before := max(flags.NArg(), 1)
			q.terms[before] = append(q.terms[before], text)
			return nil
		})
	flags.StringArrayVar(&q.given, "given", nil, "take `TERM` as evidence for every query (repeatable)")
	a.addSolvingFlags(cmd)
	cmd.RunE = func(cmd *cobra.Command, args []string) error { return a.answer(cmd.Context(), args, q) }
	return cmd
}

// answer reads the questions before it compiles, so that a slip in one shows at once.
func (a *app) answer(ctx context.Context, args []string, q *questions) error {
	in, err := a.read(args[0])
	if err != nil {
		return err
	}
	queries, err := a.readQueries(in.model, args, q.terms)
	if err != nil {
		return err
	}
	given, err := parseEvidence(in.model, q.given)
	if err != nil {
		return err
	}
	a.startPreview(in.model, queries, given)
	c, err := a.compiled(ctx, a.forEngine(in, args[0]))
	if err != nil {
		return err
	}
	a.progress.show("integrating")
	result, err := c.Ask(ctx, queries, given, a.options)
	if err != nil {
		return err
	}
	a.warn(result.Warnings)
	return a.printResult(report.NewResult(result))
}

// readQueries returns the queries of the files args[1:] and of terms, in the
// order of the command line, or the model's own if there are neither.
func (a *app) readQueries(m *model.Model, args []string, terms map[int][]string) ([]model.Query, error) {
	if len(args) == 1 && len(terms) == 0 {
		return m.Queries(), nil
	}
	var queries []model.Query
	for i, path := range args {
		if i > 0 {
			read, err := a.readQueryFile(m, path)
			if err != nil {
				return nil, err
			}
			queries = append(queries, read...)
		}
		for _, text := range terms[i+1] {
			t, err := xsdd.ParseTerm(m, "-e", text)
			if err != nil {
				return nil, err
			}
			queries = append(queries, model.Query{Term: t})
		}
	}
	return queries, nil
}

func (a *app) readQueryFile(m *model.Model, path string) ([]model.Query, error) {
	r, name, err := a.open(path)
	if err != nil {
		return nil, err
	}
	defer func() { _ = r.Close() }()
	return xsdd.ReadQueries(m, name, r)
}

// parseEvidence returns the conjunction of texts, or nil if there are none.
func parseEvidence(m *model.Model, texts []string) (*model.Term, error) {
	var given *model.Term
	for _, text := range texts {
		t, err := xsdd.ParseTerm(m, "--given", text)
		switch {
		case err != nil:
			return nil, err
		case t.Sort() != model.Bool:
			return nil, fmt.Errorf("--given: the evidence must be Bool, but is %v", t.Sort())
		case given == nil:
			given = t
		default:
			given = model.And(given, t)
		}
	}
	return given, nil
}
