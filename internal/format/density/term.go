package density

import (
	"cmp"
	"strings"

	"github.com/xsdd-go/xsdd/internal/base/limits"
	"github.com/xsdd-go/xsdd/internal/base/source"
	"github.com/xsdd-go/xsdd/internal/format/smtlib"
	"github.com/xsdd-go/xsdd/model"
)

// spellings holds the operators that SMT-LIB spells otherwise.
var spellings = map[string]string{"&": "and", "|": "or", "~": "not", "->": "=>", "<->": "iff"}

// termReader reads one string in prefix notation, whose leaves are (var type name) and (const type value).
type termReader struct {
	value
	model  *model.Model
	cursor int
	start  int // of the last token
	frames []frame
	args   []*model.Term
}

// frame is an application that has opened and not yet closed.
type frame struct {
	name     string
	operator *smtlib.Operator
	start    int
	base     int // where its arguments start in termReader.args
}

func readTerm(m *model.Model, v value, sort model.Sort) (*model.Term, error) {
	if v.kind != text {
		return nil, v.pos().Errorf("expected a term, as a string in prefix notation")
	}
	r := termReader{value: v, model: m}
	for len(r.frames) > 0 || len(r.args) == 0 {
		if err := r.advance(); err != nil {
			return nil, err
		}
	}
	if r.next() != "" {
		return nil, r.errorf("expected nothing after the term")
	}
	if t := r.args[0]; t.Sort() != sort {
		return nil, v.posAt(0).Errorf("this term must be %v, but is %v", sort, t.Sort())
	}
	return r.args[0], nil
}

// next returns a parenthesis, a word, or "" at the end.
func (r *termReader) next() string {
	r.start = source.SkipBlanks(r.text, r.cursor)
	r.cursor = wordEnd(r.text, r.start, "()")
	if r.cursor == r.start && r.cursor < len(r.text) {
		r.cursor++
	}
	return r.text[r.start:r.cursor]
}

func (r *termReader) errorf(format string, args ...any) error {
	return r.posAt(r.start).Errorf(format, args...)
}

// advance reads a leaf, or the opening or the closing of an application.
func (r *termReader) advance() error {
	switch token := r.next(); {
	case token == "(":
		return r.open()
	case token == ")" && len(r.frames) > 0:
		f := r.frames[len(r.frames)-1]
		t, err := f.operator.Apply(f.name, r.posAt(f.start), r.args[f.base:])
		r.frames, r.args = r.frames[:len(r.frames)-1], append(r.args[:f.base], t)
		return err
	case token == "" && len(r.frames) > 0:
		return r.posAt(r.frames[len(r.frames)-1].start).Errorf("this parenthesis is never closed")
	}
	return r.errorf("expected a term in parentheses, such as (var real x) or (const real 1)")
}

func (r *termReader) open() error {
	if len(r.frames) >= limits.Nesting {
		return r.errorf("the nesting is past the limit of %d", limits.Nesting)
	}
	start := r.start
	switch head := r.next(); head {
	case "var":
		return r.leaf(r.variable)
	case "const":
		return r.leaf(r.constant)
	case "", "(", ")":
		return r.errorf("expected an operator")
	default:
		op, err := smtlib.LookupOperator(cmp.Or(spellings[head], strings.Map(source.Plain, head)))
		if err != nil {
			return r.errorf("%w", err)
		}
		r.frames = append(r.frames, frame{head, op, start, len(r.args)})
		return nil
	}
}

func (r *termReader) leaf(read func(typeName string, typePos source.Pos) (*model.Term, error)) error {
	typeName := r.next()
	t, err := read(typeName, r.posAt(r.start))
	if err != nil {
		return err
	}
	if r.next() != ")" {
		return r.errorf("expected )")
	}
	r.args = append(r.args, t)
	return nil
}

func (r *termReader) variable(typeName string, typePos source.Pos) (*model.Term, error) {
	sort, err := sortNamed(typeName, typePos)
	if err != nil {
		return nil, err
	}
	name := r.name()
	switch t := r.model.Lookup(name); {
	case t == nil:
		return nil, r.errorf("%s is not declared in the domain%s",
			source.Shorten(name), source.Suggest(name, smtlib.VariableNames(r.model)))
	case t.Sort() != sort:
		return nil, r.errorf("%s is %v here, but %v in the domain", source.Shorten(name), sort, t.Sort())
	default:
		return t, nil
	}
}

// name reads the name of a variable. The writers do not quote names, so one
// that is not a declared word runs up to the parenthesis that closes its leaf.
func (r *termReader) name() string {
	word := r.next()
	if r.model.Lookup(word) != nil && strings.HasPrefix(r.text[source.SkipBlanks(r.text, r.cursor):], ")") {
		return word
	}
	for end, depth := r.start, 0; end < len(r.text) && depth >= 0; end++ {
		switch r.text[end] {
		case '(':
			depth++
		case ')':
			if depth--; depth < 0 {
				r.cursor = end
			}
		}
	}
	return strings.TrimSpace(r.text[r.start:r.cursor])
}

func (r *termReader) constant(typeName string, typePos source.Pos) (*model.Term, error) {
	switch word := r.next(); {
	case typeName == "real", typeName == "int":
		return number(word, r.posAt(r.start))
	case typeName != "bool":
		return nil, typePos.Errorf("expected the type real or bool")
	case strings.EqualFold(word, "true"):
		return model.True(), nil
	case strings.EqualFold(word, "false"):
		return model.False(), nil
	}
	return nil, r.errorf("expected True or False")
}
