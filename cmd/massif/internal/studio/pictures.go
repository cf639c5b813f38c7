package studio

import (
	"bytes"
	"context"

	"github.com/massif-terrain/massif/cmd/massif/internal/output"
	"github.com/massif-terrain/massif/scape"
	"github.com/massif-terrain/massif/terrain"
	"github.com/massif-terrain/massif/terrain/recipe"
)

func sendPicture(out *stream, kind string, encode output.Encoder) error {
	var file bytes.Buffer
	if err := encode(&file); err != nil {
		return err
	}
	return out.send("picture", kind, file.Bytes())
}

// picture is one cell of the sheet of seeds.
func (s *Server) picture(ctx context.Context, out *stream, r terrain.Recipe, _ *request) error {
	r, _, err := s.worlds.resized(r, draftPass)
	if err != nil {
		return err
	}
	view := &r.Preview
	view.Size, view.Elevation, view.Zoom, view.Eye, view.Target = terrain.Size{W: 320, H: 180}, 30, 1.6, recipe.Place{}, recipe.Place{}
	r.Scatter.Density = 0
	world, err := terrain.New(ctx, r, terrain.Options{Input: s.start.Input})
	if err != nil {
		return err
	}
	picture, err := world.Preview(ctx)
	if err != nil {
		return err
	}
	return sendPicture(out, "image/jpeg", output.Picture(".jpg", picture, false))
}

func (s *Server) section(ctx context.Context, out *stream, r terrain.Recipe, asked *request) error {
	const samples = 1200
	world, err := s.worlds.whole(ctx, r)
	if err != nil {
		return err
	}
	section, err := scape.Cut(ctx, world, asked.From, asked.To, samples)
	if err != nil {
		return err
	}
	return sendPicture(out, "image/svg+xml", section.Chart().SVG)
}

func (s *Server) scape(ctx context.Context, out *stream, r terrain.Recipe, _ *request) error {
	const longestSide = 1920
	size := &r.Scape.Size
	if longest := max(size.W, size.H); longest > longestSide {
		size.W, size.H = max(size.W*longestSide/longest, 16), max(size.H*longestSide/longest, 16)
	}
	made, err := scape.New(ctx, r, terrain.Options{Input: s.start.Input})
	if err != nil {
		return err
	}
	picture, err := made.Picture().Image(ctx)
	if err != nil {
		return err
	}
	return sendPicture(out, "image/png", output.Picture(".png", picture, false))
}
