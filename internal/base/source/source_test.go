package source

import (
	"strings"
	"testing"

	"github.com/xsdd-go/xsdd/internal/base/wire"
)

func TestEncodings(t *testing.T) {
	for _, data := range []string{"é\n", "\ufeffé\r\n", "\xe9\r", "\xff\xfe\xe9\x00\n\x00", "\xfe\xff\x00\xe9\x00\n"} {
		if got := NewFile("f", []byte(data)).Text; got != "é\n" {
			t.Errorf("%q reads as %q", data, got)
		}
	}
}

func TestErrorText(t *testing.T) {
	long := strings.Repeat("x", 1000)
	for text, want := range map[string]string{
		"one\n\té!two\nthree": "f:2:3: bad\n\té!two\n\t ^",
		long + "!":            "f:1:1001: bad\n..." + long[:window] + "!\n" + strings.Repeat(" ", window+3) + "^",
	} {
		if got := NewFile("f", []byte(text)).At(strings.Index(text, "!")).Errorf("bad").Error(); got != want {
			t.Errorf("got\n%s\nwant\n%s", got, want)
		}
	}
}

func TestEncodedPositionsHoldNoDirectory(t *testing.T) {
	var w wire.Writer
	NewFile("dir/f", []byte("a\nbc")).At(3).Encode(&w)
	if got := DecodePos(wire.NewReader(w.Buf)).Errorf("bad").Error(); got != "f:2:2: bad" {
		t.Errorf("got %s", got)
	}
}
