package smtlib

// member is a function of a define-funs-rec.
type member struct {
	header, body int   // where its name and its body start
	uses         []int // the members that its body mentions, and that have not been looked at
	entered      bool
}

// recursiveDefinition reads a define-fun-rec, whose body must not use the function.
func (r *reader) recursiveDefinition(command token) error {
	r.pending = map[string]int{r.peek().text: 0}
	defer func() { r.pending = nil }()
	return r.definition(command)
}

// recursiveDefinitions reads a define-funs-rec, whose functions may use each other in any order but not in a cycle.
func (r *reader) recursiveDefinitions(token) error {
	r.pending = map[string]int{}
	defer func() { r.pending = nil }()
	members, err := r.members()
	if err != nil {
		return err
	}
	end := r.offset
	for first := range members {
		if members[first].entered {
			continue
		}
		members[first].entered = true
		for stack := []*member{&members[first]}; len(stack) > 0; {
			m := stack[len(stack)-1]
			if len(m.uses) == 0 {
				if err := r.defineMember(m); err != nil {
					return err
				}
				stack = stack[:len(stack)-1]
				continue
			}
			used := &members[m.uses[0]]
			if m.uses = m.uses[1:]; !used.entered {
				used.entered, stack = true, append(stack, used)
			}
		}
	}
	r.offset = end
	return nil
}

// members passes the headers and the bodies of a define-funs-rec.
func (r *reader) members() (members []member, err error) {
	if err := r.expect(opening, "a list of functions"); err != nil {
		return nil, err
	}
	for tok := r.next(); tok.kind != closing; tok = r.next() {
		if tok.kind != opening {
			return nil, r.unexpected(tok, "a function, as (name parameters sort)")
		}
		r.pending[r.peek().text] = len(members)
		members = append(members, member{header: r.offset})
		r.skipList()
	}
	if err := r.expect(opening, "a list of bodies"); err != nil {
		return nil, err
	}
	for i := range members {
		m, s := &members[i], r.scanner
		m.body = r.offset
		if tok := r.next(); tok.kind == opening {
			r.skipList()
		} else if tok.kind == closing {
			return nil, r.unexpected(tok, "a body for each function")
		}
		for hidden := parameterNames(scanner{r.text, m.header}); s.offset < r.offset; {
			name := s.next().text
			if used, found := r.pending[name]; found && !hidden[name] {
				m.uses = append(m.uses, used)
			}
		}
	}
	return members, r.expect(closing, "the ) of the bodies")
}

// parameterNames returns those of the header at s.
func parameterNames(s scanner) map[string]bool {
	names := map[string]bool{}
	if s.next(); s.next().kind == opening {
		for ; s.next().kind == opening; s.skipList() {
			names[s.peek().text] = true
		}
	}
	return names
}

func (r *reader) defineMember(m *member) error {
	r.offset = m.header
	h, err := r.header(true)
	if err != nil {
		return err
	}
	if err := r.expect(closing, "the ) of the function"); err != nil {
		return err
	}
	r.offset = m.body
	return r.body(h)
}

// recursion returns an error if an unknown name is that of a function that is being defined.
func (r *reader) recursion(name token) error {
	if _, found := r.pending[name.text]; found {
		return r.errorf(name, "%v is defined in terms of itself, and recursion is not supported", name)
	}
	return nil
}

// indexedFunction passes (_ f 0), after its parenthesis, if f is defined: z3 applies a define-funs-rec so.
func (r *reader) indexedFunction() (name token, found bool) {
	s := r.scanner
	if !s.next().is("_") {
		return name, false
	}
	name = s.next()
	if r.function(name.text) == nil && r.recursion(name) == nil || !s.next().is("0") || s.next().kind != closing {
		return name, false
	}
	r.scanner = s
	return name, true
}
