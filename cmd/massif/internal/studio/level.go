package studio

import (
	"cmp"
	"context"

	"github.com/massif-terrain/massif/cmd/massif/internal/level"
	"github.com/massif-terrain/massif/terrain"
)

// levelWorld is the ground that massif level would write, with the recipe's region or else the one that it would choose.
func (s *Server) levelWorld(ctx context.Context, r terrain.Recipe) (*terrain.World, error) {
	source := s.start.Source
	source.Recipe = s.worlds.walked(r)
	return level.Plan(ctx, source, func(r terrain.Recipe) (*terrain.World, error) { return s.worlds.make(ctx, r, walkedPass) })
}

func (s *Server) levelRecipe(r terrain.Recipe) (terrain.Recipe, error) {
	r = s.worlds.walked(r)
	r.World.Spacing = cmp.Or(r.World.Spacing, level.UsualSpacing)
	if r.World.Region == (terrain.Region{}) {
		frame, err := r.Frame(s.worlds.input)
		if err != nil {
			return r, err
		}
		r.World.Region = level.UsualRegion(frame)
	}
	return r, nil
}

// place sends where the level lies, and the detail that its ground has.
func (s *Server) place(ctx context.Context, out *stream, r terrain.Recipe, _ *request) error {
	world, err := s.levelWorld(ctx, r)
	if err != nil {
		return err
	}
	r = world.Recipe()
	at := r.World.Region
	return out.send("place", map[string]any{"box": [4]float64{at.X, at.Z, at.Width, at.Depth}, "detail": r.Detail.Amount})
}

// walkable sends the share that level.json will have, unless the level is too large to wait for.
func (s *Server) walkable(ctx context.Context, out *stream, r terrain.Recipe, _ *request) error {
	const mostSamples = 2100 * 2100
	world, err := s.levelWorld(ctx, r)
	if err != nil {
		return err
	}
	if err := out.send("counting", nil); err != nil { // from here on, the page may ask for another
		return err
	}
	if region := world.Region(); region.W*region.H > mostSamples {
		return nil
	}
	share, err := level.Walkable(ctx, world)
	if err != nil {
		return err
	}
	return out.send("walkable", share)
}

// spawn sends where a player starts in the level, and the way that they face.
func (s *Server) spawn(ctx context.Context, out *stream, r terrain.Recipe, _ *request) error {
	if !r.Preview.Eye.Given {
		r.Preview.FOV = level.WalkersFOV
	}
	world, err := s.levelWorld(ctx, r)
	if err != nil {
		return err
	}
	camera, err := level.SpawnCamera(ctx, world)
	if err != nil {
		return err
	}
	place := [2]float64{camera.Position[0], camera.Position[2]}
	return out.send("spawn", map[string]any{"place": place, "heading": camera.Heading, "pitch": camera.Pitch})
}
