package smtlib_test

import (
	"errors"
	"fmt"
	"math/big"
	"strings"
	"testing"

	"github.com/xsdd-go/xsdd/internal/base/limits"
	"github.com/xsdd-go/xsdd/internal/format/smtlib"
)

// The values are by hand.
func TestNumbersAreTheRationalsThatTheySpell(t *testing.T) {
	for text, want := range map[string]string{
		"3": "3", "-1": "-1", "+7": "7", "010": "10", "-0.0": "0", "0.1": "1/10", ".5": "1/2", "2.": "2",
		"1e-3": "1/1000", "2.5E+2": "250", "6/4": "3/2", "-1.5/-2e1": "3/40",
	} {
		if got, err := smtlib.ParseNumber(text); err != nil || got.String() != want {
			t.Errorf("%s: got %v, %v; want %s", text, got, err, want)
		}
	}
}

func TestNumbersAroundTheSizeOfAWordAgreeWithMathBig(t *testing.T) {
	for _, digits := range []string{"1", "999999999999999999", "9223372036854775807", "9223372036854775808", "-92233720368547758.09", "0.000000000000000000123"} {
		for exponent := -21; exponent <= 21; exponent++ {
			text := fmt.Sprintf("%se%d", digits, exponent)
			want, _ := new(big.Rat).SetString(text)
			if got, err := smtlib.ParseNumber(text); err != nil || got.Big().Cmp(want) != 0 {
				t.Errorf("%s: got %v, %v; want %v", text, got, err, want)
			}
		}
	}
}

// Text that is not a number may be a name, so its error differs from that of a number that is refused.
func TestWhatIsNotANumber(t *testing.T) {
	for _, text := range []string{"", "-", ".", "e3", "1e", "1e+", "1e1.5", "--1", "1.2.3", "1/", "/2", "1/2/3", "0x10", "1_000", "inf", "1 "} {
		if _, err := smtlib.ParseNumber(text); !errors.Is(err, smtlib.ErrNotNumber) {
			t.Errorf("%q: got %v", text, err)
		}
	}
	for text, want := range map[string]string{
		"1/0.0": "division by zero", "1e-100001": "limit", "1e99999999999999999999": "limit", strings.Repeat("7", limits.Digits+1): "limit",
	} {
		if _, err := smtlib.ParseNumber(text); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%.30s: got %v, want %s", text, err, want)
		}
	}
}

func TestSizes(t *testing.T) {
	for text, want := range map[string]int64{"0": 0, "1e9": 1_000_000_000, "2.5e1": 25, "9223372036854775807": 1<<63 - 1} {
		if got, err := smtlib.ParseSize(text); err != nil || got != want {
			t.Errorf("%s: got %d, %v; want %d", text, got, err, want)
		}
	}
	for text, want := range map[string]string{
		"-1": "not negative", "2.5": "whole", "9223372036854775808": "limit", "1,000": "thousands", "1 000": "thousands", "many": "not a number",
	} {
		if _, err := smtlib.ParseSize(text); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: got %v, want %s", text, err, want)
		}
	}
}
