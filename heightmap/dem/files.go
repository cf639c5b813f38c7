package dem

import (
	"context"
	"os"
	"path/filepath"
	"slices"

	"github.com/massif-terrain/massif/heightmap/dem/internal/archive"
	"github.com/massif-terrain/massif/heightmap/dem/internal/bands"
	"github.com/massif-terrain/massif/heightmap/dem/internal/sidefile"
	"github.com/massif-terrain/massif/heightmap/dem/internal/source"
	"github.com/massif-terrain/massif/heightmap/dem/internal/vrt"
)

// Files lists the files on the disk that make up the elevation file or picture at path: itself, its side files and, for
// a .vrt, every file that it lists, with theirs. A program that writes files can keep clear of these. It reads no heights.
func Files(path string) []string {
	l := fileList{folder: source.Disk(filepath.Dir(path)), seen: map[string]bool{}}
	l.addInput(filepath.Base(path))
	return l.paths
}

// A fileList gathers files by their names in one folder.
type fileList struct {
	folder source.Disk
	seen   map[string]bool
	paths  []string
}

// add reports whether a file is there, and is new to the list.
func (l *fileList) add(name string) bool {
	onDisk := l.folder.Path(name)
	if l.seen[onDisk] {
		return false
	}
	l.seen[onDisk] = true
	if _, err := os.Stat(onDisk); err != nil {
		return false
	}
	l.paths = append(l.paths, onDisk)
	return true
}

func (l *fileList) addSideFiles(name string) {
	for _, side := range slices.Concat(sidefile.Names(name), bands.HeaderNames(name)) {
		for _, spelling := range source.Spellings(side) {
			l.add(spelling)
		}
	}
}

// addInput opens a file to see whether it names others. What a zip or a tar names lies within it.
func (l *fileList) addInput(name string) {
	if !l.add(name) {
		return
	}
	l.addSideFiles(name)
	f, err := source.File{Context: context.Background()}.In(l.folder, name)
	if err != nil {
		return
	}
	defer f.Close()
	if vrt.Starts(f.Head(vrt.HeadBytes)) {
		l.addListed(f)
		return
	}
	inner, head, gzipped := archive.Gzipped(f, vrt.HeadBytes)
	if !gzipped {
		return
	}
	l.addSideFiles(inner)
	if !vrt.Starts(head) {
		return
	}
	if members, err := archive.Of(f); err == nil && members != nil {
		if list, err := f.In(members, inner); err == nil {
			l.addListed(list)
		}
	}
}

func (l *fileList) addListed(list source.File) {
	for _, name := range vrt.Files(list) {
		l.addInput(name)
	}
}
