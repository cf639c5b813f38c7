package enginetable

import "regexp"

var looksLikeTile = regexp.MustCompile(`[0-9][xX][0-9]`)

var unreal = Engine{
	Name: "unreal", Formats: []string{"png"},
	Sides:          []int{127, 253, 505, 1009, 2017, 4033, 8129},
	DirectXNormals: true, PlaceLast: true,
	SharesNoRow:    func(int) bool { return true },
	ImportsHeights: true,
	Scatter: func(Terrain) Settings {
		return Settings{
			text("", "Location X, Y, Z", "100 x, 100 z, 100 y"),
			text("", "Rotation Z, in degrees", "-yaw"),
			numbers("", "With the landscape at X, Y", 0, 0),
		}
	},
	Import: func(t Terrain) Settings {
		const centimetres, spanAtScaleOne = 100, 512 // the value 32768 lands at the actor's Z
		settings := Settings{
			numbers("resolution", "Resolution", float64(t.W), float64(t.H)),
			numbers("scale", "Scale X, Y, Z", centimetres*t.CellX, centimetres*t.CellZ, (t.Hi-t.Lo)*centimetres/spanAtScaleOne),
			numbers("location_z", "Location Z", centimetres*(t.Lo+32768*t.step())),
		}
		if l, fits := landscapeOf(t.WorldW, t.WorldH); fits {
			settings = append(settings,
				numbers("overall_resolution", "Overall Resolution", float64(t.WorldW), float64(t.WorldH)),
				numbers("section_size", "Section Size, in quads", float64(l.quads), float64(l.quads)),
				numbers("sections_per_component", "Sections per Component", float64(l.sections), float64(l.sections)),
				numbers("components", "Number of Components", float64((t.WorldW-1)/l.side()), float64((t.WorldH-1)/l.side())))
		}
		return settings
	},
	Fits: func(w, h int) Fit {
		if l, fits := landscapeOf(w, h); !fits {
			return Misfit
		} else if l.quads < fewestGoodQuads {
			return Awkward
		}
		return Good
	},
	NameWarning: func(name string) string {
		if looksLikeTile.MatchString(name) {
			return "Unreal may take " + name + " for a tile; leave the size out of its name"
		}
		return ""
	},
}

// A landscape is made of square components, each of one section or of two by two.
type landscape struct{ quads, sections int }

// fewestGoodQuads is the least side of a section that does not make very many components.
const fewestGoodQuads = 63

func (l landscape) side() int { return l.quads * l.sections }

// landscapeOf has the largest components that cover w × h samples exactly.
func landscapeOf(w, h int) (_ landscape, fits bool) {
	for _, quads := range []int{255, 127, 63, 31, 15, 7} {
		for _, sections := range []int{2, 1} {
			if l := (landscape{quads, sections}); (w-1)%l.side() == 0 && (h-1)%l.side() == 0 {
				return l, true
			}
		}
	}
	return landscape{}, false
}
