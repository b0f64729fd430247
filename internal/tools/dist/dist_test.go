package main

import (
	"archive/tar"
	"archive/zip"
	"bytes"
	"compress/gzip"
	"io"
	"io/fs"
	"slices"
	"testing"
	"testing/fstest"
)

func check(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func TestTarKeepsTheProgramExecutable(t *testing.T) {
	name, data, err := pack(target{"linux", "arm64"}, []file{{"xsdd", 0o755, []byte("program")}})
	check(t, err)
	plain, err := gzip.NewReader(bytes.NewReader(data))
	check(t, err)
	archive := tar.NewReader(plain)
	header, err := archive.Next()
	check(t, err)
	content, err := io.ReadAll(archive)
	check(t, err)
	if name != "xsdd-linux-arm64.tar.gz" || header.Name != "xsdd-linux-arm64/xsdd" || header.Mode != 0o755 || string(content) != "program" {
		t.Errorf("%s holds %s, of mode %o: %q", name, header.Name, header.Mode, content)
	}
}

func TestWindowsGetsAZipFile(t *testing.T) {
	windows := target{"windows", "amd64"}
	name, data, err := pack(windows, []file{{windows.executable(), 0o755, []byte("program")}})
	check(t, err)
	archive, err := zip.NewReader(bytes.NewReader(data), int64(len(data)))
	check(t, err)
	content, err := fs.ReadFile(archive, "xsdd-windows-amd64/xsdd.exe")
	check(t, err)
	if name != "xsdd-windows-amd64.zip" || string(content) != "program" {
		t.Errorf("%s holds %q", name, content)
	}
}

func TestManualLeavesOutCodeAndHiddenFiles(t *testing.T) {
	files, err := readManual(fstest.MapFS{
		"README.md": {}, "go.mod": {}, "docs/a.md": {}, "docs/.a.swp": {}, "examples/b.smt2": {}, "examples/.cache/c": {},
	})
	check(t, err)
	var names []string
	for _, f := range files {
		names = append(names, f.name)
	}
	if want := []string{"README.md", "docs/a.md", "examples/b.smt2"}; !slices.Equal(names, want) {
		t.Errorf("got %q, want %q", names, want)
	}
}

func TestLicencesAreFoundAtTheTopAndInTheirFolder(t *testing.T) {
	text, err := licences("m", fstest.MapFS{
		"LICENSE.md": {Data: []byte("one")}, "licenses/ftl.txt": {Data: []byte("two")}, "go.mod": {}, "testdata/LICENSE": {},
	})
	check(t, err)
	if want := "\n==== m: LICENSE.md\n\none\n==== m: licenses/ftl.txt\n\ntwo"; string(text) != want {
		t.Errorf("got %q", text)
	}
}
