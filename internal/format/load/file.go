package load

import (
	"bytes"
	"fmt"
	"io"
	"os"
	"strings"

	"github.com/xsdd-go/xsdd/internal/base/limits"
	"github.com/xsdd-go/xsdd/internal/base/source"
)

// ReadFile returns the content of a file that is within the size limit.
func ReadFile(path string) ([]byte, error) {
	f, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	defer func() { _ = f.Close() }()
	info, err := f.Stat()
	switch {
	case err != nil:
		return nil, err
	case info.IsDir():
		return nil, fmt.Errorf("%s: this is a folder, not a file", path)
	case info.Size() > limits.FileBytes:
		return nil, tooLarge(path)
	}
	return readLimited(path, f, info.Size())
}

// ReadAll reads r, which messages call name, to its end or to the size limit.
func ReadAll(name string, r io.Reader) ([]byte, error) { return readLimited(name, r, 0) }

func readLimited(name string, r io.Reader, expected int64) ([]byte, error) {
	data := bytes.NewBuffer(make([]byte, 0, expected+bytes.MinRead))
	if _, err := data.ReadFrom(io.LimitReader(r, limits.FileBytes+1)); err != nil {
		return nil, fmt.Errorf("%s: %w", name, err)
	}
	if data.Len() > limits.FileBytes {
		return nil, tooLarge(name)
	}
	return data.Bytes(), nil
}

func tooLarge(name string) error {
	return fmt.Errorf("%s: the file is past the limit of %d MiB", name, limits.FileBytes>>20)
}

func decode(name string, data []byte) (*source.File, error) {
	if len(data) > limits.FileBytes {
		return nil, tooLarge(name)
	}
	file := source.NewFile(name, data)
	if i := strings.IndexByte(file.Text, 0); i >= 0 {
		return nil, file.At(i).Errorf("the file is not text, or is UTF-16 without a byte-order mark")
	}
	return file, nil
}

func readText(path string) (*source.File, error) {
	data, err := ReadFile(path)
	if err != nil {
		return nil, err
	}
	return decode(path, data)
}

func exists(path string) bool {
	_, err := os.Lstat(path)
	return err == nil
}
