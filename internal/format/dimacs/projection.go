package dimacs

import (
	"github.com/xsdd-go/xsdd/internal/base/source"
	"github.com/xsdd-go/xsdd/internal/format/words"
)

// projection holds the variables whose assignments are to be counted. A model
// sums over all of its variables, so it can state only the projection onto all.
type projection struct {
	shown     map[int]bool // nil if no line shows any
	firstShow source.Pos
}

// show reads the variables of "c p show", "c ind" or "vp", in the line that starts with first.
func (r *reader) show(first words.Word) error {
	if r.shown == nil {
		r.shown, r.firstShow = map[int]bool{}, first.Pos
	}
	for w := r.Next(); w.Text != ""; w = r.Next() {
		switch v, err := r.literal(w); {
		case err != nil:
			return err
		case v < 0:
			return w.Unexpected("a variable")
		case v == 0:
			return r.endOfLine()
		default:
			r.shown[v] = true
		}
	}
	return nil
}

func (r *reader) checkProjection() error {
	if r.shown != nil && len(r.shown) < len(r.vars) {
		return projected(r.firstShow, len(r.shown), len(r.vars))
	}
	return nil
}

func projected(pos source.Pos, shown, all int) error {
	return pos.Errorf("projected counting is not supported, and this shows %d of the %d variables; remove the projection to count over all", shown, all)
}
