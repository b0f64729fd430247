package cluster

import (
	"context"
	"crypto/rand"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
)

// CheckVacant returns an error unless dir is an empty folder, or a new name in an existing one.
func CheckVacant(dir string) error {
	entries, err := os.ReadDir(dir)
	if errors.Is(err, fs.ErrNotExist) {
		_, err = os.Stat(filepath.Dir(filepath.Clean(dir)))
	}
	if len(entries) > 0 {
		return fmt.Errorf("%s is not empty; a split needs a new or empty folder", dir)
	}
	return err
}

// Write puts the split in its folder, with a script that runs the xsdd at the
// path program. If it fails, it leaves nothing behind.
//
// A new folder appears whole, by a rename. An existing one may be a mount point
// or a working directory, so it is filled in place, with the manifest last.
func (p *Draft) Write(ctx context.Context, program string) error {
	if err := CheckVacant(p.Home); err != nil {
		return err
	}
	if _, err := os.Stat(p.Home); err == nil {
		return p.fill(ctx, p.Home, program)
	}
	staging := filepath.Join(filepath.Dir(p.Home), ".xsdd-"+rand.Text()[:12]+".tmp")
	if err := os.Mkdir(staging, 0o777); err != nil {
		return fmt.Errorf("cannot create %s: %w", p.Home, errors.Unwrap(err))
	}
	defer func() { _ = os.RemoveAll(staging) }()
	if err := p.fill(ctx, staging, program); err != nil {
		return err
	}
	return os.Rename(staging, p.Home)
}

// fill writes all the files into dir, or none.
func (p *Draft) fill(ctx context.Context, dir, program string) (err error) {
	var created []string
	create := func(name string, data []byte, mode fs.FileMode) {
		if err != nil {
			return
		}
		var f *os.File
		if f, err = os.OpenFile(filepath.Join(dir, name), os.O_WRONLY|os.O_CREATE|os.O_EXCL, mode); err != nil {
			return
		}
		created = append(created, f.Name())
		_, err = f.Write(data)
		err = errors.Join(err, f.Close(), context.Cause(ctx))
	}
	for k, text := range p.texts {
		create(partName(k), text, 0o666)
	}
	create(scriptName, p.script(program), 0o777)
	create(manifestName, encode(p.Manifest), 0o666)
	if err != nil {
		for _, name := range created {
			_ = os.Remove(name)
		}
	}
	return err
}
