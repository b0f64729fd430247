// Package load turns files into models and queries. It recognises a format by
// its content and hands the text to that format's reader.
package load

import (
	"os"
	"strings"

	"github.com/xsdd-go/xsdd/internal/base/source"
	"github.com/xsdd-go/xsdd/internal/format/cdd"
	"github.com/xsdd-go/xsdd/internal/format/density"
	"github.com/xsdd-go/xsdd/internal/format/dimacs"
	"github.com/xsdd-go/xsdd/internal/format/minizinc"
	"github.com/xsdd-go/xsdd/internal/format/smtlib"
	"github.com/xsdd-go/xsdd/model"
)

// formats are tried in order. Text that none recognises is read as SMT-LIB.
var formats = []struct {
	recognize func(*source.File) bool
	read      func(*source.File) (*model.Model, error)
}{
	{density.Recognize, density.Read},
	{cdd.Recognize, cdd.Read}, // before the next two, as its first line is a name that may be any word
	{minizinc.Recognize, minizinc.Read},
	{dimacs.Recognize, dimacs.Read},
}

// Path reads the model in a file, in a pywmi folder, or in a WMI-PA triple,
// which is named by its .support or .weights file or by their common stem.
func Path(path string) (*model.Model, error) {
	if info, err := os.Stat(path); err == nil && info.IsDir() {
		return readFolder(path)
	}
	if stem, found := tripleStem(path); found {
		return readTriple(stem)
	}
	data, err := ReadFile(path)
	if err != nil {
		return nil, err
	}
	return Bytes(path, data)
}

// Bytes reads a model from data, which messages call name.
func Bytes(name string, data []byte) (*model.Model, error) {
	file, err := decode(name, data)
	if err != nil {
		return nil, err
	}
	for _, format := range formats {
		if format.recognize(file) {
			return format.read(file)
		}
	}
	if err := checkStart(file); err != nil {
		return nil, err
	}
	return smtlib.Read(file)
}

// checkStart names what often precedes a pasted model and belongs to no format.
func checkStart(file *source.File) error {
	switch start := source.SkipBlanks(file.Text, 0); {
	case strings.HasPrefix(file.Text[start:], "```"):
		return file.At(start).Errorf("this is a code fence of Markdown; remove it and the closing one")
	case strings.HasPrefix(file.Text[start:], "//"), strings.HasPrefix(file.Text[start:], "#"):
		return file.At(start).Errorf("a comment starts with ; in SMT-LIB, with %% in MiniZinc and with c in DIMACS, and JSON has none")
	}
	return nil
}

// Queries reads a query file about m. It does not change m.
func Queries(m *model.Model, name string, data []byte) ([]model.Query, error) {
	file, err := decode(name, data)
	if err != nil {
		return nil, err
	}
	return smtlib.ReadQueries(m, file)
}

// Term reads one SMT-LIB term of either sort over m. It does not change m.
func Term(m *model.Model, name, text string) (*model.Term, error) {
	file, err := decode(name, []byte(text))
	if err != nil {
		return nil, err
	}
	return smtlib.ReadTerm(m, file)
}
