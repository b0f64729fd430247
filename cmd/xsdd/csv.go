package main

import (
	"encoding/csv"
	"strings"
	"unicode"
)

// formulaSigns are the characters with which a spreadsheet formula may start.
const formulaSigns = "=+-@＝＋－＠"

// printCSV writes rows to standard output.
func (a *app) printCSV(rows [][]string) error {
	a.progress.hide()
	return csv.NewWriter(a.stdout).WriteAll(rows)
}

// csvName returns a name as a cell that a spreadsheet takes for text.
func csvName(name string) string {
	name = printable(name)
	if strings.IndexAny(strings.TrimLeftFunc(name, unicode.IsSpace), formulaSigns) == 0 {
		return "'" + name
	}
	return name
}
