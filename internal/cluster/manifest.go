package cluster

import (
	"crypto/sha256"
	"encoding/json"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
)

const (
	manifestName = "manifest.json"
	format       = 1 // of the manifest and of the results
)

// Manifest describes a split.
type Manifest struct {
	Format  int      `json:"format"`
	ID      string   `json:"id"`   // the checksum of all the other fields but Home
	Home    string   `json:"home"` // the absolute path at which the script expects the folder
	Options Options  `json:"options"`
	Queries []string `json:"queries"`
	Parts   []Part   `json:"parts"`
}

// Options says how every part is solved.
type Options struct {
	Exact     bool    `json:"exact"`
	Engine    string  `json:"engine"`
	Tolerance float64 `json:"tolerance"`
	Seed      uint64  `json:"seed"`
	Samples   int     `json:"samples,omitempty"`
	Draws     bool    `json:"draws,omitempty"` // the parts share the sampler's draws, not the model's space
	Terms     bool    `json:"terms,omitempty"` // they share the terms of one polytope
}

// Part is the file of one part.
type Part struct {
	File   string `json:"file"`
	SHA256 string `json:"sha256"`
}

// Folder is a split on disk.
type Folder struct {
	Manifest
	path string // absolute
}

// Open reads and checks the manifest in dir.
func Open(dir string) (*Folder, error) {
	name := filepath.Join(dir, manifestName)
	data, err := os.ReadFile(name)
	if errors.Is(err, fs.ErrNotExist) {
		return nil, fmt.Errorf("%s holds no split: there is no %s", dir, manifestName)
	} else if err != nil {
		return nil, err
	}
	var f Folder
	if err := json.Unmarshal(data, &f.Manifest); err != nil {
		return nil, fmt.Errorf("%s is damaged: %w", name, err)
	}
	switch {
	case f.Format != format:
		return nil, fmt.Errorf("%s has format %d, but this xsdd reads format %d", name, f.Format, format)
	case f.ID != f.identity() || len(f.Parts) == 0:
		return nil, fmt.Errorf("%s is damaged: it does not match its id", name)
	}
	f.path, err = filepath.Abs(dir)
	return &f, err
}

func (m Manifest) identity() string {
	m.ID, m.Home = "", ""
	return checksum(encode(m))
}

func partName(k int) string { return fmt.Sprintf("part-%d.smt2", k) }

func checksum(data []byte) string { return fmt.Sprintf("%x", sha256.Sum256(data)) }

// encode returns a manifest or a result as JSON.
func encode(v any) []byte {
	data, err := json.MarshalIndent(v, "", "  ")
	if err != nil {
		panic(err) // only a tolerance that is not finite has no JSON
	}
	return append(data, '\n')
}
