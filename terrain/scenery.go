package terrain

import (
	"cmp"
	"context"
	"errors"

	"github.com/massif-terrain/massif/heightmap"
	"github.com/massif-terrain/massif/shading"
	"github.com/massif-terrain/massif/shading/prop"
	"github.com/massif-terrain/massif/terrain/internal/preview"
)

// Scenery is a world and the land around it, for baking a level or a backdrop. Most programs need only [Chunk.Ground] and [Chunk.Props].
// It is safe for concurrent use, and its methods work on the calling goroutine.
type Scenery struct {
	world  *World
	ground func(heightmap.Window) shading.Ground
}

// Scenery surveys the world once, for all the windows that will be asked of it.
func (w *World) Scenery(ctx context.Context) (*Scenery, error) {
	if err := w.check(); err != nil {
		return nil, err
	}
	ground, err := preview.Scenery(ctx, w.baker)
	if err != nil {
		return nil, err
	}
	return &Scenery{world: w, ground: ground}, nil
}

// Ground is lit as the preview lights it. The window must not be empty, and may reach a world's width beyond the edges.
// The land there is made up, and may differ from one release to the next.
func (s *Scenery) Ground(window heightmap.Window) shading.Ground { return s.ground(window) }

// Models are all that the world's props can have.
func (s *Scenery) Models() *prop.Set { return s.world.baker.Props() }

// Plant gives every prop of some kinds that stands in the cells of a ground, on its triangles and with no light.
// The ground is one from [Scenery.Ground] or [Chunk.Ground]. Beyond the world's edge nothing stands.
func (s *Scenery) Plant(ctx context.Context, ground shading.Ground, kinds ...prop.Kind) ([]shading.Prop, error) {
	if err := cmp.Or(s.world.check(), ground.Heights.Check()); err != nil {
		return nil, err
	}
	if samples := len(ground.Heights.Values); len(ground.Albedos) != samples || ground.Depths != nil && len(ground.Depths) != samples {
		return nil, errors.New("the ground needs an albedo for each height, and as many depths or none")
	}
	return preview.Plant(ctx, s.world.baker, &ground, kinds)
}
