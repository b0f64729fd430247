package xsdd

import (
	"io"

	"github.com/xsdd-go/xsdd/internal/format/convert"
	"github.com/xsdd-go/xsdd/model"
)

// WriteModel writes m to w as text that [ReadModel] reads back with the same
// meaning. The format is "smt2", for SMT-LIB, "json", for the density JSON of pywmi,
// or "wmpy", for that of wmpy. Those two tools give definitions and point masses no volume.
//
// SMT-LIB keeps the model's definitions and its shared subterms; JSON unfolds
// both. If the format cannot express m, as JSON cannot an expectation, the
// error says why and nothing is written.
func WriteModel(w io.Writer, m *model.Model, format string) error {
	text, err := convert.Write(m, format)
	if err != nil {
		return err
	}
	_, err = w.Write(text)
	return err
}
