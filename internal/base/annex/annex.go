// Package annex lets the engines keep what they derive from a model with the
// model itself, though package model exports no place for it.
package annex

import "sync"

// Slot holds one derived value. The zero value is empty, and it is safe for concurrent use.
type Slot struct {
	mu      sync.Mutex
	version int
	value   any
}

// Of returns the slot of a *model.Model. Package model sets it.
var Of func(model any) *Slot

// Get returns the value, which it derives unless it has one of that version.
func (s *Slot) Get(version int, derive func() any) any {
	s.mu.Lock()
	defer s.mu.Unlock()
	if s.value == nil || s.version != version {
		s.value, s.version = derive(), version
	}
	return s.value
}
