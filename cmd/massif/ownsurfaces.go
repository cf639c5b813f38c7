package main

import (
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/massif-terrain/massif/cmd/massif/internal/usage"
	"github.com/massif-terrain/massif/internal/suggest"
	"github.com/massif-terrain/massif/internal/texturepack"
	"github.com/massif-terrain/massif/shading/surface"
	"github.com/massif-terrain/massif/terrain"
)

var surfaceFlag = flag{"surface", "NAME=PATH", "",
	"your own material, as a folder, zip or picture, for " + suggest.List(surfaceNames()) + "; repeat it for more"}

func surfaceNames() (names []string) {
	for _, k := range surface.Kinds() {
		names = append(names, k.String())
	}
	return names
}

// checkSurfaceFlag refuses a --surface that is not NAME=PATH.
func checkSurfaceFlag(text string) error {
	name, path, _ := strings.Cut(text, "=")
	if path == "" {
		return usage.Errorf("--surface is %q; it must be NAME=PATH, such as rock=Rock023.zip", text)
	}
	if names, plain := surfaceNames(), strings.ToLower(strings.TrimSpace(name)); !slices.Contains(names, plain) {
		advice := suggest.Or(plain, names, "use "+suggest.List(names))
		return usage.Errorf("--surface names %q, and there is no such surface; %s", name, advice)
	}
	return nil
}

// withHome expands a leading ~/, which most shells leave alone after NAME=.
func withHome(path string) string {
	rest, atHome := strings.CutPrefix(path, "~/")
	if home, err := os.UserHomeDir(); atHome && err == nil {
		return filepath.Join(home, rest)
	}
	return path
}

// warnOfUnreadMaps names the maps of the user's materials that have to be made from the others.
func (c *call) warnOfUnreadMaps(r terrain.Recipe) {
	for _, k := range surface.Kinds() {
		own := r.Surfaces.Of(k)
		if own.File.Path == "" {
			continue
		}
		pack, err := texturepack.Open(own.File.Find(), k.String())
		if err != nil {
			continue // reading it will say why
		}
		for _, reason := range pack.PassedOver {
			c.warn("the %s surface is made without one of its maps: %s", k, reason)
		}
		pack.Close()
	}
}
