package wholefile

import (
	"cmp"
	"crypto/rand"
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"regexp"
)

// Anonymous owns the temporary files of a batch that names no owner.
const Anonymous = "0"

// temporaryName matches what createIn makes, and little else. Releases 1 and 2 put no owner in it.
var temporaryName = regexp.MustCompile(`^\.massif-(?:(0|[A-Z2-7]+)-)?[A-Z2-7]{12}\.tmp$`)

// OwnerOf reports whether a name is that of a temporary file, which a killed run may have left, and whose.
// The owner is "" for a file of release 1 or 2.
func OwnerOf(name string) (owner string, isTemporary bool) {
	match := temporaryName.FindStringSubmatch(name)
	if match == nil {
		return "", false
	}
	return match[1], true
}

func createIn(folder, owner string) (*os.File, error) {
	name := ".massif-" + cmp.Or(owner, Anonymous) + "-" + rand.Text()[:12] + ".tmp"
	return os.OpenFile(filepath.Join(folder, name), os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666)
}

// InFolder makes a folder and has create put a file in it. It tries again if another run removes the folder while that is empty.
func InFolder(folder string, create func() error) (err error) {
	const tries = 20
	for range tries {
		if err = os.MkdirAll(folder, 0o777); err == nil {
			err = create()
		}
		if !errors.Is(err, fs.ErrNotExist) && !errors.Is(err, fs.ErrExist) {
			break
		}
	}
	return err
}
