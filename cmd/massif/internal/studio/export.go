package studio

import (
	"archive/zip"
	"cmp"
	"context"
	"errors"
	"mime"
	"net/http"
	"os"
	"path/filepath"
	"strings"
	"sync"
	"sync/atomic"
	"time"

	"github.com/massif-terrain/massif/terrain"
)

// The most samples of an export from the page, which is held in a temporary folder.
const mostInAFile, mostInTiles = 8193 * 8193, 16385 * 16385

// exports holds the last file that was exported, until the page has fetched it.
type exports struct {
	mutex     sync.Mutex
	dir, name string
}

func (e *exports) replace(dir, name string) {
	e.mutex.Lock()
	defer e.mutex.Unlock()
	if e.dir != "" {
		_ = os.RemoveAll(e.dir) // what is still open on Windows is left to the system
	}
	e.dir, e.name = dir, name
}

func (e *exports) download(w http.ResponseWriter, r *http.Request) {
	e.mutex.Lock()
	dir, name := e.dir, e.name
	e.mutex.Unlock()
	if name == "" || r.PathValue("name") != name {
		http.NotFound(w, r)
		return
	}
	w.Header().Set("Content-Disposition", mime.FormatMediaType("attachment", map[string]string{"filename": name}))
	w.Header().Set("Content-Type", "application/octet-stream")
	http.ServeFileFS(w, r, os.DirFS(dir), name)
}

// export runs the very command that the page offers to copy.
func (s *Server) export(ctx context.Context, out *stream, r terrain.Recipe, asked *request) error {
	dir, err := os.MkdirTemp("", "massif-studio-")
	if err != nil {
		return err
	}
	s.exports.replace(dir, "")
	written := filepath.Join(dir, "written")
	args, f, err := s.arguments(r, asked, venue{inStudio: true, dir: written})
	if err = cmp.Or(err, s.checkSize(r, f), os.Mkdir(written, 0o700)); err != nil {
		return err
	}
	var lastSent atomic.Int64
	summary, err := s.start.Run(ctx, args, func(stage string, done float64) {
		if tick := time.Now().UnixMilli() / 100; lastSent.Swap(tick) != tick || done >= 1 {
			_ = out.send("progress", map[string]any{"stage": stage, "done": done}) // a page that has gone cancels the work
		}
	})
	name, private := "", strings.NewReplacer(written+string(filepath.Separator), "")
	if err == nil {
		name, err = pack(written, dir, f)
	}
	if err != nil {
		return cmp.Or(ctx.Err(), errors.New(private.Replace(err.Error())))
	}
	s.exports.mutex.Lock()
	s.exports.name = name
	s.exports.mutex.Unlock()
	return out.send("exported", map[string]string{"name": name, "summary": s.uploads.asNamed(private.Replace(summary))})
}

// pack moves all that a command wrote into one file of a folder, and gives its name. A folder or several files become a zip.
func pack(written, into string, f format) (name string, _ error) {
	entries, err := os.ReadDir(written)
	if err != nil {
		return "", err
	}
	if len(entries) == 1 {
		name = entries[0].Name()
		if written = filepath.Join(written, name); !entries[0].IsDir() {
			return name, os.Rename(written, filepath.Join(into, name))
		}
	}
	name = strings.TrimSuffix(f.file, filepath.Ext(f.file)) + ".zip"
	return name, zipFolder(filepath.Join(into, name), written)
}

func (s *Server) checkSize(r terrain.Recipe, f format) (err error) {
	if f.Name == levelFormat {
		if r, err = s.levelRecipe(r); err != nil {
			return err
		}
	}
	window, err := r.Window(s.start.Input)
	tiled := r.Tiles.Grid.W * r.Tiles.Grid.H * max(r.Tiles.Size-1, 64) * max(r.Tiles.Size-1, 64)
	if r.World.Spacing > 0 {
		tiled = window.W * window.H
	}
	if f.Name == tilesFormat && tiled > mostInTiles || f.Name != tilesFormat && window.W*window.H > mostInAFile {
		return errors.New("this is too large to export from the page; copy the command, and run it in a terminal")
	}
	return err
}

func zipFolder(path, folder string) error {
	file, err := os.Create(path)
	if err != nil {
		return err
	}
	archive := zip.NewWriter(file)
	return cmp.Or(archive.AddFS(os.DirFS(folder)), archive.Close(), file.Close(), os.RemoveAll(folder))
}
