package store

import (
	"bufio"
	"crypto/rand"
	"errors"
	"io"
	"io/fs"
	"os"
	"path/filepath"
)

// maxLinks bounds a chain of symbolic links, as Linux does.
const maxLinks = 40

// WriteFile makes the file at path hold what write writes. The content goes to
// a temporary file in the same folder, which takes the name once it is complete
// and synced; after any failure an earlier file is whole and the temporary is gone.
// The renaming is atomic on Unix. Windows does not promise that.
//
// A new file gets mode 0666 less the umask, and a replaced one keeps its mode.
// A symbolic link is followed, and a device or a pipe is written directly.
func WriteFile(path string, write func(io.Writer) error) error {
	earlier, err := os.Stat(path)
	switch {
	case err == nil && !earlier.Mode().IsRegular():
		return writeThrough(path, write)
	case err != nil && !errors.Is(err, fs.ErrNotExist):
		return blame(path, path, err)
	}
	target, err := followLinks(path)
	if err != nil {
		return err
	}
	folder, _ := filepath.Split(target)
	temporary := folder + ".xsdd-" + rand.Text()[:12] + ".tmp"
	return blame(path, temporary, replace(target, temporary, earlier, write))
}

func writeThrough(path string, write func(io.Writer) error) error {
	f, err := os.OpenFile(path, os.O_WRONLY, 0)
	if err != nil {
		return blame(path, path, err)
	}
	defer func() { _ = f.Close() }()
	if err := writeBuffered(f, write); err != nil {
		return err
	}
	return f.Close()
}

// replace writes temporary and renames it to target, which earlier describes if it exists.
func replace(target, temporary string, earlier fs.FileInfo, write func(io.Writer) error) error {
	mode := fs.FileMode(0o666)
	if earlier != nil {
		mode = earlier.Mode().Perm()
	}
	f, err := os.OpenFile(temporary, os.O_WRONLY|os.O_CREATE|os.O_EXCL, mode)
	if err != nil {
		return err
	}
	defer func() { // also on a panic in write; after the rename there is nothing left to undo
		_ = f.Close()
		_ = os.Remove(temporary)
	}()
	if earlier != nil {
		_ = f.Chmod(mode) // undoes the umask, where the file system has modes
	}
	if err := writeBuffered(f, write); err != nil {
		return err
	}
	if err := f.Sync(); err != nil {
		return err
	}
	if err := f.Close(); err != nil {
		return err
	}
	if err := os.Rename(temporary, target); err != nil {
		return err
	}
	syncFolder(target)
	return nil
}

// syncFolder makes the name of a file outlast a loss of power. Windows and some file
// systems cannot; that is no failure, as the file is in place.
func syncFolder(path string) {
	folder, _ := filepath.Split(path)
	if f, err := os.Open(folder + "."); err == nil {
		_ = f.Sync()
		_ = f.Close()
	}
}

func writeBuffered(f *os.File, write func(io.Writer) error) error {
	w := bufio.NewWriter(f)
	if err := write(w); err != nil {
		return err
	}
	return w.Flush()
}

// followLinks returns the name at the end of a chain of links, which need not exist.
// Names are not cleaned, since ".." after a linked folder cannot be resolved as text.
func followLinks(path string) (string, error) {
	name := path
	for range maxLinks + 1 {
		next, err := os.Readlink(name)
		if err != nil {
			return name, nil // not a link; any other trouble shows when it is written
		}
		if !filepath.IsAbs(next) {
			folder, _ := filepath.Split(name)
			next = folder + next
		}
		name = next
	}
	return "", &fs.PathError{Op: "write", Path: path, Err: errors.New("too many levels of symbolic links")}
}

// blame restates a failure on the file called name as one of writing path, the name that the user knows.
func blame(path, name string, err error) error {
	if e, ok := errors.AsType[*fs.PathError](err); ok && e.Path == name {
		return &fs.PathError{Op: "write", Path: path, Err: e.Err}
	}
	if e, ok := errors.AsType[*os.LinkError](err); ok && e.Old == name {
		return &fs.PathError{Op: "write", Path: path, Err: e.Err}
	}
	return err
}
