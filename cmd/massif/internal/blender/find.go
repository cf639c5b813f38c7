package blender

import (
	"bytes"
	"cmp"
	"fmt"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"runtime"
	"slices"
	"strconv"
	"strings"
)

const flatpakName = "org.blender.Blender"

// program is the Blender that the user names, or else the one on the PATH, or else one in a usual place.
func program() (string, error) {
	if named := os.Getenv(programVariable); named != "" {
		path, err := exec.LookPath(named)
		if err != nil {
			return "", fmt.Errorf("%s is %q, which is no program; set it to Blender's executable, %s", programVariable, named, wayOut)
		}
		return filepath.Abs(path)
	}
	for _, candidate := range append([]string{"blender"}, usualPlaces(runtime.GOOS, "/", os.Getenv)...) {
		if path, err := exec.LookPath(candidate); err == nil {
			return filepath.Abs(path)
		}
	}
	return "", fmt.Errorf("it needs Blender, which is neither on the PATH nor where installers put it; set %s to its executable, %s",
		programVariable, wayOut)
}

// usualPlaces are where Blender's installer, Steam and Flatpak put its executable, on a system whose files start at root.
func usualPlaces(system, root string, variable func(string) string) (places []string) {
	home, join := variable("HOME"), filepath.Join
	switch system {
	case "windows":
		places = slices.Concat(
			versionsIn(join(variable("ProgramFiles"), "Blender Foundation"), "blender.exe"),
			inSteam(join(variable("ProgramFiles(x86)"), "Steam"), "blender.exe"))
	case "darwin":
		const inBundle = "Contents/MacOS/Blender"
		places = slices.Concat(
			versionsIn(join(root, "Applications"), inBundle),
			versionsIn(join(home, "Applications"), inBundle),
			inSteam(join(home, "Library/Application Support/Steam"), "Blender.app/"+inBundle))
	default:
		data := cmp.Or(variable("XDG_DATA_HOME"), join(home, ".local/share"))
		places = slices.Concat(
			[]string{join(data, "flatpak/exports/bin", flatpakName), join(root, "var/lib/flatpak/exports/bin", flatpakName)},
			[]string{join(root, "snap/bin/blender")},
			inSteam(join(data, "Steam"), "blender"),
			inSteam(join(home, ".steam/steam"), "blender"),
			inSteam(join(home, ".var/app/com.valvesoftware.Steam/.local/share/Steam"), "blender"))
	}
	// Without its variable a place would lie in the working directory, whose programs are not ours to run.
	return slices.DeleteFunc(places, func(place string) bool { return !filepath.IsAbs(place) })
}

// versionsIn gives the executable in each of a folder's Blenders, the newest first.
func versionsIn(folder, executable string) (places []string) {
	entries, _ := os.ReadDir(folder) // a missing folder has none
	slices.SortStableFunc(entries, func(a, b os.DirEntry) int { return slices.Compare(versionOf(b.Name()), versionOf(a.Name())) })
	for _, entry := range entries {
		if strings.HasPrefix(strings.ToLower(entry.Name()), "blender") {
			places = append(places, filepath.Join(folder, entry.Name(), executable))
		}
	}
	return places
}

var digits = regexp.MustCompile(`\d+`)

// versionOf is the numbers in a name. A name without any is the copy that its user keeps current, so it counts as the newest.
func versionOf(name string) (version []int) {
	const newest = 1 << 30
	for _, text := range digits.FindAllString(name, -1) {
		number, _ := strconv.Atoi(text) // it is all digits
		version = append(version, number)
	}
	if version == nil {
		return []int{newest}
	}
	return version
}

var steamLibrary = regexp.MustCompile(`"path"\s+"([^"]+)"`)

// inSteam gives the executable in Steam's own library, and in those that it lists on other disks.
func inSteam(steam, executable string) (places []string) {
	libraries := []string{steam}
	listing, _ := os.ReadFile(filepath.Join(steam, "steamapps", "libraryfolders.vdf")) // there may be no Steam
	for _, match := range steamLibrary.FindAllStringSubmatch(string(listing), -1) {
		libraries = append(libraries, strings.ReplaceAll(match[1], `\\`, `\`))
	}
	for _, library := range libraries {
		places = append(places, filepath.Join(library, "steamapps", "common", "Blender", executable))
	}
	return places
}

// makeWorkFolder makes a temporary folder that a Blender can see. Flatpak's has a /tmp of its own, but sees the user's cache.
func makeWorkFolder(program string) (string, error) {
	const prefix = "massif-blender-"
	if !runsFlatpak(program) {
		return os.MkdirTemp("", prefix)
	}
	cache, err := os.UserCacheDir()
	if err == nil {
		err = os.MkdirAll(cache, 0o700)
	}
	if err != nil {
		return "", fmt.Errorf("a Blender from Flatpak needs your cache folder to work in: %w", err)
	}
	return os.MkdirTemp(cache, prefix)
}

// runsFlatpak reports whether a program is Flatpak's launcher, or a script of the user's that does the same.
func runsFlatpak(program string) bool {
	const scriptBytes = 4096
	file, err := os.Open(program)
	if err != nil {
		return false
	}
	defer file.Close()
	start, _ := io.ReadAll(io.LimitReader(file, scriptBytes)) // what cannot be read is no script
	return bytes.HasPrefix(start, []byte("#!")) && bytes.Contains(start, []byte(flatpakName))
}
