package problem

import (
	"strconv"
	"strings"
)

// Format writes the start of a weight with no conditions in infix notation, for a person to read.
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
	case Power:
		return args[0] + "^" + strconv.Itoa(w.N)
	case Exp:
		return "exp(" + w.Poly.Format(name) + ")" + strings.Repeat("/√(2π)", w.N)
	case Delta:
		return "δ(" + w.Poly.Format(name) + ")"
	}
	return w.Poly.Format(name)
}
