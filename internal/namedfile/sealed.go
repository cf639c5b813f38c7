package namedfile

import (
	"path/filepath"
	"sync"
)

// sealed has the folders that [Seal] was given.
var sealed sync.Map

// Seal makes a folder stand for the whole disk, as far as its own files go: whatever one of them names, such as a recipe's mask
// or a part of a .vrt, is looked for in that folder alone, by the last part of its name. It is for files that a page has sent.
func Seal(folder string) { sealed.Store(filepath.Clean(folder), true) }

// IsSealed reports whether [Seal] was given a folder.
func IsSealed(folder string) bool {
	_, is := sealed.Load(filepath.Clean(folder))
	return is
}

// IsPlain reports whether a name can only be that of a file in the folder that it is joined to.
func IsPlain(name string) bool { return name == Base(name) && name != "." && filepath.IsLocal(name) }

// InSealed is where a name leads from a sealed folder. One that ends in no file's name, such as "..", leads to nothing.
func InSealed(folder, name string) string {
	const nothing = Separator // which no path can hold
	if name = Base(name); !IsPlain(name) {
		name = nothing
	}
	return filepath.Join(folder, name)
}
