package studio

import (
	"cmp"
	"crypto/sha256"
	"encoding/hex"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"maps"
	"net/http"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"sync"
	"time"
	"unicode"

	"github.com/massif-terrain/massif/internal/namedfile"
)

// The bounds of what the page may send in one run of the studio.
const (
	mostInAnUpload = 1 << 30 // bytes
	mostUploaded   = 4 << 30 // bytes
	mostUploads    = 2000
	longestUpload  = 15 * time.Minute
)

// uploads keeps the files that the page has sent, in a temporary folder. Each is known by the SHA-256 of its content,
// so edits that name one hold again as soon as the same file is sent to a later run.
type uploads struct {
	mostEach, mostInAll int64 // bytes

	receiving sync.Mutex // one at a time, so that the bounds hold while a file arrives too
	mutex     sync.Mutex
	root      string // "" until the first
	sums      map[string]bool
	bytes     int64
	closed    bool
}

// receive keeps a request's body, and answers with its checksum.
func (u *uploads) receive(w http.ResponseWriter, r *http.Request) {
	_ = http.NewResponseController(w).SetReadDeadline(time.Now().Add(longestUpload)) // else the server's own holds
	sum, err := u.keep(r.Body)
	if err != nil {
		_, _ = io.CopyN(io.Discard, r.Body, u.mostEach) // a browser hears no answer until it has sent all
	}
	out := newStream(w)
	if err == nil {
		err = out.send("uploaded", sum)
	}
	out.finish(u.withoutPaths(err))
}

func (u *uploads) keep(content io.Reader) (sum string, _ error) {
	u.receiving.Lock()
	defer u.receiving.Unlock()
	file, err := u.create()
	if err != nil {
		return "", err
	}
	defer os.Remove(file.Name())
	hash := sha256.New()
	size, err := io.Copy(io.MultiWriter(file, hash), io.LimitReader(content, u.mostEach+1))
	if err = cmp.Or(err, file.Close()); err != nil {
		return "", fmt.Errorf("it did not arrive whole: %w", err)
	}
	sum = hex.EncodeToString(hash.Sum(nil))

	u.mutex.Lock()
	defer u.mutex.Unlock()
	switch {
	case size > u.mostEach:
		return "", fmt.Errorf("it is over the %d MiB that the page can open; name it on the command line, as in massif studio FILE",
			u.mostEach>>20)
	case u.sums[sum]:
		return sum, nil
	case u.bytes+size > u.mostInAll || len(u.sums) >= mostUploads:
		return "", fmt.Errorf("one run of the studio holds %d MiB in %d files, and there is no room for it; start the studio again",
			u.mostInAll>>20, mostUploads)
	}
	if err := os.Rename(file.Name(), filepath.Join(u.root, sum)); err != nil {
		return "", err
	}
	u.sums[sum] = true
	u.bytes += size
	return sum, nil
}

func (u *uploads) create() (*os.File, error) {
	u.mutex.Lock()
	defer u.mutex.Unlock()
	if u.closed {
		return nil, errors.New("the studio is stopping")
	}
	if u.root == "" {
		root, err := os.MkdirTemp("", "massif-opened-")
		if err != nil {
			return nil, fmt.Errorf("there is no temporary folder to keep it in: %w", errors.Unwrap(err))
		}
		u.root, u.sums = root, map[string]bool{}
	}
	return os.Create(filepath.Join(u.root, "arriving"))
}

// present leaves out the files that this run has not been sent.
func (u *uploads) present(sums map[string]string) map[string]string {
	u.mutex.Lock()
	defer u.mutex.Unlock()
	kept := copyOf(sums)
	maps.DeleteFunc(kept, func(_, sum string) bool { return !u.sums[sum] })
	return kept
}

// gone are the names of files that were sent to an earlier run.
type gone []string

func (g gone) Error() string {
	return fmt.Sprintf("the studio has been started anew; open %s again, and your edits will apply as before", allOf(g))
}

// allOf lists names as "a, b and c".
func allOf(names []string) string {
	if len(names) < 2 {
		return strings.Join(names, "")
	}
	return strings.Join(names[:len(names)-1], ", ") + " and " + names[len(names)-1]
}

// folderOf gives a sealed folder in which some uploads lie side by side under the user's names, and nothing else does.
func (u *uploads) folderOf(sums map[string]string) (string, error) {
	u.mutex.Lock()
	defer u.mutex.Unlock()
	var missing gone
	for _, name := range slices.Sorted(maps.Keys(sums)) {
		if !namedfile.IsPlain(name) || strings.ContainsFunc(name, unicode.IsControl) {
			return "", fmt.Errorf("%.80q cannot be a file's name here; rename the file", name)
		}
		if !u.sums[sums[name]] {
			missing = append(missing, name)
		}
	}
	if missing != nil {
		return "", missing
	}
	if len(sums) == 0 || len(sums) > mostUploads {
		return "", fmt.Errorf("from 1 to %d files can be open at once", mostUploads)
	}
	listing, _ := json.Marshal(sums) // texts always encode
	folder := filepath.Join(u.root, nameOf(string(listing)))
	if err := os.Mkdir(folder, 0o700); errors.Is(err, os.ErrExist) {
		return folder, nil
	} else if err != nil {
		return "", err
	}
	namedfile.Seal(folder)
	for name, sum := range sums {
		if err := os.Link(filepath.Join(u.root, sum), filepath.Join(folder, name)); err != nil {
			return "", errors.Join(fmt.Errorf("cannot keep a file named %.80q: %w", name, errors.Unwrap(err)), os.RemoveAll(folder))
		}
	}
	return folder, nil
}

// asNamed is a text in which each upload has only the name that the user gave it.
func (u *uploads) asNamed(text string) string {
	u.mutex.Lock()
	root := u.root
	u.mutex.Unlock()
	if root == "" {
		return text
	}
	return regexp.MustCompile(regexp.QuoteMeta(root)+`([/\\][0-9a-f]{16}\b)?[/\\]?`).ReplaceAllString(text, "")
}

// withoutPaths is [uploads.asNamed] for an error.
func (u *uploads) withoutPaths(err error) error {
	if err == nil || u.asNamed(err.Error()) == err.Error() {
		return err
	}
	return errors.New(u.asNamed(err.Error()))
}

func (u *uploads) close() {
	u.mutex.Lock()
	defer u.mutex.Unlock()
	if u.closed = true; u.root != "" {
		_ = os.RemoveAll(u.root) // what is still open on Windows is left to the system
	}
}
