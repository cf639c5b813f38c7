package prop

import (
	"math"
	"reflect"
	"slices"
	"strings"
	"sync"
	"testing"

	"github.com/massif-terrain/massif/internal/linear"
	"github.com/massif-terrain/massif/internal/testtool"
	"github.com/massif-terrain/massif/shading/material"
)

var palette = material.Palette{
	Grass: rgb{0.08, 0.14, 0.03}, DryGrass: rgb{0.2, 0.18, 0.07}, Forest: rgb{0.014, 0.033, 0.014}, Sand: rgb{0.64, 0.5, 0.29},
	Scree: rgb{0.26, 0.25, 0.23}, Rock: rgb{0.05, 0.05, 0.055}, PaleRock: rgb{0.2, 0.19, 0.17},
}

var sets = map[Flora]*Set{Temperate: NewSet(Temperate, palette), Dry: NewSet(Dry, palette), Tropical: NewSet(Tropical, palette)}

func eachOf(s *Set, visit func(Kind, *Model)) {
	for kind := range Kind(kindCount) {
		for variant := range s.Variants(kind) {
			visit(kind, s.Model(kind, variant))
		}
	}
}

func eachModel(visit func(Kind, *Model)) {
	for _, s := range sets {
		eachOf(s, visit)
	}
}

func TestEveryLevelIsASoundMeshWithinItsBudget(t *testing.T) {
	budgets := map[Kind][]int{
		Conifer: {6800, 1050, 120}, Broadleaf: {6800, 1050, 120}, Boulder: {1400, 80}, Shrub: {620, 40}, Tuft: {24, 6}, Stone: {90, 24},
	}
	eachModel(func(kind Kind, m *Model) {
		if side := m.Texture.Rect.Dx(); side != 256 && side != 512 || len(m.Levels) != len(budgets[kind]) {
			t.Fatalf("%s has %d levels, and a texture of %d", m.Name, len(m.Levels), side)
		}
		for i, l := range m.Levels {
			n, corners := len(l.Positions), slices.Concat(l.Solid, l.Leaves)
			if len(l.Normals) != n || len(l.UVs) != n || len(l.Colors) != n || len(l.Openness) != n || int(slices.Max(corners)) >= n {
				t.Fatalf("%s at level %d lacks attributes", m.Name, i)
			}
			if len(corners) > 3*budgets[kind][i] || len(l.Solid)%3+len(l.Leaves)%3 > 0 {
				t.Errorf("%s at level %d has %g triangles", m.Name, i, float64(len(corners))/3)
			}
			var lowest float32
			for v, p := range l.Positions {
				shares := append(l.Colors[v][:], l.UVs[v][0], l.UVs[v][1], l.Openness[v])
				isUnit := math.Abs(linear.Wide(l.Normals[v]).Norm()-1) < 1e-4
				isWithin := flat(linear.Wide(p)).Norm() <= float64(m.Radius)+1e-4
				if !(slices.Min(shares) >= 0 && slices.Max(shares) <= 1 && isUnit && isWithin) {
					t.Fatalf("%s at level %d has a vertex at %v with %v and %v", m.Name, i, p, l.Normals[v], shares)
				}
				lowest = min(lowest, p[1])
			}
			if kind != Shrub && lowest > -0.05*min(m.Height, 10) {
				t.Errorf("%s at level %d reaches only %g m into the ground", m.Name, i, -lowest)
			}
		}
	})
}

// An engine culls the back of wood and stone, and turns the normal of a leaf that it sees from behind.
func TestTrianglesFaceTheWayOfTheirNormals(t *testing.T) {
	eachModel(func(_ Kind, m *Model) {
		for i := range m.Levels {
			l := &m.Levels[i]
			var agreeing, all float64
			for corners := range slices.Chunk(slices.Concat(l.Solid, l.Leaves), 3) {
				face := triangle(corners).normal(l)
				var normal point
				for _, v := range corners {
					normal = normal.Add(linear.Wide(l.Normals[v]))
				}
				if all += face.Norm(); face.Dot(normal) >= 0 {
					agreeing += face.Norm()
				}
			}
			if agreeing < 0.99*all {
				t.Errorf("only %.2f of %s at level %d does", agreeing/all, m.Name, i)
			}
		}
	})
}

func TestRocksAreClosed(t *testing.T) {
	eachOf(sets[Temperate], func(kind Kind, m *Model) {
		for i := 0; i < len(m.Levels) && (kind == Boulder || kind == Stone); i++ {
			var sum point
			var area float64
			for corners := range slices.Chunk(m.Levels[i].Solid, 3) {
				normal := triangle(corners).normal(&m.Levels[i])
				sum, area = sum.Add(normal), area+normal.Norm()
			}
			if sum.Norm() > 1e-5*area { // the faces of a closed surface cancel
				t.Errorf("%s at level %d has a hole of %g m²", m.Name, i, sum.Norm()/2)
			}
		}
	})
}

// A sight is a level's outline and colour from one side.
type sight struct {
	area   float64 // square metres
	middle spot    // metres
	spread spot    // the standard deviation of the outline about it
	color  rgb
}

// see casts a ray through each pixel at each triangle near it. It is the slow twin of canvas.photograph.
func see(m *Model, l *Level, from point) (s sight) {
	const pixels = 96
	across := beside(from)
	along := from.Cross(across)
	pixel := 2.2 * float64(max(m.Height/2, m.Radius)) / pixels
	corner := point{Y: float64(m.Height) / 2}.Sub(across.Add(along).Mul(pixel * pixels / 2))
	depths, colors := map[[2]int]float64{}, map[[2]int]rgb{}
	for corners := range slices.Chunk(slices.Concat(l.Solid, l.Leaves), 3) {
		t := triangle(corners)
		var box bounds
		for i := range t {
			p := t.corner(l, i).Sub(corner).Mul(1 / pixel)
			box.add(point{X: p.Dot(across), Y: p.Dot(along)})
		}
		a, normal := t.corner(l, 0), t.normal(l)
		for y := math.Ceil(box.lo.Y); y <= box.hi.Y; y++ {
			for x := math.Ceil(box.lo.X); x <= box.hi.X; x++ {
				start := corner.Add(across.Mul(x * pixel)).Add(along.Mul(y * pixel))
				depth := a.Sub(start).Dot(normal) / from.Dot(normal)
				hit := start.Add(from.Mul(depth))
				u := hit.Sub(a).Cross(t.corner(l, 2).Sub(a)).Dot(normal) / normal.Norm2()
				v := t.corner(l, 1).Sub(a).Cross(hit.Sub(a)).Dot(normal) / normal.Norm2()
				at := [2]int{int(x), int(y)}
				if nearest, seen := depths[at]; !(u >= 0 && v >= 0 && u+v <= 1) || hit.Y < 0 || seen && depth < nearest {
					continue
				}
				if color, solid := t.colorAt(l, m.Texture, float32(u), float32(v)); solid {
					depths[at], colors[at] = depth, color
				}
			}
		}
	}
	share := 1 / float64(len(colors))
	var squares spot
	for at, color := range colors {
		p := spot{X: float64(at[0]), Y: float64(at[1])}.Mul(pixel)
		s.area += pixel * pixel
		s.middle = s.middle.Add(p.Mul(share))
		squares = squares.Add(spot{X: p.X * p.X, Y: p.Y * p.Y}.Mul(share))
		s.color = s.color.Plus(color.Scaled(float32(share)))
	}
	s.spread = spot{X: math.Sqrt(squares.X - s.middle.X*s.middle.X), Y: math.Sqrt(squares.Y - s.middle.Y*s.middle.Y)}
	return s
}

func TestLevelsAgreeInOutlineAndColourFromTheSideAndFromAbove(t *testing.T) {
	testtool.Slow(t)
	eachModel(func(kind Kind, m *Model) {
		views := []point{heading(0.3, 0), heading(2, 35*degree), heading(4, 88*degree)}
		if kind == Tuft { // they are drawn only near an eye on the ground
			views = []point{heading(0.3, 3*degree), heading(2, 15*degree)}
		}
		for _, from := range views {
			fine := see(m, &m.Levels[0], from)
			for i := 1; i < len(m.Levels); i++ {
				coarse := see(m, &m.Levels[i], from)
				area := coarse.area / fine.area
				moved := (coarse.middle.Sub(fine.middle).Norm() + coarse.spread.Sub(fine.spread).Norm()) / fine.spread.Norm()
				light := coarse.color.Luminance() / fine.color.Luminance()
				if !(area > 0.75 && area < 1.3 && moved < 0.25 && light > 0.85 && light < 1.15) {
					t.Errorf("from %.1f, level %d of %s has %.2f of the area and %.2f of the light, and is %.2f out of shape",
						from.Y, i, m.Name, area, light, moved)
				}
			}
		}
	})
}

func TestEachFloraHasItsOwnPlants(t *testing.T) {
	for flora, want := range map[Flora]struct {
		names             string
		shortest, tallest float32 // tree
	}{
		Temperate: {"spruce larch pine beech oak birch fern", 14, 22},
		Dry:       {"juniper pinyon cottonwood thorn-tree sagebrush yucca bunchgrass", 3, 11},
		Tropical:  {"coconut-palm fig kapok giant-fern", 12, 24},
	} {
		missing := strings.Fields(want.names)
		eachOf(sets[flora], func(kind Kind, m *Model) {
			missing = slices.DeleteFunc(missing, func(name string) bool { return name == m.Name })
			oddTree := kind <= Broadleaf && (m.Height < want.shortest || m.Height > want.tallest)
			if oddTree || kind == Tuft && (m.Height < 0.15 || m.Height > 0.45) {
				t.Errorf("%s is %g m tall", m.Name, m.Height)
			}
		})
		if len(missing) > 0 {
			t.Errorf("the %s flora lacks %v", flora, missing)
		}
	}
}

func TestColoursFollowThePaletteAndBleedIntoWhatIsCutAway(t *testing.T) {
	autumn := palette
	autumn.Forest, autumn.Grass = rgb{0.25, 0.07, 0.01}, rgb{0.3, 0.15, 0.02}
	green, red := sets[Temperate].Model(Shrub, 2), NewSet(Temperate, autumn).Model(Shrub, 2)
	if green.Albedo[1] < 1.5*green.Albedo[0] || red.Albedo[0] < 1.5*red.Albedo[1] {
		t.Errorf("a green palette gives %v, and a red one %v", green.Albedo, red.Albedo)
	}
	for _, uv := range red.Levels[0].UVs {
		side := float32(red.Texture.Rect.Dx() - 1)
		if texel := red.Texture.NRGBAAt(int(uv[0]*side), int(uv[1]*side)); texel.R < 40 {
			t.Fatalf("a card's corner is %v, which would darken its leaves from afar", texel)
		}
	}
}

func TestAModelIsMadeOnceAndIsTheSameInEverySet(t *testing.T) {
	s := NewSet(Temperate, palette)
	var models [3]*Model
	var group sync.WaitGroup
	for i := range models {
		group.Go(func() { models[i] = s.Model(Broadleaf, 2) })
	}
	group.Wait()
	if models[0] != models[1] || models[0] != models[2] || !reflect.DeepEqual(models[0], sets[Temperate].Model(Broadleaf, 2)) {
		t.Error("they differ")
	}
}

// BenchmarkFlora makes every model and texture of a flora, on one core.
func BenchmarkFlora(b *testing.B) {
	for _, flora := range []Flora{Temperate, Dry, Tropical} {
		b.Run(string(flora), func(b *testing.B) {
			b.ReportAllocs()
			for b.Loop() {
				eachOf(NewSet(flora, palette), func(Kind, *Model) {})
			}
		})
	}
}
