package problem

import (
	"strconv"
	"strings"

	"github.com/xsdd-go/xsdd/internal/geometry/axis"
)

// Format writes the start of a weight in infix notation, for a person to read.
func (w *Weight) Format(name func(v int) string) string {
	const maxNodes = 200
	if w.Unfolded > maxNodes {
		return "…"
	}
	args := make([]string, len(w.Args))
	for i, arg := range w.Args {
		args[i] = "(" + arg.Format(name) + ")"
	}
	switch w.Kind {
	case Sum:
		return strings.Join(args, " + ")
	case Product:
		return strings.TrimPrefix(w.Scale.String()+"*"+strings.Join(args, "*"), "1*")
	case Choice:
		return args[0] + " if " + w.Cond.format(name) + " else " + args[1]
	case Power:
		return args[0] + "^" + strconv.Itoa(w.N)
	case Exp:
		return "exp(" + w.Poly.Format(name) + ")" + strings.Repeat("/√(2π)", w.N)
	case Comb:
		return "Ш(" + w.Poly.Format(name) + ")"
	case Apply:
		if w.Is(Peaked) {
			return args[0]
		}
		return w.Function.String() + strings.Join(args, "")
	case Delta:
		return "δ(" + w.Poly.Format(name) + ")"
	}
	return w.Poly.Format(name)
}

// format writes a condition that is one atom.
func (f Formula) format(name func(v int) string) string {
	switch {
	case f.Op != Atom:
		return "…"
	case f.Cut.Side == axis.Before:
		return f.Axis.Format(name) + " < " + f.Cut.At.String()
	}
	return f.Axis.Format(name) + " ≤ " + f.Cut.At.String()
}
