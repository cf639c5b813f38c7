package plaintext

import (
	"io"
	"strings"
	"testing"
)

func TestEncodingsReadAlike(t *testing.T) {
	for name, saved := range map[string]string{
		"UTF-8":            "a=é",
		"UTF-8, marked":    "\xEF\xBB\xBFa=é",
		"UTF-16LE":         "a\x00=\x00\xE9\x00",
		"UTF-16BE":         "\x00a\x00=\x00\xE9",
		"UTF-16LE, marked": "\xFF\xFEa\x00=\x00\xE9\x00",
		"UTF-16BE, marked": "\xFE\xFF\x00a\x00=\x00\xE9",
		"UTF-32LE, marked": "\xFF\xFE\x00\x00a\x00\x00\x00=\x00\x00\x00\xE9\x00\x00\x00",
	} {
		if text, err := io.ReadAll(NewReader(strings.NewReader(saved))); err != nil || string(text) != "a=é" {
			t.Errorf("%s read as %q, %v", name, text, err)
		}
	}
}
