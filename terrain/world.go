package terrain

import (
	"context"
	"errors"

	"github.com/massif-terrain/massif/heightmap"
	"github.com/massif-terrain/massif/heightmap/dem"
	"github.com/massif-terrain/massif/shading"
	"github.com/massif-terrain/massif/terrain/internal/bake"
	"github.com/massif-terrain/massif/terrain/internal/stage"
)

// Options are what a world needs besides its recipe. The zero value suits a world of noise.
type Options struct {
	// Input is the elevation for a recipe whose source is [FromInput]. It must not change afterwards.
	Input *dem.Elevation
	// Progress, if set, hears how much of a stage is done, from 0 to 1. Several goroutines may call it at once.
	Progress func(stage string, done float64)
}

// A World is a finite terrain whose windows are computed when they are asked for.
// Its memory is bounded whatever its size, and it is safe for concurrent use.
type World struct {
	recipe   Recipe
	input    *dem.Elevation
	progress stage.Progress
	sky      *shading.Sky
	light    *shading.Light
	photo    bake.Mosaic // or nil
	surfaces bake.Surfaces
	stages   stage.Stack
	region   heightmap.Window
	baker    *bake.Baker
}

// New checks a recipe, reads the files that it names and solves the world's rivers.
func New(ctx context.Context, recipe Recipe, options Options) (*World, error) {
	blank := World{input: options.Input, progress: options.Progress}
	if blank.progress == nil {
		blank.progress = func(string, float64) {}
	}
	return blank.rebuilt(ctx, recipe)
}

// With returns the world of another recipe, with the same [Options]. It is the world that [New] would
// give, but it shares each stage whose settings are unchanged: a new palette, sun, snow or mesh solves
// no river. w stays usable. An input is not read again, so the keys that say how to read it must stay.
func (w *World) With(ctx context.Context, recipe Recipe) (*World, error) {
	if err := w.check(); err != nil {
		return nil, err
	}
	reading := recipe.Input
	reading.Crop, reading.Smooth = w.recipe.Input.Crop, w.recipe.Input.Smooth
	if w.input != nil && reading != w.recipe.Input {
		return nil, errors.New("an input key other than crop and smooth has changed; read the file again and call New")
	}
	return w.rebuilt(ctx, recipe)
}

// rebuilt works on a copy of the world, and keeps what still holds.
func (w World) rebuilt(ctx context.Context, r Recipe) (*World, error) {
	r, err := r.Normalized()
	if err != nil {
		return nil, err
	}
	if w.sky == nil || r.Light.Sky != w.recipe.Light.Sky {
		if w.sky, err = bake.ReadSky(r.Light.Sky); err != nil {
			return nil, err
		}
	}
	if w.light == nil || r.Light != w.recipe.Light {
		if w.light, err = bake.NewLight(w.sky, r.Light); err != nil {
			return nil, err
		}
	}
	if r.Materials.Drape != w.recipe.Materials.Drape {
		if w.photo, err = bake.ReadMosaic(ctx, r.Materials.Drape); err != nil {
			return nil, err
		}
	}
	if w.surfaces, err = w.surfaces.With(ctx, r); err != nil {
		return nil, err
	}
	r.Surfaces = w.surfaces.Keys
	if _, err = r.Window(w.input); err != nil { // before any river is solved
		return nil, err
	}
	if isFirst := w.baker == nil; isFirst && r.Preview.Eye.Given {
		whileSolving, solved := context.WithCancel(ctx)
		defer solved()
		go bake.PrepareForEye(whileSolving, r, w.surfaces.Set)
	}
	if w.stages, err = stage.Build(ctx, r, w.input, w.stages, w.progress); err != nil {
		return nil, err
	}
	if checksum, exists := w.stages.Ground.MaskChecksum(); exists {
		r.Shape.MaskChecksum = checksum
	}
	if r.World.Region, err = w.stages.Works.Locate(ctx, r.World.Region, w.progress); err != nil {
		return nil, err
	}
	if w.region, err = r.Window(w.input); err != nil {
		return nil, err
	}
	drape, err := w.photo.LayOn(ctx, w.stages.Detail)
	if err != nil {
		return nil, err
	}
	w.recipe, w.baker = r, bake.New(r, w.stages, w.region, w.light, w.surfaces.Set, drape, w.progress)
	return &w, nil
}

func (w *World) check() error {
	if w == nil || w.baker == nil {
		return errors.New("the world is empty; make one with New")
	}
	return nil
}

// built is the stages, which for an empty world are blank, so that asking it anything does no harm.
func (w *World) built() stage.Stack {
	if w.check() != nil {
		water := new(stage.Water)
		return stage.Stack{
			Ground: new(stage.Ground), Relief: new(stage.Relief), Detail: new(stage.Detail),
			Water: water, Works: &stage.Works{Water: water}, Cover: new(stage.Cover), Brushes: new(stage.Brushes),
		}
	}
	return w.stages
}

// Recipe is the recipe that the world was made from, with its files' checksums and its region's place in metres.
func (w *World) Recipe() Recipe { return w.recipe }

// Frame lays the world's samples on the ground. Its Window(0) is the whole world.
func (w *World) Frame() heightmap.Frame { return w.built().Detail.Frame }

// Region is the window that the recipe asks for: that of its world.region, or else the whole world.
func (w *World) Region() heightmap.Window { return w.region }

// Georeference is where the samples lie on the Earth if the input said, and else in metres about the centre.
func (w *World) Georeference() dem.Georeference { return w.built().Detail.Place }

// Light is the sky and the sun.
func (w *World) Light() *shading.Light { return w.light }
