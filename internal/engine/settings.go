package engine

import (
	"encoding/json"
	"fmt"
	"math"
	"strings"

	"github.com/massif-terrain/massif/heightmap"
)

// A Setting is one thing to type into an import dialog: numbers, or else text.
type Setting struct {
	Key, Label string
	Numbers    []float64
	Text       string
}

// Value is the setting as a person would type it.
func (s Setting) Value() string {
	texts := []string{}
	for _, number := range s.Numbers {
		texts = append(texts, fmt.Sprintf("%.10g", number))
	}
	return s.Text + strings.Join(texts, ", ")
}

// Settings are in the order of the dialog. In JSON they are an object.
type Settings []Setting

// MarshalJSON gives each key its text, its number or its list of numbers.
func (settings Settings) MarshalJSON() ([]byte, error) {
	object := map[string]any{}
	for _, s := range settings {
		switch len(s.Numbers) {
		case 0:
			object[s.Key] = s.Text
		case 1:
			object[s.Key] = s.Numbers[0]
		default:
			object[s.Key] = s.Numbers
		}
	}
	return json.Marshal(object)
}

// Settings are those for files of w × h samples of a frame, whose 16-bit values span over.
func (t Target) Settings(frame heightmap.Frame, w, h int, over heightmap.Range) Settings {
	numbers := func(key, label string, values ...float64) Setting {
		return Setting{Key: key, Label: label, Numbers: values}
	}
	step := over.Span() / math.MaxUint16
	switch t.Name {
	case "blender":
		return Settings{numbers("metres_per_unit", "Metres in one Blender unit", math.Round(1/t.Scale(frame, over))),
			{Key: "shading", Label: "Viewport shading", Text: "Material Preview"}}
	case "unity": // it divides by 65536
		return Settings{
			{Key: "depth", Label: "Depth", Text: "Bit 16"}, numbers("resolution", "Resolution", float64(w)),
			{Key: "byte_order", Label: "Byte Order", Text: "Windows"}, {Key: "flip_vertically", Label: "Flip Vertically", Text: "off"},
			numbers("terrain_size", "Terrain Size X, Y, Z", float64(w-1)*frame.CellX, 65536*step, float64(h-1)*frame.CellZ),
			numbers("position_y", "Position Y", over.Lo),
		}
	case "unreal": // in centimetres; the value 32768 lands at the actor's Z
		return Settings{
			numbers("resolution", "Resolution", float64(w), float64(h)),
			numbers("scale", "Scale X, Y, Z", 100*frame.CellX, 100*frame.CellZ, over.Span()*100/512),
			numbers("location_z", "Location Z", 100*(over.Lo+32768*step)),
		}
	case "godot":
		return Settings{
			numbers("vertex_spacing", "Vertex Spacing X, Z", frame.CellX, frame.CellZ),
			numbers("import_scale", "Import Scale", 1), numbers("height_offset", "Height Offset", 0),
			numbers("r16_range", "R16 Range (for .r16 only)", over.Lo, over.Hi), numbers("r16_size", "R16 Size (for .r16 only)", float64(w), float64(h)),
		}
	}
	return nil
}
