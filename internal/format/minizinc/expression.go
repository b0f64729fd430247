package minizinc

import (
	"cmp"
	"maps"
	"slices"

	"github.com/xsdd-go/xsdd/internal/base/limits"
	"github.com/xsdd-go/xsdd/internal/base/source"
	"github.com/xsdd-go/xsdd/internal/format/smtlib"
	"github.com/xsdd-go/xsdd/model"
)

// frame is an operator that awaits its last operand, or an open bracket: a
// parenthesis, a call or an if. Frames stand on a stack of their own, since
// expressions nest deeper than calls can.
type frame struct {
	operator
	name   string // as written; in an if, the last of its keywords so far
	offset int
	base   int // where its operands start in reader.operands
}

// expression reads an expression, by operator precedence.
func (r *reader) expression() (operand, error) {
	r.operands = r.operands[:0]
	for more := true; more; {
		err := r.operand()
		if err == nil {
			more, err = r.afterOperand()
		}
		if err != nil {
			return operand{}, err
		}
	}
	return r.operands[0], nil
}

func (r *reader) top() *frame { return &r.frames[len(r.frames)-1] }

func (r *reader) pop() frame {
	f := *r.top()
	r.frames = r.frames[:len(r.frames)-1]
	return f
}

func (r *reader) push(op operator, tok token, base int) error {
	if len(r.frames) >= limits.Nesting {
		return r.errorf(tok.offset, "the nesting is past the limit of %d", limits.Nesting)
	}
	r.frames = append(r.frames, frame{op, tok.text, tok.offset, base})
	return nil
}

// operand reads prefix operators and opening brackets, and then a number or a name.
func (r *reader) operand() error {
	for {
		var op operator
		tok := r.token
		switch {
		case tok.is("not"), tok.is("-"), tok.is("+"):
			op = operator{meaning: tok.text, level: prefix}
		case tok.is("("), tok.is("if"):
		case tok.kind != number && tok.kind != word && tok.kind != quotedName:
			return r.unexpected("an expression")
		default:
			if r.advance(); tok.kind != word || !r.token.is("(") {
				value, err := r.leaf(tok)
				r.operands = append(r.operands, value)
				return err
			}
			if op.meaning = functions[tok.text]; op.meaning == "" {
				return r.errorf(tok.offset, "%v is not a supported function%s", tok, source.Suggest(tok.text, maps.Keys(functions)))
			}
		}
		r.advance()
		if err := r.push(op, tok, len(r.operands)); err != nil {
			return err
		}
	}
}

func (r *reader) leaf(tok token) (operand, error) {
	if tok.kind == number {
		value, err := smtlib.ParseNumber(tok.text)
		t := model.Number(value)
		if err = cmp.Or(err, t.Err()); err != nil {
			return operand{}, r.errorf(tok.offset, "%w", cmp.Or(smtlib.MisspeltNumber(tok.text), err))
		}
		return operand{term: t, whole: digits(tok.text, 0) == len(tok.text)}, nil
	}
	switch d := r.names[tok.text]; {
	case tok.is("true"):
		return operand{term: model.True()}, nil
	case tok.is("false"):
		return operand{term: model.False()}, nil
	case d == nil && tok.is("let"):
		return operand{}, r.errorf(tok.offset, "let is not supported; declare the name as an item")
	case d == nil:
		return operand{}, r.undeclared(tok)
	case d.term == nil:
		return operand{}, r.errorf(tok.offset, "the parameter %v has no value before this use", tok)
	default:
		return d.operand, nil
	}
}

// afterOperand reads closing brackets, up to what needs another operand or ends the expression.
func (r *reader) afterOperand() (more bool, err error) {
	for !more && err == nil {
		if op, found := infixes[r.token.text]; found && r.token.kind != quotedName {
			return true, r.infix(op, r.advance())
		}
		for err == nil && len(r.frames) > 0 && r.top().level != bracket {
			err = r.reduce()
		}
		if err != nil || len(r.frames) == 0 {
			break
		}
		if f := r.top(); f.name == "(" || f.meaning != "" {
			more, err = r.inParentheses(f)
		} else {
			more, err = r.inConditional(f)
		}
	}
	return more, err
}

func (r *reader) reduce() error {
	f := r.pop()
	return r.apply(f, f.base)
}

// infix applies the operators that bind at least as tightly as op, and then stacks op.
func (r *reader) infix(op operator, tok token) error {
	for len(r.frames) > 0 && r.top().level >= op.level {
		switch f := r.top(); {
		case f.operator == op && op.gathers:
			return nil
		case f.level == comparison && op.level == comparison:
			return r.errorf(tok.offset, `comparisons do not chain; join them with /\`)
		case f.level == prefix && f.name == "-" && op.level == power:
			return r.errorf(f.offset, "a minus sign before a power is ambiguous; write -(a^n) or (-a)^n")
		case regrouped[[2]string{f.name, tok.text}]:
			source.DoubtsOf(r.model).Add(r.errorf(tok.offset, "a %s b %s c is read as (a %[1]s b) %[2]s c, as in MiniZinc, but pywmi reads a %[1]s (b %[2]s c); add parentheses",
				f.name, tok.text))
		}
		if err := r.reduce(); err != nil {
			return err
		}
	}
	return r.push(op, tok, len(r.operands)-1)
}

// inParentheses reads what follows an operand in parentheses or in a call.
func (r *reader) inParentheses(f *frame) (more bool, err error) {
	switch {
	case f.meaning != "" && len(r.operands)-f.base < 2 && r.take(","):
		return true, nil
	case f.meaning != "" && r.token.is(",") && !r.mayBeInNumber():
		return false, r.errorf(r.token.offset, "there are too many arguments for %s; no function takes more than two, so nest calls as in max(max(a, b), c)", f.name)
	case r.token.is(";"), r.token.kind == endOfText:
		return false, r.errorf(f.offset, "this parenthesis is never closed")
	case !r.take(")"):
		return false, r.unexpected("an operator or )")
	case f.meaning != "":
		return false, r.reduce()
	}
	r.pop()
	return false, nil
}

// follows gives the keywords that may come after each keyword of an if.
var follows = map[string][]string{
	"if": {"then"}, "elseif": {"then"}, "then": {"else", "elseif"}, "else": {"endif"},
}

// inConditional reads the keyword that follows an operand of an if.
func (r *reader) inConditional(f *frame) (more bool, err error) {
	if next := follows[f.name]; r.token.kind != word || !slices.Contains(next, r.token.text) {
		return false, r.unexpected(next[0])
	}
	if f.name = r.advance().text; f.name != "endif" {
		return true, nil
	}
	const iteOperands = 3
	closed := r.pop()
	closed.name, closed.meaning = "if", "ite"
	for err == nil && len(r.operands) > closed.base+1 {
		err = r.apply(closed, len(r.operands)-iteOperands)
	}
	return false, err
}
