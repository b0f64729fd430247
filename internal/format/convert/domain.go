package convert

import (
	"encoding/json"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/xsdd-go/xsdd/model"
)

// domain is the "domain" of a density.
type domain struct {
	Variables []string                   `json:"variables"`
	Types     map[string]string          `json:"var_types"`
	Bounds    map[string][2]*json.Number `json:"var_domains"` // nil for an open side
}

func typeName(sort model.Sort) string { return strings.ToLower(sort.String()) }

// domainOf lists the variables of m. Other solvers need a box, so it repeats
// the bounds by a constant that are conjuncts of the support.
func domainOf(m *model.Model) domain {
	d := domain{Variables: []string{}, Types: map[string]string{}, Bounds: map[string][2]*json.Number{}}
	bounds := constantBounds(m)
	for i, v := range m.Vars() {
		d.Variables, d.Types[v.Name] = append(d.Variables, v.Name), typeName(v.Sort)
		if v.Sort == model.Real {
			d.Bounds[v.Name] = [2]*json.Number{jsonBound(bounds[i].lower, math.Inf(-1)), jsonBound(bounds[i].upper, math.Inf(1))}
		}
	}
	return d
}

// triples returns d as a list of name, type and bounds.
func (d domain) triples() any {
	list := make([][3]any, len(d.Variables))
	for i, name := range d.Variables {
		list[i] = [3]any{name, d.Types[name]}
		if bounds, isReal := d.Bounds[name]; isReal {
			list[i][2] = bounds
		}
	}
	return list
}

// jsonBound returns a bound as a decimal, which lies just past it in the direction of outward if none is exact.
func jsonBound(t *model.Term, outward float64) *json.Number {
	if t == nil {
		return nil
	}
	if text, ok := decimal(t.Number().Big()); ok {
		return new(json.Number(text))
	}
	near, _ := t.Number().Big().Float64()
	if past := math.Nextafter(near, outward); !math.IsInf(near, 0) && !math.IsInf(past, 0) {
		return new(json.Number(strconv.FormatFloat(past, 'g', -1, 64)))
	}
	return nil
}

// interval holds two numbers, or nil for an open side.
type interval struct{ lower, upper *model.Term }

// constantBounds returns, for each variable, the tightest of the conjuncts that compare it with a number.
func constantBounds(m *model.Model) []interval {
	bounds, seen := make([]interval, len(m.Vars())), map[*model.Term]bool{}
	for stack := slices.Clone(m.Support()); len(stack) > 0; {
		t := stack[len(stack)-1]
		stack = stack[:len(stack)-1]
		if t.Op() == model.OpAnd && !seen[t] {
			seen[t], stack = true, append(stack, t.Args()...)
		}
		if t.Op() != model.OpLe && t.Op() != model.OpLt {
			continue
		}
		switch left, right := t.Args()[0], t.Args()[1]; {
		case left.Op() == model.OpNumber && right.Op() == model.OpVar:
			if b := &bounds[right.Var()]; b.lower == nil || left.Number().Cmp(b.lower.Number()) > 0 {
				b.lower = left
			}
		case left.Op() == model.OpVar && right.Op() == model.OpNumber:
			if b := &bounds[left.Var()]; b.upper == nil || right.Number().Cmp(b.upper.Number()) < 0 {
				b.upper = right
			}
		}
	}
	return bounds
}
