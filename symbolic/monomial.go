package symbolic

import (
	"encoding/binary"
	"iter"
)

// Monomial is a product of powers of variables. It is comparable, and its zero value is 1.
type Monomial struct {
	packed string // variable and exponent, 4 bytes each, big-endian, by rising variable
}

const powerSize = 8

func power(v, exp int) Monomial {
	if exp == 0 {
		return Monomial{}
	}
	var buf [powerSize]byte
	return Monomial{string(appendPower(buf[:0], v, exp))}
}

func appendPower(b []byte, v, exp int) []byte {
	return binary.BigEndian.AppendUint64(b, uint64(v)<<32|uint64(exp))
}

// first returns the first variable of a packed monomial, and its exponent.
func first(packed string) (v, exp int) {
	n := binary.BigEndian.Uint64([]byte(packed[:powerSize]))
	return int(n >> 32), int(uint32(n))
}

// Powers yields each variable with its exponent.
func (m Monomial) Powers() iter.Seq2[int, int] {
	return func(yield func(int, int) bool) {
		for s := m.packed; s != "" && yield(first(s)); {
			s = s[powerSize:]
		}
	}
}

// Degree returns the sum of the exponents.
func (m Monomial) Degree() int {
	degree := 0
	for _, exp := range m.Powers() {
		degree += exp
	}
	return degree
}

// Exponent returns that of the variable v.
func (m Monomial) Exponent(v int) int {
	for u, exp := range m.Powers() {
		if u == v {
			return exp
		}
	}
	return 0
}

// without returns the exponent of v and the rest of m.
func (m Monomial) without(v int) (int, Monomial) {
	for i := 0; i < len(m.packed); i += powerSize {
		if u, exp := first(m.packed[i:]); u == v {
			return exp, Monomial{m.packed[:i] + m.packed[i+powerSize:]}
		}
	}
	return 0, m
}

// appendProduct appends the packed form of m·n to b.
func appendProduct(b []byte, m, n Monomial) []byte {
	s, t := m.packed, n.packed
	for s != "" && t != "" {
		u, uExp := first(s)
		v, vExp := first(t)
		switch {
		case u < v:
			b, s = append(b, s[:powerSize]...), s[powerSize:]
		case u > v:
			b, t = append(b, t[:powerSize]...), t[powerSize:]
		default:
			b, s, t = appendPower(b, u, uExp+vExp), s[powerSize:], t[powerSize:]
		}
	}
	return append(append(b, s...), t...)
}
