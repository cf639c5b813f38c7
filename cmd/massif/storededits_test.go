package main

import (
	"bytes"
	"crypto/sha256"
	"encoding/json"
	"fmt"
	"net/http"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/chromedp/chromedp"

	"github.com/massif-terrain/massif/internal/testtool"
)

// The files in testdata/release2/studio come from that release's studio in Chromium, and are never regenerated.
func release2Studio(name string) string {
	return filepath.Join(root, "testdata", "release2", "studio", name)
}

// A visit is how a studio was started, and all that its page then left in the browser.
// The first changed five keys and drew each kind of guide, and has saved.toml and heights.sha256 too.
type visit struct {
	Arguments    string
	LocalStorage map[string]string
}

func storedVisits() (visits []visit) {
	testtool.Must(0, json.Unmarshal(read(release2Studio("visits.json")), &visits))
	return visits
}

// If this fails, the studio looks for a user's edits under a new name. A changed value in a preset can do that.
func TestTheStudioLooksForEditsWhereRelease2LeftThem(t *testing.T) {
	t.Chdir(t.TempDir())
	testtool.Must(0, os.WriteFile("dem.tif", read(filepath.Join(root, "testdata/tiff/lzw-int16.tif")), 0o666))
	testtool.Must(0, os.WriteFile("start.toml", read(release1("start.toml")), 0o666))
	visits := storedVisits()
	for _, v := range visits {
		address, stop := startStudio(t, "--quiet --port 0 "+v.Arguments)
		response := testtool.Must(http.Get(address + "start"))
		var start struct{ Identity string }
		testtool.Must(0, json.NewDecoder(response.Body).Decode(&start))
		testtool.Must(0, response.Body.Close())
		if v.LocalStorage["massif studio "+start.Identity] == "" {
			t.Errorf("massif studio %s looks under %s", v.Arguments, start.Identity)
		}
		stop()
	}
	if len(visits) != 17 {
		t.Errorf("%d visits are stored", len(visits))
	}
}

func TestEditsThatRelease2StoredOpenWhole(t *testing.T) {
	t.Chdir(t.TempDir())
	stored := storedVisits()[0]
	s := openStudio(t, stored.Arguments)
	s.text(fmt.Sprintf("Object.assign(localStorage, %s)", testtool.Must(json.Marshal(stored.LocalStorage))))
	s.run(chromedp.Reload())
	s.until(`document.body?.dataset.state`)
	notice := s.text(`$("#notice").textContent`) // it fades, perhaps before the picture is sharp
	s.settle()
	guides := func() string {
		return s.text(`[...$("#guides").querySelectorAll("label:not(.switch)")].map((label) => label.textContent)`)
	}
	const drawn = "river 1,peak 1,ridge 1,lake 1,pad 1,road 1"
	if !strings.Contains(notice, "are back") || guides() != drawn {
		t.Errorf("it says %q, and lists %s", notice, guides())
	}

	s.click("#save")
	testtool.Must(0, os.WriteFile("saved.toml", s.downloaded("terrain.toml"), 0o666))
	saved := testtool.Run(t, "massif", "recipe", "saved.toml")
	if want := testtool.Run(t, "massif", "recipe", release2Studio("saved.toml")); withoutCamera(saved) != withoutCamera(want) {
		t.Errorf("the saved recipe is not release 2's:\n%s", saved)
	}
	s.exportBothWays("none", "r32", "terrain.r32")
	if sum := fmt.Appendf(nil, "%x\n", sha256.Sum256(read("terrain.r32"))); !bytes.Equal(sum, read(release2Studio("heights.sha256"))) {
		t.Error("the exported heights are not release 2's")
	}

	s.click("#redo")
	if guides() != drawn+",peak 2" {
		t.Errorf("redoing gives %s", guides())
	}
	undone := s.text(`(() => { let steps = 0; for (; !$("#undo").disabled; steps++) $("#undo").click(); return steps; })()`)
	if undone != "12" || guides() != "" || s.text(`$("#seed").value`) != "1" {
		t.Errorf("%s steps can be undone, which leave %s", undone, guides())
	}
}
