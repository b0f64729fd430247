package density

import (
	"encoding/json"
	"errors"
	"sort"
	"strings"

	"github.com/xsdd-go/xsdd/internal/base/limits"
	"github.com/xsdd-go/xsdd/internal/base/source"
	"github.com/xsdd-go/xsdd/internal/format/smtlib"
)

type kind uint8

const (
	absent kind = iota
	bare        // a number, null, true, false, or Python's Infinity
	text
	list
	object
)

// value is a JSON value that knows its place in the file. encoding/json keeps
// no positions, and refuses the Infinity that Python writes for an open bound.
type value struct {
	kind    kind
	file    *source.File
	offset  int
	text    string   // of a bare value or a string
	anchors []anchor // of a string: one at its start, and one after each escape
	items   []value  // of a list; of an object, its keys and values in turn
}

// anchor ties an offset in a string to its offset in the file.
type anchor struct{ inString, inFile int }

func (v value) pos() source.Pos { return v.file.At(v.offset) }

// posAt returns the position of an offset into a string's text.
func (v value) posAt(offset int) source.Pos {
	a := v.anchors[sort.Search(len(v.anchors), func(i int) bool { return v.anchors[i].inString > offset })-1]
	return v.file.At(a.inFile + offset - a.inString)
}

func (v value) isNull() bool { return v.kind == absent || v.kind == bare && v.text == "null" }

// members indexes an object by key.
func (v value) members() map[string]value {
	members := make(map[string]value, len(v.items)/2)
	for i := 0; v.kind == object && i < len(v.items); i += 2 {
		members[v.items[i].text] = v.items[i+1]
	}
	return members
}

// embedded returns the value that a string spells, as pywmi's exporters write
// one by default, and any other value as it is.
func (v value) embedded() (value, error) {
	if v.kind != text {
		return v, nil
	}
	inner, err := parseJSON(&source.File{Name: "the string at " + v.pos().String(), Text: v.text})
	if fault := (*source.Error)(nil); errors.As(err, &fault) {
		err = v.pos().Errorf("in the JSON that this string holds: %w", fault.Err)
	}
	return inner, err
}

type jsonParser struct {
	file   *source.File
	offset int
}

func parseJSON(file *source.File) (value, error) {
	p := jsonParser{file: file}
	v, err := p.value(0)
	if err == nil && p.rest() != "" {
		err = p.errorf("expected nothing after the JSON value")
	}
	return v, err
}

func (p *jsonParser) errorf(format string, args ...any) error {
	return p.file.At(p.offset).Errorf(format, args...)
}

// rest skips white space and returns what follows.
func (p *jsonParser) rest() string {
	p.offset = source.SkipBlanks(p.file.Text, p.offset)
	return p.file.Text[p.offset:]
}

func (p *jsonParser) take(mark string) bool {
	found := strings.HasPrefix(p.rest(), mark)
	if found {
		p.offset += len(mark)
	}
	return found
}

func (p *jsonParser) value(depth int) (value, error) {
	rest := p.rest()
	v := value{file: p.file, offset: p.offset}
	switch {
	case depth > limits.JSONNesting:
		return v, p.errorf("the nesting of JSON values is past the limit of %d", limits.JSONNesting)
	case p.take(`"`):
		return p.string(v)
	case p.take("["):
		v.kind = list
		return p.items(v, "]", depth)
	case p.take("{"):
		v.kind = object
		return p.items(v, "}", depth)
	}
	n := wordEnd(rest, 0, ",:]}")
	v.kind, v.text = bare, strings.Map(source.Plain, rest[:n])
	if !isBare(v.text) {
		if err := smtlib.MisspeltNumber(v.text); err != nil {
			return v, p.errorf("%w", err)
		}
		return v, p.errorf("expected a JSON value")
	}
	p.offset += n
	return v, nil
}

// wordEnd returns the offset of the first white space or byte of stops from offset on.
func wordEnd(text string, offset int, stops string) int {
	for ; offset < len(text) && strings.IndexByte(stops, text[offset]) < 0; offset++ {
		if source.Blank(text[offset:]) > 0 && source.GroupSpace(text, offset) == 0 {
			break
		}
	}
	return offset
}

// isBare reports whether text is a literal of JSON or Python's JSON, or a number as people type it.
func isBare(text string) bool {
	switch text {
	case "null", "true", "false", "Infinity", "-Infinity":
		return true
	}
	_, err := smtlib.ParseNumber(text)
	return !errors.Is(err, smtlib.ErrNotNumber)
}

func (p *jsonParser) items(v value, end string, depth int) (value, error) {
	var keys map[string]bool
	if v.kind == object {
		keys = map[string]bool{}
	}
	for !p.take(end) {
		if p.rest() == "" {
			return v, v.pos().Errorf("this bracket is never closed")
		}
		if len(v.items) > 0 && !p.take(",") {
			return v, p.errorf("expected , or %s in this JSON", end)
		}
		if strings.HasPrefix(p.rest(), end) {
			return v, p.errorf("JSON allows no comma before %s", end)
		}
		if v.kind == object {
			if !strings.HasPrefix(p.rest(), `"`) {
				return v, p.errorf("expected a JSON key in straight double quotes")
			}
			key, err := p.value(depth)
			if err != nil {
				return v, err
			}
			if keys[key.text] {
				return v, key.pos().Errorf("the key %q stands twice in this object", source.Shorten(key.text))
			}
			keys[key.text] = true
			if !p.take(":") {
				return v, p.errorf("expected : after a JSON key")
			}
			v.items = append(v.items, key)
		}
		item, err := p.value(depth + 1)
		if err != nil {
			return v, err
		}
		v.items = append(v.items, item)
	}
	return v, nil
}

// string reads what follows an opening quote.
func (p *jsonParser) string(v value) (value, error) {
	v.kind = text
	var decoded strings.Builder
	for {
		v.anchors = append(v.anchors, anchor{decoded.Len(), p.offset})
		rest := p.file.Text[p.offset:]
		n := strings.IndexAny(rest, `"\`)
		if n < 0 {
			return v, v.pos().Errorf("this string is never closed")
		}
		decoded.WriteString(rest[:n])
		if p.offset += n; rest[n] == '"' {
			p.offset++
			v.text = decoded.String()
			return v, nil
		}
		escapes := leadingEscapes(rest[n:])
		var meaning string
		if json.Unmarshal([]byte(`"`+escapes+`"`), &meaning) != nil {
			return v, p.errorf("this is not an escape of JSON")
		}
		decoded.WriteString(meaning)
		p.offset += len(escapes)
	}
}

// leadingEscapes returns the whole run of escapes that starts s, so that a surrogate pair stays together.
func leadingEscapes(s string) string {
	n := 0
	for n < len(s) && s[n] == '\\' {
		if strings.HasPrefix(s[n:], `\u`) {
			n += len(`\u0000`)
		} else {
			n += len(`\n`)
		}
	}
	return s[:min(n, len(s))]
}
