package main

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
)

// expandWildcards puts the files that match in place of each path with a * or a ?, which no name on Windows can hold.
func expandWildcards(patterns []string) (paths []string, err error) {
	for _, pattern := range patterns {
		matches := filesMatching(pattern)
		if len(matches) == 0 {
			return nil, fmt.Errorf("no file matches %s", pattern)
		}
		paths = append(paths, matches...)
	}
	return paths, nil
}

func hasWildcard(path string) bool {
	return strings.ContainsAny(path[len(filepath.VolumeName(path)):], "*?") // a long path starts with \\?\
}

// filesMatching differs from [filepath.Glob] as Windows does: case does not count, and brackets are plain characters.
// As in a Unix shell, a wildcard does not match a leading dot, which keeps out the ._ files that macOS leaves.
func filesMatching(pattern string) (paths []string) {
	if !hasWildcard(pattern) {
		return []string{pattern}
	}
	folders, name := filepath.Split(filepath.Clean(pattern))
	wanted := strings.ReplaceAll(strings.ToLower(name), "[", "[[]")
	for _, folder := range filesMatching(filepath.Clean(folders)) {
		entries, _ := os.ReadDir(folder) // what is no folder holds no match
		for _, entry := range entries {
			hidden := strings.HasPrefix(entry.Name(), ".") && !strings.HasPrefix(name, ".")
			if matches, _ := filepath.Match(wanted, strings.ToLower(entry.Name())); matches && !hidden {
				paths = append(paths, filepath.Join(folder, entry.Name()))
			}
		}
	}
	return paths
}
