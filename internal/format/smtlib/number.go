package smtlib

import (
	"errors"
	"fmt"
	"math/big"
	"strconv"
	"strings"

	"github.com/xsdd-go/xsdd/internal/base/limits"
	"github.com/xsdd-go/xsdd/symbolic"
)

// ErrNotNumber is the error of ParseNumber for text that does not spell a number.
var ErrNotNumber = errors.New("this is not a number")

// int64Digits is how many decimal digits always fit in an int64.
const int64Digits = 18

// ParseNumber returns the exact value of text such as 3, -1, .5, 2., 1e-3 or 1/4.
func ParseNumber(text string) (symbolic.Rat, error) {
	above, below, fraction := strings.Cut(text, "/")
	value, err := parseDecimal(above)
	if err != nil || !fraction {
		return value, err
	}
	divisor, err := parseDecimal(below)
	switch {
	case err != nil:
		return divisor, err
	case divisor.IsZero():
		return divisor, errors.New("division by zero")
	}
	return value.Quo(divisor), nil
}

// ParseSize returns the size of a population from text such as 1000 or 1e9.
func ParseSize(text string) (int64, error) {
	if err := MisspeltNumber(text); err != nil {
		return 0, err
	}
	value, err := ParseNumber(text)
	if err != nil {
		return 0, err
	}
	switch n := value.Big(); {
	case !n.IsInt() || n.Sign() < 0:
		return 0, errors.New("a size must be a whole number that is not negative")
	case !n.Num().IsInt64():
		return 0, errors.New("this size is past the limit of 2^63 - 1")
	default:
		return n.Num().Int64(), nil
	}
}

func parseDecimal(text string) (symbolic.Rat, error) {
	negative, rest := cutSign(text)
	whole, rest := cutDigits(rest)
	var decimals, exponent string
	if after, found := strings.CutPrefix(rest, "."); found {
		decimals, rest = cutDigits(after)
	}
	if rest != "" && (rest[0] == 'e' || rest[0] == 'E') {
		_, unsigned := cutSign(rest[1:])
		if digits, after := cutDigits(unsigned); digits != "" {
			exponent, rest = rest[1:], after
		}
	}
	if rest != "" || whole == "" && decimals == "" {
		return symbolic.Rat{}, ErrNotNumber
	}
	if len(strings.TrimLeft(whole, "0"))+len(decimals) > limits.Digits {
		return symbolic.Rat{}, fmt.Errorf("this number is past the limit of %d digits", limits.Digits)
	}
	shift := 0
	if exponent != "" {
		var err error
		if shift, err = strconv.Atoi(exponent); err != nil || shift > limits.Digits || shift < -limits.Digits {
			return symbolic.Rat{}, fmt.Errorf("the exponent of this number is past the limit of %d", limits.Digits)
		}
	}
	value := scale(strings.TrimLeft(whole+decimals, "0"), shift-len(decimals))
	if negative {
		value = value.Neg()
	}
	return value, nil
}

// scale returns digits·10^shift.
func scale(digits string, shift int) symbolic.Rat {
	if digits == "" {
		return symbolic.Rat{}
	}
	var value symbolic.Rat
	if n, err := strconv.ParseInt(digits, 10, 64); err == nil {
		value = symbolic.Int(n)
	} else {
		wide, _ := new(big.Int).SetString(digits, 10)
		value = symbolic.FromBig(wide, big.NewInt(1))
	}
	if shift < 0 {
		return value.Quo(powerOfTen(-shift))
	}
	return value.Mul(powerOfTen(shift))
}

func powerOfTen(n int) symbolic.Rat {
	if n > int64Digits {
		return symbolic.Int(10).Pow(n)
	}
	power := int64(1)
	for range n {
		power *= 10
	}
	return symbolic.Int(power)
}

func cutSign(text string) (negative bool, rest string) {
	if text != "" && (text[0] == '-' || text[0] == '+') {
		return text[0] == '-', text[1:]
	}
	return false, text
}

func cutDigits(text string) (digits, rest string) {
	n := 0
	for n < len(text) && '0' <= text[n] && text[n] <= '9' {
		n++
	}
	return text[:n], text[n:]
}
