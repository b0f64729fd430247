package main

import (
	"bytes"
	"encoding/binary"
	"hash/crc32"
	"io"
	"os"
	"path/filepath"
	"strings"
	"testing"
)

func TestDamagedFile(t *testing.T) {
	var sound bytes.Buffer
	if newApp(strings.NewReader("(declare-const a Bool)"), &sound, io.Discard).run(t.Context(), []string{"compile", "-", "-o", "-"}) != 0 {
		t.Fatal("cannot compile")
	}
	const version, lengthTop, headerSum = 8, 19, 24
	changed := func(at int) []byte {
		data := bytes.Clone(sound.Bytes())
		data[at] ^= 0x40
		return data
	}
	resealed := func(data []byte) []byte {
		binary.LittleEndian.PutUint32(data[headerSum:], crc32.Checksum(data[:headerSum], crc32.MakeTable(crc32.Castagnoli)))
		return data
	}
	for want, data := range map[string][]byte{
		"truncated: it ends inside its header": sound.Bytes()[:5],
		"truncated: only":                      sound.Bytes()[:sound.Len()-1],
		"content does not match its checksum":  changed(sound.Len() - 1),
		"header does not match its checksum":   changed(0),
		"header gives a length of":             changed(lengthTop),
		"bytes of content are there":           resealed(changed(lengthTop)),
		"newer version":                        resealed(changed(version)),
	} {
		path := filepath.Join(t.TempDir(), "model.xsdd")
		if err := os.WriteFile(path, data, 0o600); err != nil {
			t.Fatal(err)
		}
		for _, file := range []string{path, "-"} {
			var stderr strings.Builder
			status := newApp(bytes.NewReader(data), io.Discard, &stderr).run(t.Context(), []string{"query", file})
			if status != 1 || !strings.Contains(stderr.String(), want) {
				t.Errorf("%s: status %d and %q, want %q", file, status, &stderr, want)
			}
		}
	}
}
