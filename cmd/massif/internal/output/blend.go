package output

import (
	"cmp"
	"context"
	"io"
	"slices"

	"github.com/massif-terrain/massif/cmd/massif/internal/blender"
	"github.com/massif-terrain/massif/mesh"
	"github.com/massif-terrain/massif/shading"
	"github.com/massif-terrain/massif/terrain"
)

func (c *ChunkWriter) blend(ctx context.Context, _ Request, file *File) (Encoder, error) {
	r := c.World.Recipe()
	scene := blender.Scene{
		Light: c.World.Light(), Title: r.Scape.Title, Recipe: c.Recipe, Resolution: [2]int{r.Preview.Size.W, r.Preview.Size.H},
	}
	fill := c.fillFromWorld
	if c.BakedBlend {
		fill = c.fillBaked
	} else if r.Preview.Eye.Given && !asksForAMesh(r) {
		fill = c.fillFromEye
	}
	if err := fill(ctx, &scene, file); err != nil || file.Triangles == 0 { // the caller refuses a mesh that is all void
		return zeros(0), err
	}
	return func(w io.Writer) error {
		if c.Progress != nil {
			c.Progress("Blender", 0)
		}
		return blender.Write(ctx, w, scene)
	}, nil
}

// asksForAMesh reports whether a recipe says what its mesh is to be like, which the preview's tiles could not follow.
func asksForAMesh(r terrain.Recipe) bool { return r.Mesh.Adaptive() || r.Mesh.Layers || r.Mesh.UV }

func (c *ChunkWriter) fillBaked(ctx context.Context, scene *blender.Scene, file *File) error {
	model, err := c.model(ctx, 0)
	if err != nil {
		return err
	}
	file.describe(model)
	scene.Meshes = model.Meshes
	if c.World.Recipe().Scatter.Density > 0 {
		if scene.Scatter, err = c.Chunk.Scatter(ctx); err != nil {
			return err
		}
		file.Instances = new(min(countInstances(scene.Scatter), blender.MostInstances))
	}
	scene.Camera, err = c.cameraOverMesh(ctx)
	return err
}

// cameraOverMesh is the preview's, but an eye stands on the world's own samples, and not on the finer ground that a preview gives it.
func (c *ChunkWriter) cameraOverMesh(ctx context.Context) (shading.Camera, error) {
	if c.World.Recipe().Preview.Eye.Given {
		return c.World.Camera(ctx)
	}
	return c.World.PreviewCamera(ctx)
}

// fillFromEye takes just what the preview draws.
func (c *ChunkWriter) fillFromEye(ctx context.Context, scene *blender.Scene, file *File) error {
	seen, camera, err := c.World.Scene(ctx)
	if err != nil {
		return err
	}
	scene.Camera, scene.Land = camera, blender.NewLand(seen, camera, nil)
	for _, p := range seen.Props {
		scene.Land.Plant(p)
	}
	file.Triangles, file.MaxError = scene.Land.Triangles(), new(largestError(seen, c.Chunk.Heights(), c.World.Frame()))
	if c.World.Recipe().Scatter.Density != 0 {
		file.Instances = new(scene.Land.Instances())
	}
	return nil
}

// fillFromWorld takes the world's own meshes and all its trees, so that the camera can go anywhere, and the preview's land around them.
func (c *ChunkWriter) fillFromWorld(ctx context.Context, scene *blender.Scene, file *File) error {
	r := c.World.Recipe()
	plain := r // the materials and the plants are added in Blender
	plain.Light.Mode, plain.Mesh.Texture, plain.Mesh.UV = terrain.NoLighting, 0, r.Mesh.UV || r.Mesh.Texture > 0
	plain.Scatter.Density = 0
	world, err := c.World.With(ctx, plain)
	if err != nil {
		return err
	}
	own, err := ownOf(ctx, world, r.Mesh.Texture, file)
	if err != nil {
		return err
	}
	if r.Preview.Eye.Given { // the land around must be of the same world, and not a finer one
		plain.Detail.Amount = 0
		if world, err = world.With(ctx, plain); err != nil {
			return err
		}
	}
	seen, _, err := world.Scene(ctx)
	if err != nil {
		return err
	}
	if scene.Camera, err = c.cameraOverMesh(ctx); err != nil {
		return err
	}
	scene.Land = blender.NewLand(seen, scene.Camera, own)
	if r.Scatter.Density > 0 {
		err = c.Chunk.Props(ctx, terrain.PropOptions{}, scene.Land.Plant)
		file.Instances = new(scene.Land.Instances())
	}
	return err
}

// ownOf meshes a world's region. Its maps have about so many pixels along a side at the most, unless that is 0.
func ownOf(ctx context.Context, world *terrain.World, texture int, file *File) (*blender.Own, error) {
	const usualTexture = 4096
	chunk, err := world.Chunk(ctx, world.Region())
	if err != nil {
		return nil, err
	}
	model, err := chunk.Model(ctx)
	if err != nil {
		return nil, err
	}
	file.describe(model)
	own, pixels := &blender.Own{Window: world.Region(), Meshes: model.Meshes}, cmp.Or(texture, usualTexture)
	if own.Ground, err = groundOf(ctx, world, pixels); err != nil {
		return nil, err
	}
	if slices.ContainsFunc(model.Meshes, func(m *mesh.Mesh) bool { return m.Name == "snow" }) {
		thawed := world.Recipe()
		thawed.Snow.Amount = 0
		if world, err = world.With(ctx, thawed); err != nil {
			return nil, err
		}
		own.Bare, err = groundOf(ctx, world, pixels)
	}
	return own, err
}

func groundOf(ctx context.Context, world *terrain.World, pixels int) ([]shading.Ground, error) {
	w := world.Region()
	for max(w.W, w.H)-1 > pixels && min(w.W, w.H) > 3 {
		w = w.Coarser(1)
	}
	chunk, err := world.Chunk(ctx, w.Intersect(world.Frame().Window(w.Level)))
	if err != nil {
		return nil, err
	}
	return chunk.Ground(ctx, pixels/(max(w.W, w.H)-1))
}
