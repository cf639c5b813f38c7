package suggest

import "testing"

func TestNearest(t *testing.T) {
	names := []string{"generate", "convert", "noise.gain", "noise.kind", "snow.amount"}
	for typed, want := range map[string]string{
		"genrate": "generate", "covnert": "convert", "gen": "generate",
		"gain": "noise.gain", "noise.gian": "noise.gain", "zebra": "", "": "",
	} {
		if got := Nearest(typed, names); got != want {
			t.Errorf("%q suggests %q, want %q", typed, got, want)
		}
	}
}
