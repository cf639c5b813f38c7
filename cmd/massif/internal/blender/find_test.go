package blender

import (
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/massif-terrain/massif/internal/testtool"
)

func install(path, content string) {
	testtool.Must(0, os.MkdirAll(filepath.Dir(path), 0o777))
	testtool.Must(0, os.WriteFile(path, []byte(content), 0o777))
}

func TestEachInstallersBlenderIsFoundAndTheNewestFirst(t *testing.T) {
	for system, c := range map[string]struct {
		steam string
		want  []string
	}{
		"windows": {"Program Files (x86)/Steam", []string{
			"Program Files/Blender Foundation/Blender 4.10/blender.exe", "Program Files/Blender Foundation/Blender 4.2/blender.exe",
			"Program Files (x86)/Steam/steamapps/common/Blender/blender.exe", "games/steamapps/common/Blender/blender.exe",
		}},
		"darwin": {"me [1]/Library/Application Support/Steam", []string{
			"Applications/Blender.app/Contents/MacOS/Blender", "Applications/Blender 3.6.app/Contents/MacOS/Blender",
			"me [1]/Applications/Blender.app/Contents/MacOS/Blender", "games/steamapps/common/Blender/Blender.app/Contents/MacOS/Blender",
		}},
		"linux": {"me [1]/.local/share/Steam", []string{
			"me [1]/.local/share/flatpak/exports/bin/org.blender.Blender",
			"var/lib/flatpak/exports/bin/org.blender.Blender", "snap/bin/blender", "games/steamapps/common/Blender/blender",
			"me [1]/.steam/steam/steamapps/common/Blender/blender",
		}},
	} {
		root := t.TempDir()
		for _, path := range c.want {
			install(filepath.Join(root, path), "")
		}
		library := strings.ReplaceAll(filepath.Join(root, "games"), `\`, `\\`)
		install(filepath.Join(root, c.steam, "steamapps/libraryfolders.vdf"), "\"1\"\r\n{\r\n\t\"path\"\t\t\""+library+"\"\r\n}")
		folders := map[string]string{"HOME": "me [1]", "ProgramFiles": "Program Files", "ProgramFiles(x86)": "Program Files (x86)"}
		var found []string
		for _, place := range usualPlaces(system, root, func(name string) string {
			if folders[name] == "" {
				return ""
			}
			return filepath.Join(root, folders[name])
		}) {
			if _, err := os.Stat(place); err == nil {
				found = append(found, filepath.ToSlash(testtool.Must(filepath.Rel(root, place))))
			}
		}
		if !slices.Equal(found, c.want) {
			t.Errorf("on %s it finds %q", system, found)
		}
	}
}

func TestNoBlenderIsTakenFromTheWorkingDirectory(t *testing.T) {
	t.Chdir(t.TempDir())
	install("Blender Foundation/Blender 4.2/blender.exe", "")
	if places := usualPlaces("windows", "/", func(string) string { return "" }); len(places) > 0 {
		t.Errorf("it looks in %q", places)
	}
}
