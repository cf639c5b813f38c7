package noise

// Odd multipliers that spread neighbouring lattice cells over all 32 bits.
const (
	strideX uint32 = 0x9E3779B1
	strideY uint32 = 0x7FEB352D

	strideXY = uint32((uint64(strideX) + uint64(strideY)) % (1 << 32))
)

// Key derives the key of one purpose, such as "snow", from a seed.
// Keys of different seeds or purposes give unrelated noise.
func Key(seed int64, purpose string) uint32 {
	key := Hash(mix(uint32(seed)+strideX), int32(seed>>32), int32(len(purpose)))
	for i := range len(purpose) {
		key = Hash(key, int32(purpose[i]), int32(i))
	}
	return key
}

// Hash gives 32 random-looking bits for a key and a lattice position.
func Hash(key uint32, x, y int32) uint32 {
	return mix(key + uint32(x)*strideX + uint32(y)*strideY)
}

// Unit turns a hash into a number from 0 up to, but not including, 1.
func Unit(hash uint32) float32 { return float32(float32(hash>>8) * (1.0 / (1 << 24))) }

// signed turns a hash into a number from −1 up to, but not including, 1.
func signed(hash uint32) float32 { return float32(float32(int32(hash)>>8) * (1.0 / (1 << 23))) }

// mix is a bijection in which every bit reaches every other: two rounds of
// xorshift and multiply, with constants from Chris Wellons's hash prospector.
func mix(h uint32) uint32 {
	h = (h ^ h>>16) * mixFirst
	h = (h ^ h>>15) * mixSecond
	return h ^ h>>15
}

const mixFirst, mixSecond uint32 = 0x21F0AAAD, 0x735A2D97

// Unit vectors at (k + ½)·22.5°, so that none lies along an axis or a diagonal.
// The second eight are the first eight reversed.
var (
	gradientX = [16]float32{g0, g1, g2, g3, -g3, -g2, -g1, -g0, -g0, -g1, -g2, -g3, g3, g2, g1, g0}
	gradientY = [16]float32{g3, g2, g1, g0, g0, g1, g2, g3, -g3, -g2, -g1, -g0, -g0, -g1, -g2, -g3}
)

const g0, g1, g2, g3 = 0.98078528, 0.83146961, 0.55557023, 0.19509032

func gradient(hash uint32) (x, y float32) { return gradientX[hash>>28], gradientY[hash>>28] }

// ramp is the height at offset (x, y) of the plane that a hash tilts.
func ramp(hash uint32, x, y float32) float32 {
	gx, gy := gradient(hash)
	return float32(gx*x) + float32(gy*y)
}
