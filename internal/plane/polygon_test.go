package plane

import (
	"math"
	"math/rand/v2"
	"testing"
)

// ring goes round a centre through so many points, each at a distance of its own.
func ring(points int, centre Point, radius func() float64) (ring []Point) {
	for i := range points {
		sin, cos := math.Sincos(2 * math.Pi * float64(i) / float64(points))
		r := radius()
		ring = append(ring, Point{centre[0] + r*cos, centre[1] + r*sin})
	}
	return append(ring, ring[0])
}

func TestAPolygonAnswersAsItsPlainTwinDoes(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for range 60 {
		rings := [][]Point{ring(3+random.IntN(300), Point{}, func() float64 { return 500 + 400*random.Float64() })}
		for range random.IntN(4) {
			centre := Point{600*random.Float64() - 300, 600*random.Float64() - 300}
			rings = append(rings, ring(3+random.IntN(20), centre, func() float64 { return 50 }))
		}
		polygon := NewPolygon(rings)
		for i := range 200 {
			p := Point{3000*random.Float64() - 1500, 3000*random.Float64() - 1500}
			if i%4 == 0 { // level with a corner, where the even-odd rule is at its most delicate
				p[1] = rings[0][i%len(rings[0])][1]
			}
			if got, want := polygon.Beyond(p), Beyond(rings, p); math.Abs(got-want) > 1e-12 {
				t.Fatalf("%v lies %v beyond, want %v", p, got, want)
			}
		}
	}
}

// A block of heights cannot be interrupted, so the work for one sample must stay small however many points a pad has.
func TestASearchVisitsFewOfFortyThousandPieces(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for name, roughness := range map[string]float64{"smooth": 0, "rough": 2} {
		polygon := NewPolygon([][]Point{ring(40000, Point{}, func() float64 { return 1000 + roughness*random.Float64() })})
		const searches = 500
		visited := 0
		for range searches {
			s := search{from: Point{3000*random.Float64() - 1500, 3000*random.Float64() - 1500}, nearest: math.Inf(1)}
			s.descend(polygon.root)
			visited += s.visited
		}
		if t.Logf("%s: %d strips a search", name, visited/searches); visited/searches > 200 {
			t.Errorf("the %s outline has 10,000 strips, and too many are visited", name)
		}
	}
}
