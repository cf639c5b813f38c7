package main

import (
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/massif-terrain/massif/internal/testtool"
	"github.com/massif-terrain/massif/shading/surface"
	"github.com/massif-terrain/massif/terrain"
)

// The reference pages are written from the program's own tables of commands, flags and keys.

func TestTheReferencePagesAreCurrent(t *testing.T) {
	const marker = "<!-- The rest is written by: go test ./cmd/massif -run Reference -update -->\n"
	for name, generated := range map[string]string{"commands.md": commandReference(), "recipe.md": keyReference()} {
		path := filepath.Join(root, "docs", name)
		written, stored, _ := strings.Cut(string(read(path)), marker)
		if *update {
			testtool.Must(0, os.WriteFile(path, []byte(written+marker+generated), 0o666))
		} else if stored != generated {
			t.Errorf("%s is out of date: %s", name, marker)
		}
	}
}

func tableRow(cells ...string) (row string) {
	for _, cell := range cells {
		row += "| " + strings.ReplaceAll(cell, "|", `\|`) + " "
	}
	return row + "|\n"
}

func asCode(text string) string {
	if text == "" {
		return ""
	}
	return "`" + text + "`"
}

// commandReference has each flag once: under its title in the help if commands share it, and else under its one command.
func commandReference() string {
	page := "\n| Command | Gives |\n|---|---|\n"
	var shared, own []string // the headings, in order
	rows, seen := map[string]string{}, map[flag]bool{}
	for _, c := range commands() {
		page += tableRow(asCode(strings.TrimSpace(c.name+" "+c.argument)), c.summary)
		for _, group := range c.groups {
			for _, f := range group.flags {
				if seen[f] {
					continue
				}
				seen[f] = true
				heading, headings := group.title, &shared
				if commandsWith(f) == 1 {
					heading, headings = "For "+asCode(c.name), &own
				}
				if rows[heading] == "" {
					*headings = append(*headings, heading)
				}
				rows[heading] += tableRow(asCode(f.spelled()), asCode(f.key), f.usage)
			}
		}
	}
	for _, heading := range slices.Concat(shared, own) {
		page += "\n### " + heading + "\n\n| Flag | Key | Meaning |\n|---|---|---|\n" + rows[heading]
	}
	return page
}

// commandsWith counts those that take a flag. It leaves out recipe, which takes them all.
func commandsWith(f flag) (count int) {
	for _, c := range commands() {
		if c.name != "recipe" && slices.Contains(c.flags(), f) {
			count++
		}
	}
	return count
}

func keyReference() (page string) {
	section := ""
	for _, k := range terrain.Keys() {
		k, shown := forAnySurface(k)
		if !shown {
			continue
		}
		table, name := splitKey(k.Name)
		if table != section {
			section, page = table, page+"\n### "+table+"\n\n| Key | Default | Takes | Meaning |\n|---|---|---|---|\n"
		}
		takes, doc := plainly(k)
		page += tableRow(asCode(name), asCode(k.Default), takes, doc)
	}
	return page
}

func splitKey(key string) (table, name string) {
	if table, name, nested := strings.Cut(key, "."); nested {
		return table, name
	}
	return "top level", key
}

// forAnySurface lets the first surface's keys stand for those of all, which are alike.
func forAnySurface(k terrain.Key) (_ terrain.Key, shown bool) {
	var names []string
	for _, kind := range surface.Kinds() {
		names = append(names, kind.String())
	}
	name, isSurface := strings.CutPrefix(strings.TrimSuffix(k.Name, "_size"), "surfaces.")
	if !isSurface || !slices.Contains(names, name) {
		return k, true
	}
	k.Name = strings.Replace(k.Name, name, "NAME", 1)
	k.Doc = strings.Replace(k.Doc, name, "NAME, which is one of "+strings.Join(names, ", "), 1)
	return k, name == names[0]
}

// The wordings that plainly shortens. The page's introduction explains what is left.
var (
	anyLength    = regexp.MustCompile(`metres from \S+ to \S+ or a percentage from \S+ to 1000%`)
	shareOf      = regexp.MustCompile(`; % of the (longer side|relief)`)
	beyondAnyUse = regexp.MustCompile(`(, each)? from -?[\d.]+ to \d{7,}| within ±1e9`)
	aRange       = regexp.MustCompile(`^a (?:whole )?number from (\S+) to (\d+)\b`)
	plainerWords = strings.NewReplacer(
		"an sRGB colour such as #8a7f73", "colour", ", or auto,N% to take N% where there is no latitude", ", or auto,N%",
	)
)

// plainly is what a key takes and means, without the bounds and units that an error message must spell out.
func plainly(k terrain.Key) (takes, doc string) {
	takes = k.Takes
	if share := shareOf.FindStringSubmatch(k.Doc); share != nil {
		takes = anyLength.ReplaceAllString(takes, map[string]string{"longer side": "distance", "relief": "height"}[share[1]])
	}
	takes = beyondAnyUse.ReplaceAllString(takes, "")
	takes = aRange.ReplaceAllString(takes, "$1 to $2")
	if k.Default == "auto" || k.Default == "none" { // the column before says that it takes this
		takes = strings.TrimSuffix(takes, ", or "+k.Default)
	}
	return plainerWords.Replace(takes), shareOf.ReplaceAllString(k.Doc, "")
}
