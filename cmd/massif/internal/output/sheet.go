package output

import (
	"context"
	"fmt"
	"image"
	"image/color"
	"image/draw"
	"math"
	"sync/atomic"

	"github.com/massif-terrain/massif/heightmap"
	"github.com/massif-terrain/massif/internal/drawing"
	"github.com/massif-terrain/massif/internal/parallel"
	"github.com/massif-terrain/massif/internal/wholefile"
	"github.com/massif-terrain/massif/terrain"
)

// ContactSheet draws a labelled preview of each seed in one picture, about one and a half previews wide.
func ContactSheet(ctx context.Context, s Source, seeds []int64, path string) (*Report, error) {
	const gap, mostSamples = 4, 513
	r := s.Recipe
	columns := int(math.Ceil(math.Sqrt(float64(len(seeds)))))
	rows, shrink := (len(seeds)-1)/columns+1, min(1.5/float64(columns), 1)
	cell := image.Pt(max(int(float64(r.Preview.Size.W)*shrink), 16), max(int(float64(r.Preview.Size.H)*shrink), 16))
	r.Preview.Size = terrain.Size{W: cell.X, H: cell.Y}
	if size := &r.World.Size; max(size.W, size.H) > mostSamples { // it is the same mountain at every size
		cells := max(size.W, size.H) - 1
		size.W, size.H = max((size.W-1)*(mostSamples-1)/cells, 1)+1, max((size.H-1)*(mostSamples-1)/cells, 1)+1
	}
	if window, err := r.Window(nil); err == nil && r.World.Spacing > 0 {
		r.World.Spacing *= max(float64(max(window.W, window.H)-1)/(mostSamples-1), 1)
	}
	frame, err := r.Frame(nil)
	if err != nil {
		return nil, err
	}
	sheet := image.NewNRGBA(image.Rect(0, 0, columns*(cell.X+gap)+gap, rows*(cell.Y+gap)+gap))
	draw.Draw(sheet, sheet.Rect, image.NewUniform(color.Gray{Y: 24}), image.Point{}, draw.Src)
	ranges := make([]heightmap.Range, len(seeds))
	var done atomic.Int64
	err = parallel.For(ctx, len(seeds), func(i int) error {
		r := r
		r.World.Seed = seeds[i]
		picture, err := labelled(ctx, r, &ranges[i])
		if err != nil {
			return err
		}
		corner := image.Pt(gap+i%columns*(cell.X+gap), gap+i/columns*(cell.Y+gap))
		draw.Draw(sheet, picture.Rect.Add(corner), picture, image.Point{}, draw.Src)
		s.Progress("seeds", float64(done.Add(1))/float64(len(seeds)))
		return nil
	})
	if err != nil {
		return nil, err
	}
	heights := ranges[0]
	for _, r := range ranges {
		heights = heights.Union(r)
	}
	report := NewReport(frame, heights, WithSpan(heights))
	var batch wholefile.Batch
	defer batch.Discard()
	if err := report.Write(ctx, &batch, path, Picture(path, sheet, false)); err != nil {
		return nil, err
	}
	return report, batch.Commit()
}

func labelled(ctx context.Context, r terrain.Recipe, heights *heightmap.Range) (*image.NRGBA, error) {
	world, err := terrain.New(ctx, r, terrain.Options{})
	if err != nil {
		return nil, err
	}
	if *heights, err = world.Bounds(ctx); err != nil {
		return nil, err
	}
	picture, err := world.Preview(ctx)
	if err != nil {
		return nil, err
	}
	size := max(float64(r.Preview.Size.H)/14, 10)
	label := drawing.Text{Text: fmt.Sprint("seed ", r.World.Seed), X: size/2 + 1, Y: 1.3*size + 1, Size: size}
	label.Draw(picture) // its shadow
	label.X, label.Y, label.Color = label.X-1, label.Y-1, drawing.Color{R: 1, G: 1, B: 1}
	label.Draw(picture)
	return picture, nil
}
