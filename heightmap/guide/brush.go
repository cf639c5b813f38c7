package guide

import (
	"errors"
	"fmt"
	"slices"
)

// The brushes. Each stroke changes the ground near it alone, and they apply in their order.
const (
	Raise    Kind = "raise"
	Lower    Kind = "lower"
	Smooth   Kind = "smooth"
	Forest   Kind = "forest"
	Clearing Kind = "clearing"
)

// What a stroke has unless it says otherwise.
const (
	usualRadius = 50   // metres
	usualRise   = 0.25 // of the radius
)

// strokeReach is how many radii from its line a stroke may change anything.
const strokeReach = 3

// IsBrush reports whether the feature is a stroke of a brush, which changes only the ground near it.
func (f Feature) IsBrush() bool { return f.Kind.sculpts() || f.Kind.paints() }

func (k Kind) sculpts() bool { return k == Raise || k == Lower || k == Smooth }
func (k Kind) paints() bool  { return k == Forest || k == Clearing }

// fillInBrush gives a stroke the radius and the amount that it lacks.
func (f *Feature) fillInBrush(geometry string) {
	const micrometres = 1e6
	switch {
	case !f.IsBrush():
		return
	case geometry == polygon:
		f.Radius = 0
	case f.Radius == 0:
		f.Radius = usualRadius
	}
	if f.Amount == 0 && f.Kind == Smooth {
		f.Amount = 1
	} else if f.Amount == 0 && f.Kind.sculpts() {
		f.Amount = roundTo(usualRise*f.Radius, micrometres)
	}
}

// checkBrush is for a feature of any kind.
func (f Feature) checkBrush() error {
	const (
		leastRadius = 0.01 // metres
		mostRadius  = 1e6  // metres
		mostAmount  = 1e4  // metres
	)
	switch {
	case !f.IsBrush() || f.geometry() == polygon:
		return nil
	case f.Radius == 0:
		return errors.New(`it needs a "radius" property, in metres`)
	case !(f.Radius >= leastRadius && f.Radius <= mostRadius):
		return fmt.Errorf("its radius is %g; it must be metres from 0.01 to 1e6", f.Radius)
	case f.Kind == Smooth && !(f.Amount > 0 && f.Amount <= 1):
		return fmt.Errorf("its amount is %g; it must be above 0, up to 1, so 50%% is 0.5", f.Amount)
	case f.Kind.sculpts() && !(f.Amount > 0 && f.Amount <= mostAmount):
		return fmt.Errorf("its amount is %g; it must be metres above 0, up to 10000", f.Amount)
	}
	return nil
}

// geometry is "" for a feature of no known kind.
func (f Feature) geometry() string {
	row, err := rowOf(f.Kind)
	switch {
	case err != nil:
		return ""
	case !f.IsBrush():
		return row.geometries[0]
	case f.Radius == 0 && f.Kind.paints() && slices.ContainsFunc(f.Parts, func(part [][2]float64) bool { return len(part) > 2 }):
		return polygon
	case len(f.Parts) > 0 && len(f.Parts[0]) > 1:
		return line
	}
	return point
}
