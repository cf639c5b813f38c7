package terrain

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"os"
	"slices"
	"sync"

	"github.com/massif-terrain/massif/heightmap"
	"github.com/massif-terrain/massif/heightmap/dem"
	"github.com/massif-terrain/massif/heightmap/erosion"
	"github.com/massif-terrain/massif/heightmap/noise"
	"github.com/massif-terrain/massif/internal/portable"
	"github.com/massif-terrain/massif/shading"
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
	frame    heightmap.Frame
	place    dem.Georeference
	progress func(stage string, done float64)

	base, relief float64         // the heights that percentages are of
	noise        *noiseGround    // or nil for an input
	input        *heightmap.Grid // or nil for noise
	ground       erosion.Ground
	eroded       *erosion.Landscape // or nil with neither erosion nor strata
	bedrock      heightmap.Field
	covered      heightmap.Field // with its snow
	flooded      heightmap.Field // with its sea too
	look         look

	drainage struct { // of ground that is not eroded, found when first asked for
		sync.Mutex
		flow heightmap.Field
	}
	bounds struct {
		sync.Mutex
		found *heightmap.Range
	}
}

// cacheSamples is how much of a field stays in memory: enough for a 2049² world and its coarser levels.
const cacheSamples = 6 << 20

// New checks a recipe, reads the files that it names and solves the world's rivers.
func New(ctx context.Context, recipe Recipe, options Options) (*World, error) {
	frame, err := recipe.Frame(options.Input)
	if err != nil {
		return nil, err
	}
	w := &World{frame: frame, place: recipe.georeference(options.Input, frame), progress: options.Progress}
	if w.recipe, err = recipe.settled(); err != nil {
		return nil, err
	}
	if w.progress == nil {
		w.progress = func(string, float64) {}
	}
	light, err := w.newLight()
	if err != nil {
		return nil, err
	}
	if err := w.layGround(ctx, options.Input); err != nil {
		return nil, err
	}
	if err := w.erode(ctx); err != nil {
		return nil, err
	}
	w.cover()
	w.look = w.newLook(light)
	return w, ctx.Err()
}

func (w *World) check() error {
	if w == nil || w.covered == nil {
		return errors.New("the world is empty; make one with New")
	}
	return nil
}

// readFile decodes a file that the recipe names.
func readFile[T any](f File, what string, decode func([]byte) (T, error)) (decoded T, err error) {
	path := f.Find()
	if info, err := os.Stat(path); err == nil && (!info.Mode().IsRegular() || info.Size() > 1<<31) {
		return decoded, fmt.Errorf("the %s %s is a folder, a device or over 2 GiB; name a picture", what, path)
	}
	data, err := os.ReadFile(path)
	if err != nil {
		return decoded, fmt.Errorf("cannot read the %s %s, which is looked for beside any recipe and in the working directory: %w", what, f.Path, errors.Unwrap(err))
	}
	if decoded, err = decode(data); err != nil {
		return decoded, fmt.Errorf("cannot read the %s %s: %w", what, path, err)
	}
	return decoded, nil
}

func (w *World) newLight() (*shading.Light, error) {
	l := w.recipe.Light
	sky, err := shading.NamedSky(l.Sky.Path)
	if !slices.Contains(shading.SkyNames(), l.Sky.Path) {
		sky, err = readFile(l.Sky, "sky", func(data []byte) (*shading.Sky, error) { return shading.ReadHDR(bytes.NewReader(data)) })
	}
	if err != nil {
		return nil, err
	}
	options := shading.LightOptions{NoSun: l.Sun.Off, Rotation: l.Rotation, Exposure: l.Exposure, Bounce: l.Bounce}
	if l.Sun.Placed {
		options.Sun = &shading.Sun{Azimuth: l.Sun.Azimuth, Elevation: l.Sun.Elevation}
	}
	return shading.NewLight(sky, options)
}

func (w *World) layGround(ctx context.Context, input *dem.Elevation) (err error) {
	if input != nil {
		if w.input, err = w.recipe.inputHeights(ctx, input); err != nil {
			return err
		}
		span := w.input.Range()
		w.base, w.relief = span.Lo, span.Span()
		w.ground = func(frame heightmap.Frame) (heightmap.Field, error) { return heightmap.Stretch(w.input, frame) }
		return nil
	}
	var mask *heightmap.Grid
	if w.recipe.Shape.Mask.Path != "" {
		if mask, err = readFile(w.recipe.Shape.Mask, "mask", w.pinMask); err != nil {
			return err
		}
	}
	w.noise, err = newNoiseGround(ctx, &w.recipe, w.frame, mask)
	w.relief, w.ground = w.recipe.World.Height, w.noise.on
	return err
}

// distance, thickness and level turn a recipe's lengths into metres.
func (w *World) distance(l Length) float64  { return l.of(0, longerSide(w.frame)) }
func (w *World) thickness(l Length) float64 { return l.of(0, w.relief) }
func (w *World) level(l Length) float64     { return l.of(w.base, w.relief) }

func (w *World) erosionOptions() erosion.Options {
	e, strata := w.recipe.Erosion, w.recipe.Strata
	return erosion.Options{
		Key: noise.Key(w.recipe.World.Seed, "erosion"), Method: e.Method, Amount: e.Amount, Height: min(w.relief, 1e9), Grid: e.Grid,
		Hillslope: portable.Clamp(w.distance(e.Hillslope), longerSide(w.frame)/1e5, 10*longerSide(w.frame)),
		Concavity: e.Concavity, Talus: e.Talus, Contrast: e.Contrast,
		Hardness: e.Hardness, Sediment: e.Sediment, Detail: e.Detail, Plateau: e.Plateau,
		Strata:   erosion.Strata{Amount: strata.Amount, Thickness: w.bedThickness(), Irregularity: strata.Irregularity},
		Progress: func(done float64) { w.progress("erosion", done) },
	}
}

func (w *World) bedThickness() float64 {
	return portable.Clamp(w.thickness(w.recipe.Strata.Thickness), 1e-6, 1e9)
}

func (w *World) erode(ctx context.Context) (err error) {
	if w.recipe.Erosion.Amount > 0 || w.recipe.Strata.Amount > 0 {
		if w.eroded, err = erosion.New(ctx, w.frame, w.ground, w.erosionOptions()); err == nil {
			w.bedrock = w.eroded.Height
		}
		return err
	}
	if w.bedrock, err = w.ground(w.frame); !w.unresampled() {
		w.bedrock = heightmap.Cache(w.bedrock, w.frame, cacheSamples)
	}
	return err
}

func (w *World) unresampled() bool { return w.input != nil && w.input.Window == w.frame.Window(0) }

// texture is noise that is fixed to the ground, whatever the world's origin.
func (w *World) texture(purpose string, kind noise.Kind, wavelength float64, octaves int, gain float64) heightmap.Field {
	field, err := noise.New(w.frame, noise.Options{
		Key: noise.Key(w.recipe.World.Seed, purpose), Kind: kind, Interpolation: noise.Smoothstep, Octaves: octaves, Gain: gain,
		Wavelength: portable.Clamp(wavelength, 1e-12, 1e12), Origin: w.recipe.World.Origin,
	})
	if err != nil {
		panic("terrain: " + err.Error()) // the frame and the origin were checked, and the rest is ours
	}
	return field
}

// Recipe is the recipe that the world was made from, with its mask's checksum.
func (w *World) Recipe() Recipe { return w.recipe }

// Frame lays the world's samples on the ground. Its Window(0) is the whole world.
func (w *World) Frame() heightmap.Frame { return w.frame }

// Georeference is where the samples lie on the Earth if the input said, and else in metres about the centre.
func (w *World) Georeference() dem.Georeference { return w.place }

// Light is the sky and the sun.
func (w *World) Light() *shading.Light { return w.look.light }

// SeaLevel is the height of the sea in metres, if there is one.
func (w *World) SeaLevel() (level float64, exists bool) {
	return float64(float32(w.level(w.recipe.Water.Level))), w.recipe.Water.Level.Unit != ""
}

// Surface is what heightmaps hold: the ground with its snow, in metres.
func (w *World) Surface() heightmap.Field {
	if w.recipe.Water.Flatten {
		return w.flooded
	}
	return w.covered
}

// Bedrock is the ground under the snow, in metres.
func (w *World) Bedrock() heightmap.Field { return w.bedrock }

// HeightAt is the surface at a place, in metres east and south of the centre, interpolated bilinearly.
func (w *World) HeightAt(x, z float64) (float64, error) {
	heights, err := heightmap.Profile(context.Background(), w.Surface(), w.frame, [2]float64{x, z}, [2]float64{x, z}, 2)
	if err != nil {
		return 0, err
	}
	return float64(heights[0]), nil
}
