package cluster

import (
	"math/big"
	"regexp"
	"testing"

	"github.com/xsdd-go/xsdd/internal/base/wire"
	"github.com/xsdd-go/xsdd/internal/value"
	"github.com/xsdd-go/xsdd/symbolic"
)

func TestCancellingPartsRunAgainExactly(t *testing.T) {
	f := &Folder{Manifest: Manifest{Parts: make([]Part, 2)}, path: t.TempDir()}
	f.Home = f.path
	save := func(k int, thirds int64, exact bool) {
		v := value.Of(symbolic.FromBig(big.NewInt(thirds), big.NewInt(3)))
		if !exact {
			v = value.Near(v.Float())
		}
		var w wire.Writer
		v.Encode(&w)
		w.Uint(0) // queries
		w.String("sae")
		w.Uint(0) // integrals
		check(t, f.Save(Result{Part: k, Exact: exact, Data: w.Buf}))
	}
	save(0, 1, true)
	save(1, -1, false)
	for _, exact := range []bool{false, true} {
		if _, err := f.Merge(exact); err == nil || !regexp.MustCompile(`\nsbatch --array=1 .* --exact$`).MatchString(err.Error()) {
			t.Errorf("exact %v: got %v, want the line that runs part 1 exactly", exact, err)
		}
	}
	if !f.Done(1, false) || f.Done(1, true) {
		t.Error("an inexact result must count as done, unless an exact one is asked for")
	}
	save(1, -1, true)
	save(1, -1, false) // a straggler does not undo it
	if r, err := f.Merge(true); err != nil || !r.WMI.IsZero() {
		t.Errorf("got %v, %v, want 0", r.WMI, err)
	}
}
