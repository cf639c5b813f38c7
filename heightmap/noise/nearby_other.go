//go:build !amd64 || purego

package noise

// Only the amd64 kernels keep gradients from row to row.
type nearbyGradients struct{}

func (*nearbyGradients) forget() {}

func (*simplexRows) addNearby([]float32, int) (done bool) { return false }
