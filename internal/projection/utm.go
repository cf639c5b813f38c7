package projection

import (
	"math"
	"math/cmplx"
)

// A utm is a zone of the transverse Mercator projection, by Krüger's series (1912), which is good to a millimetre there.
type utm struct{ meridian, falseNorthing float64 }

const (
	n            = flattening / (2 - flattening)
	utmRadius    = 0.9996 * Radius / (1 + n) * (1 + n*n/4)
	falseEasting = 500000
)

var (
	forwardTerms  = [3]float64{n/2 - 2*n*n/3 + 5*n*n*n/16, 13*n*n/48 - 3*n*n*n/5, 61 * n * n * n / 240}
	backwardTerms = [3]float64{-(n/2 - 2*n*n/3 + 37*n*n*n/96), -(n*n/48 + n*n*n/15), -17 * n * n * n / 480}
)

func series(z complex128, terms [3]float64) complex128 {
	sum := z
	for j, term := range terms {
		sum += complex(term, 0) * cmplx.Sin(complex(float64(2*j+2), 0)*z)
	}
	return sum
}

func (u utm) FromDegrees(longitude, latitude float64) (east, north float64) {
	tangent := math.Sinh(isometric(latitude, eccentricity))
	sin, cos := math.Sincos((longitude - u.meridian) * radians)
	z := series(complex(math.Atan2(tangent, cos), math.Atanh(sin/math.Hypot(1, tangent))), forwardTerms)
	return falseEasting + utmRadius*imag(z), u.falseNorthing + utmRadius*real(z)
}

func (u utm) ToDegrees(east, north float64) (longitude, latitude float64) {
	z := series(complex((north-u.falseNorthing)/utmRadius, (east-falseEasting)/utmRadius), backwardTerms)
	sin, cos := math.Sincos(real(z))
	longitude = u.meridian + math.Atan2(math.Sinh(imag(z)), cos)/radians
	return longitude, fromIsometric(math.Atanh(sin/math.Cosh(imag(z))), eccentricity)
}
