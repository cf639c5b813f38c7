package recipe

import (
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"github.com/massif-terrain/massif/internal/namedfile"
	"github.com/massif-terrain/massif/shading/surface"
)

// A File is one that a recipe names. Outputs store only the Path, and of an absolute one only the file's name.
type File struct {
	Path string // a drape's may hold several, with a NUL between them
	Dir  string // where a relative Path is looked for before the working directory
}

func (r *Recipe) files() []*File {
	files := []*File{&r.Shape.Mask, &r.Light.Sky, &r.Materials.Drape}
	for _, k := range surface.Kinds() {
		files = append(files, &r.Surfaces.Of(k).File)
	}
	return files
}

// Split gives each of the files that f names.
func (f File) Split() (files []File) {
	if f.Path == "" {
		return nil
	}
	for path := range strings.SplitSeq(f.Path, namedfile.Separator) {
		files = append(files, File{Path: path, Dir: f.Dir})
	}
	return files
}

// Find is the path at which the file is read: in Dir or, failing that, in the working directory.
func (f File) Find() string {
	if namedfile.IsSealed(f.Dir) {
		return namedfile.InSealed(f.Dir, f.Path)
	}
	path := filepath.FromSlash(f.Path)
	if beside := filepath.Join(f.Dir, path); f.Path != "" && !filepath.IsAbs(path) {
		_, missing := os.Stat(beside)
		if _, missingHere := os.Stat(path); missing == nil || missingHere != nil {
			return beside
		}
	}
	return path
}

// rooted matches an absolute path of any system, since outputs travel between them.
var rooted = regexp.MustCompile(`^([/\\]|[A-Za-z]:[/\\])`)

// withoutFolders keeps only the name of each file that is picked.
func (r Recipe) withoutFolders(picks func(File) bool) Recipe {
	for _, f := range r.files() {
		f.Path = namedfile.Each(f.Path, func(path string) string {
			if picks(File{Path: path, Dir: f.Dir}) {
				return namedfile.Base(path)
			}
			return path
		})
	}
	return r
}

// withoutAbsolutePaths keeps the names of a user's folders out of the files that they share.
func (r Recipe) withoutAbsolutePaths() Recipe {
	return r.withoutFolders(func(f File) bool { return rooted.MatchString(f.Path) })
}

// withoutRemotePaths is for a recipe from someone else's output. A file on another machine is looked for here, by its name.
func (r Recipe) withoutRemotePaths() Recipe {
	return r.withoutFolders(func(f File) bool {
		remote := namedfile.IsRemote(f.Path)
		for _, dir := range []string{f.Dir, "."} {
			full, _ := filepath.Abs(filepath.Join(dir, f.Path)) // with no working directory it is not opened either
			remote = remote || !filepath.IsLocal(f.Path) && !rooted.MatchString(f.Path) && namedfile.IsRemote(full)
		}
		return remote
	})
}

// fileList is the value of a key that names one file or several. Its TOML is then an array.
func fileList(p *File, want string) value {
	const mostFiles = 1000
	v := file(p, want)
	v.several = true
	v.parse = func(text string) bool {
		*p = File{Path: text}
		paths := strings.Split(text, namedfile.Separator)
		isWrong := func(path string) bool { return !file(new(File), want).parse(path) }
		return len(paths) <= mostFiles && !slices.ContainsFunc(paths, isWrong)
	}
	return v
}
