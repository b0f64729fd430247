package convert

import (
	"bytes"

	"github.com/xsdd-go/xsdd/internal/base/limits"
)

// expression is text in prefix notation. Its parts may be shared, and it knows
// its size unfolded, so text that is too long is refused before it is made.
type expression struct {
	head  string
	args  []*expression // none in a word
	size  int           // in bytes, or just past the limit on a file
	depth int
}

func word(text string) *expression { return &expression{head: text, size: len(text)} }

// apply returns (head args...), for one argument or more. The head may be empty.
func apply(head string, args ...*expression) *expression {
	e := &expression{head: head, args: args, size: len("()") + len(head)}
	for _, a := range args {
		e.size = min(e.size+len(" ")+a.size, limits.FileBytes+1)
		e.depth = max(e.depth, a.depth+1)
	}
	return e
}

func (e *expression) writeTo(out *bytes.Buffer) {
	var open [][]*expression // the arguments that each open list still lacks
	for {
		if len(e.args) > 0 {
			out.WriteByte('(')
			open = append(open, e.args)
		}
		out.WriteString(e.head)
		bare := e.head == ""
		for len(open) > 0 && len(open[len(open)-1]) == 0 {
			out.WriteByte(')')
			open = open[:len(open)-1]
		}
		if len(open) == 0 {
			return
		}
		rest := &open[len(open)-1]
		e, *rest = (*rest)[0], (*rest)[1:]
		if !bare {
			out.WriteByte(' ')
		}
	}
}
