package main

import (
	"math"
	"testing"
	"time"
)

func TestParseSize(t *testing.T) {
	for text, want := range map[string]int64{
		"1000": 1000, "512M": 512 << 20, "2GiB": 2 << 30, "1.5gb": 3 << 29, "4 k": 4096, "99999999999T": math.MaxInt64,
		"": 0, "0": 0, "-1G": 0, "G": 0, "1X": 0, "1.2.3": 0,
	} {
		if got, err := parseSize(text); got != want || (err != nil) != (want == 0) {
			t.Errorf("%q: got %d and %v, want %d", text, got, err, want)
		}
	}
}

func TestParseTimeout(t *testing.T) {
	for text, want := range map[string]time.Duration{"0": 0, "0.5": time.Second / 2, "2m30s": 150 * time.Second, "1e30": math.MaxInt64} {
		if got, err := parseTimeout(text); got != want || err != nil {
			t.Errorf("%q: got %v and %v, want %v", text, got, err, want)
		}
	}
	for _, text := range []string{"", "-1", "-1s", "NaN", "soon"} {
		if _, err := parseTimeout(text); err == nil {
			t.Errorf("%q is accepted", text)
		}
	}
}
