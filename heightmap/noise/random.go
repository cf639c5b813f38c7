package noise

// A Random is a stream of numbers for the ridge lines of [Line], [Midpoint] and [Sines].
type Random interface {
	// Next is the next 32 bits.
	Next() uint32
}

// A Hashed stream is [Hash] of its key and a count.
type Hashed struct {
	Key   uint32
	Count int32
}

// Next is the next 32 bits.
func (h *Hashed) Next() uint32 {
	h.Count++
	return Hash(h.Key, h.Count, 0)
}

// An LCG is the state of the generator that 1D noise tutorials use:
// state ← 1664525 × state + 1 mod 2³². Start it at the seed.
type LCG uint32

// Next is the next state.
func (l *LCG) Next() uint32 {
	*l = 1664525**l + 1
	return uint32(*l)
}

// draw is a number from lo up to hi.
func draw(random Random, lo, hi float64) float64 {
	return lo + float64((hi-lo)*float64(float64(random.Next())/(1<<32)))
}
