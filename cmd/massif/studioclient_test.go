package main

import (
	"archive/zip"
	"bytes"
	"encoding/binary"
	"encoding/json"
	"maps"
	"net/http/httptest"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/massif-terrain/massif/cmd/massif/internal/studio"
	"github.com/massif-terrain/massif/internal/testtool"
)

// A studioPage asks a studio what its page would, with no browser. Any answer that shows a temporary path fails the test.
type studioPage struct {
	t      *testing.T
	server *studio.Server
	edits  pageEdits
	again  bool // the edits come from an earlier run
}

type pageEdits struct {
	Preset  string            `json:"preset"`
	Changes map[string]string `json:"changes"`
	Files   map[string]any    `json:"files,omitempty"`
	Aside   map[string]string `json:"aside,omitempty"`
}

type droppedFile struct {
	Name, Sum, As string
	Roles         []string
}

type outcome struct {
	Dropped          []droppedFile
	Questions, Notes []string
	Edits            *pageEdits
	Problem          string
}

// inUsersFolder works in a new folder. The temporary one lies within it, from where a relative path would lead there.
func inUsersFolder(t *testing.T) {
	t.Chdir(t.TempDir())
	testtool.Must(0, os.Mkdir("temporary", 0o777))
	t.Setenv("TMPDIR", testtool.Must(filepath.Abs("temporary")))
}

const tinyStudio = "--preset classic --size 33"

func newStudioPage(t *testing.T, args string) *studioPage {
	server := studio.New(testtool.Must(openForStudio(t.Context(), strings.Fields(args))), "127.0.0.1:1")
	t.Cleanup(server.Close)
	return &studioPage{t: t, server: server, edits: pageEdits{Changes: map[string]string{}}}
}

func (p *studioPage) call(method, route string, body []byte) []byte {
	p.t.Helper()
	answer := httptest.NewRecorder()
	p.server.ServeHTTP(answer, httptest.NewRequest(method, p.server.Address()+route, bytes.NewReader(body)))
	p.refusePaths(route, answer.Body.String())
	return answer.Body.Bytes()
}

func (p *studioPage) refusePaths(what, text string) {
	p.t.Helper()
	for _, mark := range []string{"massif-opened", "massif-studio-", os.TempDir()} {
		if at := strings.Index(text, mark); at >= 0 {
			p.t.Errorf("%s shows %.200q", what, text[at:])
		}
	}
}

// ask reads the last message before the end into a value, and gives any problem. The body is bytes, or what goes with the edits.
func (p *studioPage) ask(route string, body, into any) (problem string) {
	p.t.Helper()
	if more, is := body.(map[string]any); is {
		all := map[string]any{"preset": p.edits.Preset, "changes": p.edits.Changes, "files": p.edits.Files, "edits": p.edits}
		maps.Copy(all, more)
		body = testtool.Must(json.Marshal(all))
	}
	var last json.RawMessage
	for rest := p.call("POST", route, body.([]byte)); ; {
		var m struct {
			Kind string
			Data json.RawMessage
		}
		length := int(binary.LittleEndian.Uint32(rest))
		testtool.Must(0, json.Unmarshal(rest[4:][:length], &m))
		switch rest = rest[4+(length+3)&^3:]; m.Kind {
		case "problem":
			return string(m.Data)
		case "done":
			testtool.Must(0, json.Unmarshal(last, into))
			return ""
		}
		last = m.Data
	}
}

func (p *studioPage) must(problem string) {
	p.t.Helper()
	if problem != "" {
		p.t.Fatal(problem)
	}
}

func (p *studioPage) upload(paths ...string) (files []droppedFile) {
	for _, path := range paths {
		file := droppedFile{Name: filepath.Base(path)}
		p.must(p.ask("upload", read(path), &file.Sum))
		files = append(files, file)
	}
	return files
}

// opening takes the outcome's edits, if it has any.
func (p *studioPage) opening(request map[string]any) (o outcome) {
	p.t.Helper()
	request["again"] = p.again
	if p.must(p.ask("open", request, &o)); o.Edits != nil {
		p.edits = *o.Edits
	}
	return o
}

func (p *studioPage) drop(paths ...string) outcome {
	p.t.Helper()
	return p.opening(map[string]any{"dropped": p.upload(paths...)})
}

func (p *studioPage) open(paths ...string) {
	p.t.Helper()
	p.must(p.drop(paths...).Problem)
}

func (p *studioPage) command(engine, format string) (line string) {
	p.t.Helper()
	p.must(p.ask("command", map[string]any{"engine": engine, "format": format}, &line))
	return line
}

// exportBothWays runs the command in a shell, and compares all that it writes with the download. It gives the files, by their names.
func (p *studioPage) exportBothWays(engine, format string) (command string, files map[string]string) {
	p.t.Helper()
	var exported struct{ Name string }
	p.must(p.ask("export", map[string]any{"engine": engine, "format": format}, &exported))
	download := p.call("GET", "download/"+exported.Name, nil)
	files = map[string]string{exported.Name: string(download)}
	if strings.HasSuffix(exported.Name, ".zip") {
		files = unzipped(p.t, download)
		delete(files, ".")
	}

	command = p.command(engine, format)
	before := snapshot(".")
	testtool.Run(p.t, "sh", "-c", command)
	written := map[string]string{}
	for path, content := range snapshot(".") {
		if _, was := before[path]; !was {
			defer os.RemoveAll(path)
			if path != "level" && path != "terrain" {
				written[strings.TrimPrefix(strings.TrimPrefix(path, "level/"), "terrain/")] = content
			}
		}
	}
	for name, content := range files {
		if p.refusePaths(name, content); content != written[name] {
			p.t.Errorf("%s is not as %s writes it", name, command)
		}
	}
	if len(files) != len(written) {
		p.t.Errorf("the download has %v, and %s writes %v", slices.Sorted(maps.Keys(files)), command, slices.Sorted(maps.Keys(written)))
	}
	return command, files
}

func unzipped(t *testing.T, file []byte) map[string]string {
	folder := t.TempDir()
	testtool.Must(0, os.CopyFS(folder, testtool.Must(zip.NewReader(bytes.NewReader(file), int64(len(file))))))
	return snapshot(folder)
}
