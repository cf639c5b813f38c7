package wholefile

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
)

// Resolve is the absolute path that writing to path reaches, through any symbolic links.
func Resolve(path string) string {
	path, _ = filepath.Abs(path) // it fails only without a working directory, and then so does the write
	for range 40 {
		if parent := filepath.Dir(path); parent != path {
			path = filepath.Join(Resolve(parent), filepath.Base(path))
		}
		if _, err := os.Stat(path); err != nil && !errors.Is(err, fs.ErrNotExist) {
			break // a loop of links, among others
		}
		link, err := os.Readlink(path)
		if err != nil {
			break
		}
		if !filepath.IsAbs(link) {
			link = filepath.Join(filepath.Dir(path), link)
		}
		path = link
	}
	return path
}

// Existing describes the file that writing to path would replace, even by way of a folder that is not there yet.
func Existing(path string) (fs.FileInfo, error) {
	if info, err := os.Stat(path); err == nil && info.Mode()&(fs.ModeDevice|fs.ModeNamedPipe) != 0 {
		return info, nil // the link to a pipe may not be a path
	}
	return os.Stat(Resolve(path))
}

// Probe finds out, leaving nothing behind, whether path can be written.
func Probe(path string) error {
	info, err := Existing(path)
	switch {
	case err != nil && !errors.Is(err, fs.ErrNotExist):
		return failure(path, err)
	case err != nil:
	case info.IsDir():
		return failure(path, errors.New("it is a folder"))
	case !info.Mode().IsRegular():
		return nil
	case info.Mode().Perm()&0o222 == 0:
		return failure(path, errors.New("it is read-only"))
	}
	folder := filepath.Dir(Resolve(path))
	if missing := missingFolders(folder); len(missing) > 0 {
		folder = filepath.Dir(missing[0])
	}
	file, err := createIn(folder, Anonymous)
	if errors.Is(err, fs.ErrNotExist) {
		err = fmt.Errorf("%s takes no new files", folder)
	}
	if err != nil {
		return failure(path, err)
	}
	return errors.Join(file.Close(), Remove(file.Name()))
}

func missingFolders(folder string) (missing []string) {
	for ; folder != filepath.Dir(folder); folder = filepath.Dir(folder) {
		if _, err := os.Lstat(folder); err == nil {
			break
		}
		missing = append(missing, folder)
	}
	slices.Reverse(missing)
	return missing
}
