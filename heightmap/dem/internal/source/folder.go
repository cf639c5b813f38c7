package source

import (
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path"
	"path/filepath"
	"strings"

	"github.com/massif-terrain/massif/internal/namedfile"
)

// A Folder is where a file lies among others: on the disk, or in an archive.
type Folder interface {
	// Open gives a file by its path from the folder, with slashes. The error is fs.ErrNotExist if there is none. The closer may be nil.
	Open(name string) (*io.SectionReader, io.Closer, error)
}

// A Disk is the path of a folder on the disk.
type Disk string

// Path is where a file of the folder lies.
func (d Disk) Path(name string) string {
	if namedfile.IsSealed(string(d)) {
		return namedfile.InSealed(string(d), name)
	}
	name = filepath.FromSlash(name)
	if filepath.IsAbs(name) {
		return name
	}
	return filepath.Join(string(d), name)
}

// Open takes only a regular file.
func (d Disk) Open(name string) (*io.SectionReader, io.Closer, error) {
	name = d.Path(name)
	info, statErr := os.Stat(name) // first, since opening a pipe would wait
	if statErr == nil && !info.Mode().IsRegular() {
		return nil, nil, fmt.Errorf("%s is a folder or a device; name a file", name)
	}
	file, err := os.Open(name)
	if err != nil {
		return nil, nil, err
	}
	if statErr != nil {
		return nil, nil, errors.Join(statErr, file.Close())
	}
	return io.NewSectionReader(file, 0, info.Size()), file, nil
}

// Stem is a name without its extension.
func Stem(name string) string { return strings.TrimSuffix(name, path.Ext(name)) }

// Spellings are those under which a side file is looked for: its extension may be in capitals.
func Spellings(name string) []string {
	return []string{name, Stem(name) + strings.ToUpper(path.Ext(name))}
}

// Beside opens a side file.
func (f File) Beside(name string) (side File, err error) {
	for _, spelling := range Spellings(name) {
		side, err = f.In(f.Folder, spelling)
		if !errors.Is(err, fs.ErrNotExist) {
			break
		}
	}
	return side, err
}

// TextBeside is the Text of a side file.
func (f File) TextBeside(name string) (text string, found bool) {
	side, err := f.Beside(name)
	if err != nil {
		return "", false
	}
	defer side.Close()
	return side.Text(), true
}
