package variable

import (
	"testing"

	"github.com/xsdd-go/xsdd/internal/geometry/axis"
	"github.com/xsdd-go/xsdd/symbolic"
)

func TestExtensionsDoNotSeeEachOther(t *testing.T) {
	var base Table
	x := base.Add(NewReal(Declared))
	left, right := base.Extend(), base.Extend()
	selector, observed := left.Add(NewBoolean(Selector)), right.Add(NewReal(Observed))
	deeper := left.Extend()
	if last := deeper.Add(NewReal(Observed)); x != 0 || selector != 1 || observed != 1 || last != 2 || base.Len() != 1 || left.Len() != 2 {
		t.Errorf("the numbers are %d, %d, %d and %d, in tables of %d and %d", x, selector, observed, last, base.Len(), left.Len())
	}
	if !deeper.IsBoolean(selector) || right.IsBoolean(observed) || deeper.At(x).Origin != Declared {
		t.Error("a table gives the variable of another")
	}
}

func TestBoxKeepsWhatIsNarrowed(t *testing.T) {
	var table Table
	table.Add(NewReal(Declared))
	table.Add(NewBoolean(Declared))
	box := table.Box(axis.Box{axis.Closed(symbolic.Int(3), symbolic.Int(8))})
	if len(box) != 2 || !box[0].Length().Equal(symbolic.Int(5)) || !box[1].Length().Equal(symbolic.Int(2)) || table.Box(nil)[0].Bounded() {
		t.Errorf("got %v", box)
	}
}
