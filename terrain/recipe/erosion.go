package recipe

import "github.com/massif-terrain/massif/heightmap/erosion"

// The sections that package erosion acts on, each beside its rows. A field reaches the option of the same name by itself.

// Erosion is the section [erosion]: what water does to the ground.
type Erosion struct {
	Amount                              float64
	Method                              erosion.Method
	Grid                                int
	Hillslope                           Length
	Concavity, Talus, Contrast          float64
	Hardness, Sediment, Detail, Plateau float64
	Creep, Gullies                      float64
}

func (r *Recipe) erosionKeys() []key {
	e := &r.Erosion
	return []key{
		{"erosion.amount", "1", fraction(&e.Amount),
			"From the plain ground to fully carved."},
		{"erosion.method", "uplift", choice(&e.Method, erosion.Uplift, erosion.Carve, erosion.Evolve).needing(someErosion),
			"uplift grows mountains where the ground is high; evolve gives them a geology and glaciers too; carve only cuts valleys."},
		{"erosion.grid", "1025", among(&e.Grid, 65, 129, 257, 513, 1025, 2049, 4097),
			"The most samples along the grid that rivers are solved on. Finer gullies are local."},
		{"erosion.hillslope", "7%", length(&e.Hillslope, 0.001).needing(someErosion),
			"From a ridge to where streams begin: larger gives bolder mountains; % of the longer side."},
		{"erosion.concavity", "0.42", number(&e.Concavity, 0.1, 0.9).needing(someErosion),
			"A river's slope falls as its drainage area to this power."},
		{"erosion.talus", "45", number(&e.Talus, 5, 80).needing(erosionOrStrata),
			"Degrees that a face can stand at, before the peaks are scaled to world.height."},
		{"erosion.contrast", "1.3", number(&e.Contrast, 0.2, 5).needing(upliftOrEvolve, someErosion),
			"The power that uplift is raised to: larger flattens the lowland."},
		{"erosion.hardness", "0.4", fraction(&e.Hardness).needing(someErosion),
			"How much the rock's strength varies."},
		{"erosion.sediment", "0.5", fraction(&e.Sediment).needing(someErosion),
			"Valley floors, fans and scree."},
		{"erosion.detail", "0.6", fraction(&e.Detail).needing(someErosion),
			"Crags, and gullies finer than erosion.grid."},
		{"erosion.plateau", "0", number(&e.Plateau, 0, 0.9).needing(upliftOrEvolve, someErosion),
			"For uplift, the share of the land that is planed off level; for evolve, how much of an old, gentle surface survives."},
		{"erosion.creep", "0.4", fraction(&e.Creep).needing(evolveMethod, someErosion),
			"For evolve, how much soil rounds the crests."},
		{"erosion.gullies", "0.5", fraction(&e.Gullies).needing(evolveMethod, someErosion),
			"For evolve, how deeply running water furrows the faces."},
	}
}

// Geology is the section [geology]: the rock that the evolve method works on.
type Geology struct {
	Ridges, Cliffs, Dip, Folds, Variety float64
	Thickness                           Length
}

func (r *Recipe) geologyKeys() []key {
	rock := &r.Geology
	return []key{
		{"geology.ridges", "0.6", fraction(&rock.Ridges),
			"For evolve, how far long uplifts stand above the land between them."},
		{"geology.cliffs", "0.6", fraction(&rock.Cliffs),
			"How much steeper hard beds stand than soft ones, and in how much of the world."},
		{"geology.thickness", "25%", length(&rock.Thickness, 0.001),
			"Of a hard bed with the soft rock under it; % of the relief."},
		{"geology.dip", "25", number(&rock.Dip, 0, 60),
			"The most degrees that the beds are tilted. The seed draws how much of that, and which way."},
		{"geology.folds", "0.5", fraction(&rock.Folds),
			"How strongly the beds are folded."},
		{"geology.variety", "0.7", fraction(&rock.Variety),
			"How much one seed's rock, age and climate differ from another's."},
	}
}

// Glaciers is the section [glaciers]: the ice of the evolve method.
type Glaciers struct {
	Amount, Ice float64
	Line        Length
}

func (r *Recipe) glacierKeys() []key {
	ice := &r.Glaciers
	return []key{
		{"glaciers.amount", "0.6", fraction(&ice.Amount),
			"For evolve, how much ice has widened and deepened the valleys."},
		{"glaciers.line", "40%", length(&ice.Line, -1).needing(someGlaciers),
			"The height above which snow lasted in the ice age: lower gives longer troughs; % of the relief."},
		{"glaciers.ice", "0.4", fraction(&ice.Ice),
			"How much ice still lies in the highest valleys."},
	}
}

// Strata is the section [strata]: benches and cliffs laid over the eroded ground.
type Strata struct {
	Amount, Irregularity float64
	Thickness            Length
}

func (r *Recipe) strataKeys() []key {
	strata := &r.Strata
	return []key{
		{"strata.amount", "0", fraction(&strata.Amount),
			"How strongly beds of rock weather into cliffs and benches."},
		{"strata.thickness", "8%", length(&strata.Thickness, 0.001),
			"Of the average bed; % of the relief."},
		{"strata.irregularity", "0.7", fraction(&strata.Irregularity).needing(someStrata),
			"0 gives level, even terraces."},
	}
}
