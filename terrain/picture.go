package terrain

import (
	"context"
	"image"
	"math"

	"github.com/massif-terrain/massif/heightmap"
	"github.com/massif-terrain/massif/shading"
	"github.com/massif-terrain/massif/terrain/internal/bake"
	"github.com/massif-terrain/massif/terrain/internal/preview"
)

// Preview draws the world under its sky, as the recipe's preview keys say.
func (w *World) Preview(ctx context.Context) (*image.NRGBA, error) {
	seen, err := w.seen(ctx)
	if err != nil {
		return nil, err
	}
	return preview.Draw(ctx, seen)
}

// Scene is what [World.Preview] draws, and its camera, for another renderer. Its ground is fine where the
// picture shows it, and coarse elsewhere. Its props are those that the picture shows.
func (w *World) Scene(ctx context.Context) (shading.Scene, shading.Camera, error) {
	seen, err := w.seen(ctx)
	if err != nil {
		return shading.Scene{}, shading.Camera{}, err
	}
	return preview.Scene(ctx, seen)
}

// PreviewCamera is the one that [World.Preview] looks through.
func (w *World) PreviewCamera(ctx context.Context) (shading.Camera, error) {
	seen, err := w.seen(ctx)
	if err != nil {
		return shading.Camera{}, err
	}
	return preview.Camera(ctx, seen)
}

// Camera frames the whole world from the preview's side, for an exported scene, unless the recipe names a place to look at.
func (w *World) Camera(ctx context.Context) (shading.Camera, error) {
	if err := w.check(); err != nil {
		return shading.Camera{}, err
	}
	return preview.WideCamera(ctx, w.baker)
}

// seen is the world that a picture is of. With detail, an eye sees the finest ground that there is, whatever the world's own spacing.
func (w *World) seen(ctx context.Context) (*bake.Baker, error) {
	const (
		finest     = 0.5 // metres
		nearEnough = 2   // times that: a level's own ground is drawn, since a finer world would have to be computed anew
	)
	if err := w.check(); err != nil {
		return nil, err
	}
	r, spacing := w.recipe, finest
	for w.baker.Side()/spacing >= heightmap.MaxSide-1 {
		spacing *= 2
	}
	if !r.Preview.Eye.Given || r.Detail.Amount == 0 || math.Min(w.Frame().CellX, w.Frame().CellZ) <= nearEnough*spacing {
		return w.baker, nil
	}
	r.World.Spacing = spacing
	finer, err := w.With(ctx, r)
	if err != nil {
		return nil, err
	}
	return finer.baker, nil
}
