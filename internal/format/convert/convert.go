// Package convert writes a model as SMT-LIB or as density JSON. The text reads
// back to a model of the same meaning; what a format cannot express is an error.
//
// The connectives above an equality decide whether it is a definition, a point
// mass or a set of measure zero, so no writer simplifies a formula.
package convert

import (
	"fmt"

	"github.com/xsdd-go/xsdd/internal/base/source"
	"github.com/xsdd-go/xsdd/model"
)

// postorder visits the subterms of root, each after its arguments, and enters
// none that is done. A visit must make its term done.
func postorder(root *model.Term, done func(*model.Term) bool, visit func(*model.Term) error) error {
	type frame struct {
		term *model.Term
		next int
	}
	if done(root) {
		return nil
	}
	for stack := []frame{{term: root}}; len(stack) > 0; {
		top := &stack[len(stack)-1]
		if args := top.term.Args(); top.next < len(args) {
			arg := args[top.next]
			if top.next++; !done(arg) {
				stack = append(stack, frame{term: arg})
			}
			continue
		}
		if err := visit(top.term); err != nil {
			return err
		}
		stack = stack[:len(stack)-1]
	}
	return nil
}

// refuse returns an error about a query or a variable, at its position if that is known.
func refuse(pos source.Pos, format string, args ...any) error {
	if pos.IsValid() {
		return pos.Errorf(format, args...)
	}
	return fmt.Errorf(format, args...)
}
