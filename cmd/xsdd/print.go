package main

import (
	"bytes"
	"fmt"
	"strconv"
	"strings"
	"text/tabwriter"
	"unicode"

	"github.com/xsdd-go/xsdd/internal/report"
)

// printJSON writes v to standard output.
func (a *app) printJSON(v any) error {
	a.progress.hide()
	return report.Write(a.stdout, v)
}

// printTable writes rows to standard output.
func (a *app) printTable(rows [][]string) error {
	a.progress.hide()
	_, err := a.stdout.Write(tableText(rows))
	return err
}

// tableText returns rows in aligned columns.
func tableText(rows [][]string) []byte {
	var text bytes.Buffer // which cannot fail
	table := tabwriter.NewWriter(&text, 0, 0, 2, ' ', 0)
	for _, row := range rows {
		_, _ = fmt.Fprintln(table, strings.Join(row, "\t"))
	}
	_ = table.Flush()
	return text.Bytes()
}

// printable quotes a name that would disturb a table or a terminal.
func printable(name string) string {
	if strings.ContainsFunc(name, unicode.IsControl) {
		return strconv.Quote(name)
	}
	return name
}

// warn writes to standard error the warnings that are new.
func (a *app) warn(warnings []error) {
	for _, w := range warnings {
		if text := w.Error(); !a.warned[text] {
			a.warned[text] = true
			a.progress.hide()
			_, _ = fmt.Fprintln(a.stderr, "warning:", text)
		}
	}
}
