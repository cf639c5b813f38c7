package main

import (
	"cmp"
	"context"
	"fmt"
	"slices"

	"github.com/massif-terrain/massif/cmd/massif/internal/level"
	"github.com/massif-terrain/massif/cmd/massif/internal/output"
	"github.com/massif-terrain/massif/cmd/massif/internal/tiles"
	"github.com/massif-terrain/massif/cmd/massif/internal/usage"
	"github.com/massif-terrain/massif/internal/suggest"
	"github.com/massif-terrain/massif/terrain"
)

var levelCommand = command{
	name: "level", argument: "[INPUT...]", summary: "a level to walk through in a game engine",
	about: "Writes a folder with 2 km of detailed ground, its textures, trees and water, the rest of the world as a backdrop, " +
		"and a place to start. Its defaults are --preset alps --region auto --spacing 1 --detail 1. " +
		"Running it again keeps any file that you have edited.",
	examples: []string{
		"massif level --for godot -o valley",
		"massif level --preset canyon --seed 7 --region auto,1024 --for unity -o canyon",
		"massif level dem.tif --region 0,0,512 --for blender -o place",
	},
	groups: []flagGroup{
		outputFlags(
			flag{"output", "DIR", "", "the folder to write"},
			flag{"for", "ENGINE", "", suggest.List(level.Names()) + "; none, the default, writes the data alone"},
		),
		{tileFlags.title, []flag{{"tile-size", "N", "tiles.size", "the most samples along one terrain's side; a larger region is tiled"}}},
		{tileFlags.title, []flag{
			{"only", "X,Y", "", "build one tile, counted from 0 at the north-west"},
			{"shard", "I/N", "", "build share I of N, counted from 0; a last run without it finishes the level"},
			{"force", "", "", "replace the level of another recipe or engine"},
		}},
		reworded(startFlags, "preset", "any that massif generate takes (default alps)"),
		worldFlags, reworded(regionFlags, "detail", "from 0 to 1 (the default): crags, scree and ravines"), snowFlags,
		reworded(treeFlags, "trees", "how thickly trees and boulders stand, from 0 to 1"), shapeFlags, inputFlags,
		{lightFlags.title, slices.DeleteFunc(slices.Clone(lightFlags.flags), func(f flag) bool { return f.name == "lighting" })},
		runFlags,
	},
	hints: map[string]string{
		"size":    "a level's size follows from --region and --spacing",
		"grid":    "a level has as many tiles as cover its --region",
		"preview": "every level has a preview.jpg",
	},
	action: (*call).level,
}

// reworded is a group in which one flag has another line of help.
func reworded(group flagGroup, name, usage string) flagGroup {
	group.flags = slices.Clone(group.flags)
	group.flags[slices.IndexFunc(group.flags, func(f flag) bool { return f.name == name })].usage = usage
	return group
}

func (c *call) level(ctx context.Context) (err error) {
	if len(c.all("output")) != 1 {
		return usage.Errorf("level needs one folder to write, such as -o valley")
	}
	var share tiles.Request
	if err := c.readShard(&share); err != nil {
		return err
	}
	request := level.Request{Dir: c.last("output"), Force: c.has("force"), Only: share.Only, Shard: share.Shard, Shards: share.Shards}
	if c.last("preset") == "" && c.last("recipe") == "" {
		c.settings = append(c.settings, setting{flag{name: "preset"}, "alps"})
	}
	if request.Source, err = c.source(false); err != nil {
		return err
	}
	r := &request.Recipe
	if c.sets("world.size") && !c.reshapes(request.Source) {
		return usage.Errorf("world.size cannot be set for a level, unless it changes the world's shape; use --region and --spacing")
	}
	if request.Engine, err = level.Named(cmp.Or(c.last("for"), r.Output.Engine, "none")); err != nil {
		return err
	}
	c.suitToWalking(r)
	if c.sets("tiles.size") {
		request.LargestSide = r.Tiles.Size
	}
	if r.Input.Voids.Cut {
		r.Input.Voids.Cut = false
		c.warn("a level has no holes, so the input's voids are filled")
	}
	if err := c.readInput(ctx, &request.Source); err != nil {
		return err
	}
	report, err := level.Run(ctx, request)
	if err != nil {
		return err
	}
	return summarise(c, report, report.Report, func() { c.printLevel(request.Dir, report) })
}

// reshapes reports whether the flags give a world of noise other proportions than it starts with.
func (c *call) reshapes(s output.Source) bool {
	start, err := c.startingRecipe(s.RecipePath, false)
	return err == nil && len(s.InputPaths) == 0 && !level.SameShape(start.World.Size, s.Recipe.World.Size)
}

// suitToWalking gives a level its own defaults. A recipe with a region and a spacing, such as a level's, has already chosen.
func (c *call) suitToWalking(r *terrain.Recipe) {
	if stored, err := terrain.Load(c.last("recipe")); err == nil && stored.World.Spacing > 0 && stored.World.Region.Width > 0 {
		return
	}
	isFree := func(key string) bool { return !c.sets(key) && !slices.Contains(c.chosen, key) }
	if r.Detail.Amount == 0 && isFree("detail.amount") {
		r.Detail.Amount = 1
	}
	if !r.Preview.Eye.Given && isFree("preview.fov") {
		r.Preview.FOV = level.WalkersFOV
	}
}

func (c *call) printLevel(dir string, report *level.Report) {
	var bytes int64
	for _, file := range report.Files {
		bytes += file.Bytes
	}
	tiles := "tiles"
	if report.Built == 1 {
		tiles = "tile"
	}
	fmt.Fprintf(c.stdout, "%s  %d %s built, %d already there; %d files, %s\n",
		oneLine(dir), report.Built, tiles, report.Skipped, len(report.Files), fileSize(bytes))
	c.printSize(report.Report)
	c.printCentre(report.Report)
	if report.Spawn == nil {
		return
	}
	c.printHeights(report.MinHeight, report.MaxHeight)
	fmt.Fprintf(c.stdout, "spawn    %.1f,%.1f from there, at %.1f m; %.0f%% of the level can be walked\n",
		report.Spawn[0], report.Spawn[2], report.Spawn[1], 100**report.Walkable)
	c.printSettings(fmt.Sprintf("To import it into %s:", report.Engine), report.Import)
	fmt.Fprintf(c.stdout, "\n%s\n", report.Hint)
}
