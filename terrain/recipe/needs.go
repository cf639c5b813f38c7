package recipe

import (
	"slices"
	"strings"

	"github.com/massif-terrain/massif/heightmap/erosion"
	"github.com/massif-terrain/massif/heightmap/noise"
	"github.com/massif-terrain/massif/internal/suggest"
)

// A need is something without which a key has no effect. It gives "" if the recipe meets it, and else the reason and the way out.
type need func(r *Recipe) string

// needing marks a row's key as having no effect unless the recipe meets these needs.
func (v value) needing(needs ...need) value {
	v.needs = needs
	return v
}

// sectionNeeds hold for every key of a section, before those of its row.
var sectionNeeds = map[string][]need{
	"noise":    {noiseSource},
	"shape":    {noiseSource},
	"input":    {inputSource},
	"geology":  {evolveMethod, someErosion},
	"glaciers": {evolveMethod, someErosion},
}

// Ignores says why a key has no effect on this recipe's terrain, and what would give it one.
// It gives "" for any other key, and for a name that is no key.
func (r Recipe) Ignores(key string) string {
	k, err := findKey(r.keys(), key)
	if err != nil {
		return ""
	}
	section, _, _ := strings.Cut(k.name, ".")
	var reasons []string
	for _, need := range slices.Concat(sectionNeeds[section], k.needs) {
		reason := need(&r)
		if strings.HasSuffix(reason, leaveItOut) {
			return reason
		}
		if reason != "" {
			reasons = append(reasons, reason)
		}
	}
	return strings.Join(reasons, ". Also, ")
}

// leaveItOut ends the reason of a need that no other key can meet.
const leaveItOut = "; leave it out"

func unless(met bool, reason string) string {
	if met {
		return ""
	}
	return reason
}

func noiseSource(r *Recipe) string {
	return unless(r.Source == FromNoise, "it shapes noise, and these heights come from an elevation file"+leaveItOut)
}

func inputSource(r *Recipe) string {
	return unless(r.Source == FromInput, "it describes an elevation file, and these heights come from noise"+leaveItOut)
}

func latticeNoise(r *Recipe) string {
	return unless(r.Noise.Kind != noise.Simplex, "simplex noise has no lattice to interpolate; add --set noise.kind=perlin")
}

func someMask(r *Recipe) string {
	return unless(r.Shape.Mask.Path != "", "there is no mask; add --mask FILE")
}

func someErosion(r *Recipe) string {
	return unless(r.Erosion.Amount > 0, "erosion is off; add --set erosion.amount=1")
}

// erosionOrStrata is for the angle at which both let faces slump.
func erosionOrStrata(r *Recipe) string {
	return unless(r.Strata.Amount > 0, someErosion(r))
}

func evolveMethod(r *Recipe) string {
	if r.Source == FromInput {
		return "only the evolve method reads it, and an elevation file can only be carved" + leaveItOut
	}
	return unless(r.Erosion.Method == erosion.Evolve,
		"only the evolve method reads it; start from a preset such as alps, or add --set erosion.method=evolve")
}

func upliftOrEvolve(r *Recipe) string {
	if r.Source == FromInput {
		return "the carve method does not read it, and an elevation file can only be carved" + leaveItOut
	}
	return unless(r.Erosion.Method != erosion.Carve, "the carve method does not read it; add --set erosion.method=evolve")
}

func someGlaciers(r *Recipe) string {
	return unless(r.Glaciers.Amount > 0, "there was no ice age; add --set glaciers.amount=0.6")
}

func someStrata(r *Recipe) string {
	return unless(r.Strata.Amount > 0, "there are no strata; add --set strata.amount=0.5")
}

func someSnow(r *Recipe) string {
	return unless(r.Snow.Amount > 0, "there is no snow or sand; add --set snow.amount=0.5")
}

func blanketMethod(r *Recipe) string {
	return unless(r.Snow.Method == Blanket, "only the blanket method reads it; add --set snow.method=blanket")
}

func someSea(r *Recipe) string {
	return unless(r.Water.Level.Unit != "", "there is no sea; add --set water.level=20%")
}

func scapeMethod(methods ...string) need {
	return func(r *Recipe) string {
		if slices.Contains(methods, r.Scape.Method) {
			return ""
		}
		return "it is for ridges made by " + suggest.List(methods) + "; add --set scape.method=" + methods[0]
	}
}
