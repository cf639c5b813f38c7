package enginetable

import (
	"encoding/json"
	"fmt"
	"strings"
)

// A Setting is one thing to type into an import dialog: numbers, or else text.
type Setting struct {
	Key     string // in JSON, or "" if it is only ever printed
	Label   string
	Numbers []float64
	Text    string
}

func numbers(key, label string, values ...float64) Setting {
	return Setting{Key: key, Label: label, Numbers: values}
}

func text(key, label, value string) Setting { return Setting{Key: key, Label: label, Text: value} }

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
