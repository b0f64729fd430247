package xsdd_test

import (
	"bytes"
	"fmt"
	"math"
	"strings"
	"testing"

	"github.com/xsdd-go/xsdd"
)

// bayesGrid is a Bayesian network in which each Boolean depends on those above it and to its left.
func bayesGrid(side int) string {
	var text, factors strings.Builder
	for v := range side * side {
		p := fmt.Sprintf("0.%d", 1+v%9)
		if v%side > 0 {
			p = fmt.Sprintf("(ite b%d %s 0.%d)", v-1, p, 1+v%7)
		}
		if v >= side {
			p = fmt.Sprintf("(ite b%d 0.%d %s)", v-side, 1+v%5, p)
		}
		fmt.Fprintf(&text, "(declare-const b%d Bool)", v)
		fmt.Fprintf(&factors, " (ite b%d %s (- 1 %s))", v, p, p)
	}
	return fmt.Sprintf("%s (weight (* %s)) (query b1 :given b%d)", &text, &factors, side*side-1)
}

// ladder defines whether the ends of a ladder of independent links are connected.
func ladder(rungs int) string {
	text := "(define-fun top0 () Bool true) (define-fun end0 () Bool false)"
	for i := 1; i <= rungs; i++ {
		text += strings.NewReplacer("#", fmt.Sprint(i), "@", fmt.Sprint(i-1)).Replace(`
			(declare-const u# Bool) (declare-const l# Bool) (declare-const r# Bool)
			(define-fun top# () Bool (or (and top@ u#) (and end@ l# r#)))
			(define-fun end# () Bool (or (and end@ l#) (and top@ u# r#)))`)
	}
	return text
}

func TestNetworksGoToTables(t *testing.T) {
	for name, c := range map[string]struct{ text, engine, reference string }{
		"narrow":        {bayesGrid(4), "fxsdd", "tables"},
		"wide":          {bayesGrid(8), "tables", "fxsdd"},
		"wide and more": {bayesGrid(8) + "(declare-const c Bool) (declare-const d Bool) (assert (or c d))", "tables", "fxsdd"},
		"deep support":  {ladder(150) + "(assert end150) (query r2)", "tables", "fxsdd"},
		"deep query":    {ladder(150) + "(query end150)", "fxsdd+tables", "fxsdd"},
		"deep evidence": {ladder(150) + "(query r2 :given end150)", "fxsdd+tables", "fxsdd"},
	} {
		m, err := xsdd.Parse("model.smt2", c.text)
		if err != nil {
			t.Fatal(err)
		}
		ask := func(o xsdd.Options) (string, string) {
			compiled, err := xsdd.Compile(t.Context(), m, o)
			var file bytes.Buffer
			if err == nil {
				err = compiled.Write(t.Context(), &file, o)
			}
			if err == nil {
				compiled, err = xsdd.ReadCompiled("model.xsdd", &file)
			}
			if err != nil {
				t.Fatal(name, err)
			}
			result, err := compiled.Ask(t.Context(), compiled.Model().Queries(), nil, o)
			if err != nil {
				t.Fatal(name, err)
			}
			fraction, _ := result.Answers[0].Value.Exact()
			return fmt.Sprint(fraction), result.Engine
		}
		got, engine := ask(xsdd.Options{})
		if want, _ := ask(xsdd.Options{Engine: c.reference}); got != want || engine != c.engine {
			t.Errorf("%s: got %.30s by %s, want %.30s by %s", name, got, engine, want, c.engine)
		}
	}
}

func TestDrawsUnderADeepFormula(t *testing.T) {
	const rows = 2000
	m, err := xsdd.Parse("model.smt2", ladder(40)+"(query r1 :given end40)")
	if err != nil {
		t.Fatal(err)
	}
	c, err := xsdd.Compile(t.Context(), m, xsdd.Options{})
	if err != nil {
		t.Fatal(err)
	}
	result, err := c.Ask(t.Context(), m.Queries(), nil, xsdd.Options{})
	if err != nil {
		t.Fatal(err)
	}
	share := 0.0
	err = c.Sample(t.Context(), rows, 1, m.Queries()[0].Given, xsdd.Options{}, func(row []float64) error {
		share += row[2] / rows
		return nil
	})
	if want := result.Answers[0].Value.Float64(); err != nil || math.Abs(share-want) > 0.05 { // 4.5 standard errors
		t.Errorf("got %v, %v; want %v", share, err, want)
	}
}
