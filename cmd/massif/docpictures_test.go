package main

import (
	"bytes"
	"image"
	"image/jpeg"
	"image/png"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/chromedp/chromedp"

	"github.com/massif-terrain/massif/internal/testtool"
	"github.com/massif-terrain/massif/terrain"
)

// The tests here check the manual's pictures, and with -update draw them again.

// A picture's command stands under it.
func TestTheGalleryPicturesShowEachPreset(t *testing.T) {
	t.Chdir(filepath.Join(root, "docs"))
	page := string(read("gallery.md"))
	pictures := regexp.MustCompile("\\((gallery/\\w+\\.jpg)\\)[^`!]*`([^`]+)`").FindAllStringSubmatch(page, -1)
	if len(pictures) != strings.Count(page, "![") {
		t.Error("a picture has no command")
	}
	for _, picture := range pictures {
		args, output := strings.Fields(picture[2]), "--preview"
		if args[0] == "scape" {
			output = "-o"
		}
		if _, err := normalize(args); err != nil {
			t.Error(err)
		} else if *update {
			testtool.Run(t, "massif", append(args, output, picture[1])...)
		}
		if len(read(picture[1])) > 250_000 {
			t.Errorf("%s is not small", picture[1])
		}
	}
	for _, preset := range terrain.PresetNames() {
		if !strings.Contains(page, "--preset "+preset) {
			t.Errorf("%s is missing", preset)
		}
	}
}

// A picture's alternative text is the settings that it was drawn with.
func TestTheLandscapePicturesShowTheirSettings(t *testing.T) {
	t.Chdir(filepath.Join(root, "docs"))
	page := string(read("look.md"))
	for _, picture := range regexp.MustCompile(`!\[(\S+=[^]]+)\]\((landscapes/\S+)\)`).FindAllStringSubmatch(page, -1) {
		args := strings.Fields("--recipe landscapes/example.toml --set " + strings.ReplaceAll(picture[1], " ", " --set "))
		if printedBy(t, append(args, "recipe")...); *update {
			testtool.Run(t, "massif", append(args, "generate", "--map", "hillshade="+picture[2])...)
		}
	}
	for _, key := range terrain.Keys() {
		section, _, _ := strings.Cut(key.Name, ".")
		if (section == "geology" || section == "glaciers") && !strings.Contains(page, key.Name) {
			t.Errorf("%s is not explained", key.Name)
		}
	}
}

// A picture's command is the one at the head of its table, and then its alternative text.
func TestTheLookPicturesShowEachFlagMakingADifference(t *testing.T) {
	t.Chdir(filepath.Join(root, "docs"))
	page, shown := string(read("look.md")), regexp.MustCompile(`!\[([^]]+)\]\((look/\S+)\)`)
	command := ""
	for row := range strings.Lines(page) {
		if head, isHead := strings.CutPrefix(row, "| Added to `"); isHead {
			command, _, _ = strings.Cut(head, "`")
		}
		var before image.Image
		for _, picture := range shown.FindAllStringSubmatch(row, -1) {
			args, rest := strings.Fields(command+" "+picture[1]), "--size 769 --set preview.size=384x216 --preview "
			if args[0] == "scape" {
				rest = "--size 384x216 -o "
			}
			if _, err := normalize(args); err != nil {
				t.Error(err)
			} else if *update {
				testtool.Run(t, "massif", append(args, strings.Fields(rest+picture[2])...)...)
			}
			drawn := testtool.Must(jpeg.Decode(bytes.NewReader(read(picture[2]))))
			if before != nil && meanDifference(before, drawn) < 0.5 {
				t.Errorf("%s looks like the picture before it", picture[2])
			}
			before = drawn
		}
	}
	changeTheLook := []string{"world", "noise", "shape", "erosion", "snow", "water", "materials", "scatter", "light", "scape"}
	changeTheFile := []string{"size", "spacing", "region", "lighting", "title", "wrap"}
	for _, c := range commands() {
		for _, f := range c.flags() {
			section, _, _ := strings.Cut(f.key, ".")
			needsOne := slices.Contains(changeTheLook, section) && !slices.Contains(changeTheFile, f.name)
			if needsOne && !strings.Contains(page, "`--"+f.name+"`") {
				t.Errorf("--%s has no picture", f.name)
			}
		}
	}
}

// A picture's alternative text is its command.
func TestTheGroundPicturesShowDetailMakingADifference(t *testing.T) {
	t.Chdir(filepath.Join(root, "docs"))
	pictures := regexp.MustCompile(`!\[([^]]+)\]\((\S+)\)`).FindAllStringSubmatch(string(read("ground.md")), -1)
	var drawn []image.Image
	for _, picture := range pictures {
		if *update {
			testtool.Run(t, "massif", append(strings.Fields(picture[1]), "--map", "hillshade="+picture[2])...)
		}
		drawn = append(drawn, testtool.Must(jpeg.Decode(bytes.NewReader(read(picture[2])))))
	}
	for pair := range slices.Chunk(drawn, 2) {
		if meanDifference(pair[0], pair[1]) < 2 {
			t.Error("a picture with detail looks like the one without")
		}
	}
}

func TestTheGuidesAndTutorialPicturesAreThoseOfTheirCommands(t *testing.T) {
	for _, name := range []string{"guides", "tutorial"} {
		dir := filepath.Join(root, "docs", name)
		t.Chdir(t.TempDir())
		testtool.Must(0, os.CopyFS(".", os.DirFS(dir)))
		for _, line := range shellLines(dir + ".md") {
			call := strings.Fields(line)[1:]
			written := call[len(call)-1]
			picture := written
			if call[0] == "level" {
				written, picture = filepath.Join(written, "preview.jpg"), written+".jpg"
			}
			if *update && (strings.HasSuffix(picture, ".jpg") || call[0] == "recipe") {
				runAsShown(t, line)
			}
			if !strings.HasSuffix(picture, ".jpg") {
				continue
			}
			if *update {
				testtool.Must(0, os.WriteFile(filepath.Join(dir, picture), read(written), 0o666))
			}
			if !strings.Contains(string(read(dir+".md")), "("+name+"/"+picture+")") {
				t.Errorf("%s.md does not show %s", name, picture)
			}
		}
	}
}

func TestThePicturesAreAllShown(t *testing.T) {
	var manual string
	for _, page := range manualPages() {
		manual += string(read(page))
	}
	t.Chdir(filepath.Join(root, "docs"))
	for _, picture := range testtool.Must(filepath.Glob("*/*.jpg")) {
		if !strings.Contains(manual, filepath.ToSlash(picture)+")") {
			t.Errorf("no page shows %s", picture)
		}
	}
}

func TestTheStudioPicturesAreDrawnByItself(t *testing.T) {
	if !*update {
		t.Skip("it needs -update")
	}
	t.Chdir(t.TempDir())
	s := openStudio(t, "--preset alps --seed 4")
	s.run(chromedp.EmulateViewport(1440, 810))
	s.settle()
	screen := testtool.Must(png.Decode(bytes.NewReader(testtool.Must(chromedp.Run(s.ctx, chromedp.CaptureScreenshot())))))
	var file bytes.Buffer
	testtool.Must(0, jpeg.Encode(&file, screen, &jpeg.Options{Quality: 88}))
	testtool.Must(0, os.WriteFile(filepath.Join(root, "docs", "gallery", "studio.jpg"), file.Bytes(), 0o666))
}
