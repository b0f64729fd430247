package compile

import (
	"bytes"
	"fmt"
	"strings"
	"unicode"

	"github.com/xsdd-go/xsdd/internal/base/source"
	"github.com/xsdd-go/xsdd/internal/geometry/axis"
	"github.com/xsdd-go/xsdd/internal/ir/problem"
)

// Dot returns the circuit in Graphviz's language, in the problem's own
// variables. Gates that only smooth are left out.
func (c *Circuit) Dot(name func(v int) string, boolean []bool) []byte {
	d := drawing{name: name, boolean: boolean, inverse: c.Basis.Inverse()}
	d.WriteString("digraph xsdd {\n  node [fontname=\"Helvetica\"];\n")
	shown := make([][]int, len(c.Nodes)) // the drawn node of each gate, or 0 for true
	for v := range c.Nodes {
		n := &c.Nodes[v]
		for _, gate := range n.Gates {
			terms := make([]int, len(gate))
			for i, e := range gate {
				if n.IsLeaf() {
					terms[i] = d.run(n, e)
				} else {
					terms[i] = d.join("∧", shown[n.Left][e.Left], shown[n.Right][e.Right])
				}
			}
			shown[v] = append(shown[v], d.or(terms))
		}
	}
	if len(c.Nodes) == 0 {
		d.node("box", "false")
	} else if scale := d.node("box", "× "+c.Scale.String()); shown[len(shown)-1][0] != 0 {
		d.edge(scale, shown[len(shown)-1][0])
	}
	d.WriteString("}\n")
	return d.Bytes()
}

type drawing struct {
	bytes.Buffer
	name    func(v int) string
	boolean []bool
	inverse problem.Basis
	count   int
}

// node draws a node. Its lines stay text, whatever they hold.
func (d *drawing) node(shape string, lines ...string) int {
	escape := strings.NewReplacer(`\`, `\\`, `"`, `\"`, "&", "&amp;")
	for i, line := range lines {
		lines[i] = escape.Replace(strings.Map(func(r rune) rune {
			if unicode.IsControl(r) {
				return ' '
			}
			return r
		}, line))
	}
	d.count++
	_, _ = fmt.Fprintf(d, "  n%d [shape=%s, label=\"%s\"];\n", d.count, shape, strings.Join(lines, `\n`))
	return d.count
}

func (d *drawing) edge(from, to int) { _, _ = fmt.Fprintf(d, "  n%d -> n%d;\n", from, to) }

func (d *drawing) join(symbol string, children ...int) int {
	if len(children) == 2 && min(children[0], children[1]) == 0 {
		return max(children[0], children[1])
	}
	parent := d.node("circle", symbol)
	for _, child := range children {
		d.edge(parent, child)
	}
	return parent
}

func (d *drawing) or(terms []int) int {
	switch len(terms) {
	case 0:
		return d.node("box", "false")
	case 1:
		return terms[0]
	}
	for i, term := range terms {
		if term == 0 {
			terms[i] = d.node("box", "true")
		}
	}
	return d.join("∨", terms...)
}

func (d *drawing) run(n *Node, e Element) int {
	var lines []string
	if n.Axis != nil && int(e.Right-e.Left) < len(n.Labels) {
		lines = append(lines, d.constraint(n.Run(e)))
	}
	if label := n.Labels[e.Left]; !label.IsOne() {
		lines = append(lines, "× ("+source.Shorten(problem.Substitution(nil, d.inverse).Weight(label).Format(d.name))+")")
	}
	if lines == nil {
		return 0
	}
	return d.node("box", lines...)
}

func (d *drawing) constraint(c axis.Constraint) string {
	if v, _ := c.Axis.Var(); d.boolean[v] {
		if c.Lo.Finite() {
			return d.name(v)
		}
		return "¬" + d.name(v)
	}
	c = axis.Constrain(c.Axis.Substitute(d.inverse), c.Interval)
	text := c.Axis.Format(d.name)
	if c.Lo.Finite() {
		text = c.Lo.At.String() + relation(c.Lo.Side == axis.After) + text
	}
	if c.Hi.Finite() {
		text += relation(c.Hi.Side == axis.Before) + c.Hi.At.String()
	}
	return text
}

func relation(strict bool) string {
	if strict {
		return " < "
	}
	return " ≤ "
}
