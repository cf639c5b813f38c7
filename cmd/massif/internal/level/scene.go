package level

import "github.com/massif-terrain/massif/shading"

// A Manifest is level.json. Its places are in massif's axes.
type Manifest struct {
	Version  int        `json:"version"`
	Recipe   string     `json:"recipe"`
	Region   [4]float64 `json:"region"` // its centre's metres east and south of the world's, its width and its depth
	Spacing  float64    `json:"spacing"`
	Spawn    [3]float64 `json:"spawn"`
	Walkable float64    `json:"walkable"`
	Files    []File     `json:"files"`
}

// formatVersion is that of level.json and scene.json. It rises when a field goes, or changes its meaning.
const formatVersion = 1

// A File is one that massif wrote. Its size and checksum are of what it wrote, whatever has become of it since.
type File struct {
	Path  string `json:"path"` // within the folder, with forward slashes
	Role  string `json:"role"`
	Bytes int64  `json:"bytes"`
	CRC32 uint32 `json:"crc32"`
}

// A Scene is scene.json. Places and directions are in the engine's axes and units, from the level's origin. Any other length is
// in metres, angles are in degrees and colours are linear. It has no maps and no arrays of arrays, which Unity cannot read.
type Scene struct {
	Version       int        `json:"version"`
	Engine        string     `json:"engine"`
	UnitsPerMetre float64    `json:"units_per_metre"`
	Size          [2]float64 `json:"size"`    // from west to east and from north to south
	Spacing       float64    `json:"spacing"` // between samples
	Grid          [2]int     `json:"grid"`    // tiles across and down
	Side          int        `json:"side"`    // samples along a tile
	Range         [2]float64 `json:"range"`   // holds every height; 0 and 65535 stand for its ends
	// Centre is the origin's metres east and south of the world's. Add it to a place to lay the surfaces as the preview does.
	Centre [2]float64 `json:"centre"`

	Tiles    []Tile    `json:"tiles"` // row by row, from the north-west
	Backdrop []Ring    `json:"backdrop"`
	Surfaces []Surface `json:"surfaces"` // the nine of the ground, then crags and mottle
	// Sharpness and FarScale are those of package surface.
	Sharpness float64 `json:"sharpness"`
	FarScale  float64 `json:"far_scale"`
	// Canopy is the forest's colour from afar. A colour map has its floor, for trees to stand on.
	Canopy      shading.RGB   `json:"canopy"`
	Models      []Model       `json:"models"`
	Undergrowth []Undergrowth `json:"undergrowth"`

	Water  Water  `json:"water"`
	Sun    Sun    `json:"sun"`
	Sky    Sky    `json:"sky"`
	Air    Air    `json:"air"`
	Spawn  Spawn  `json:"spawn"`
	Camera Camera `json:"camera"`
}

// A Tile is one terrain. Each of its pictures has north at the top, and the centres of its corner pixels on the tile's corners.
type Tile struct {
	X int `json:"x"`
	Y int `json:"y"`
	// Min and Max are the corners of the box that holds its ground.
	Min      [3]float64 `json:"min"`
	Max      [3]float64 `json:"max"`
	Heights  string     `json:"heights"`
	Color    string     `json:"color"` // sRGB
	Light    string     `json:"light"` // red is the share of the sun that hills let through, and green that of the sky
	Weights  []Weight   `json:"weights"`
	Props    Props      `json:"props"`
	Water    Mesh       `json:"water"`
	Walkable float64    `json:"walkable"`
}

// A Weight says where the share of a surface that occurs in a tile is stored.
type Weight struct {
	Surface int    `json:"surface"` // in the scene's
	File    string `json:"file"`
	Channel int    `json:"channel"` // 0 is red or grey
}

// Props are a file of eight float32 for each: its foot's x, y and z; its yaw; its scale; and the red, green and blue of its tint.
type Props struct {
	File   string  `json:"file"` // or "", if there are none
	Groups []Group `json:"groups"`
}

// A Group is the run of props that have one model.
type Group struct {
	Model int `json:"model"` // in the scene's
	First int `json:"first"`
	Count int `json:"count"`
}

// A Mesh is a file of five arrays, one after the other: 3 float32 of position for each vertex, 3 of normal, 2 of UV, 4 of colour,
// and then uint32 indices. All are little-endian.
type Mesh struct {
	File     string `json:"file"` // or "", if it has no triangles
	GLB      string `json:"glb"`  // or ""
	Vertices int    `json:"vertices"`
	Indices  int    `json:"indices"`
	// Leaves is how many of the last indices are cut out by the texture, and seen from both sides.
	Leaves int `json:"leaves"`
}

// A Ring is the world around the level, or around the ring before. Its pictures lie on its mesh's UVs.
type Ring struct {
	Mesh  Mesh   `json:"mesh"`
	Color string `json:"color"` // sRGB
	Lit   string `json:"lit"`   // the same in the sun and under the sky, tone-mapped, for a material that takes no light
	Water Mesh   `json:"water"`
	Props Props  `json:"props"`
}

// A Surface is two pictures that tile, and the numbers of its laying.Rule.
type Surface struct {
	Name      string      `json:"name"`
	Occurs    bool        `json:"occurs"` // some tile has a weight for it
	Albedo    string      `json:"albedo"` // sRGB, with the height for alpha
	Normal    string      `json:"normal"` // with the roughness for alpha
	Pixels    int         `json:"pixels"` // the same for all
	Size      float64     `json:"size"`
	Relief    float64     `json:"relief"`
	Mean      shading.RGB `json:"mean"`
	Roughness float64     `json:"roughness"` // its mean
	Upright   float32     `json:"upright"`
	Broad     int         `json:"broad"` // in the scene's surfaces
	Tint      float32     `json:"tint"`
	Bump      float32     `json:"bump"`
	Fray      float32     `json:"fray"`
}

// A Model is a plant or a stone, with its foot at the origin. A vertex's colour multiplies the texture, and its alpha is the
// share of the sky that it sees.
type Model struct {
	Name    string      `json:"name"`
	Kind    string      `json:"kind"` // conifer, broadleaf, boulder, shrub, tuft or stone
	Height  float32     `json:"height"`
	Radius  float32     `json:"radius"`
	Albedo  shading.RGB `json:"albedo"`
	Texture string      `json:"texture"` // sRGB, cut away where its alpha is under a half
	Levels  []Mesh      `json:"levels"`  // the finest first
}

// Undergrowth is a kind of model that is too plentiful for a table, and which an engine may strew near the walker.
type Undergrowth struct {
	Kind    string     `json:"kind"`
	Density []float64  `json:"density"` // on a square metre of each of the nine surfaces
	Scale   [2]float64 `json:"scale"`
	Reach   float64    `json:"reach"` // from the eye, in the preview
}

// Water holds for every mesh of water. There a vertex's UV is its depth in metres and its rapids, and its colour is the water's own.
type Water struct {
	Clarity  float64 `json:"clarity"` // the depth that hides half of the bed
	HasSea   bool    `json:"has_sea"`
	SeaLevel float64 `json:"sea_level"`
}

// A Sun with no colour is none.
type Sun struct {
	Towards   [3]float64  `json:"towards"`
	Azimuth   float64     `json:"azimuth"` // clockwise from north
	Elevation float64     `json:"elevation"`
	Color     shading.RGB `json:"color"` // of a white surface that faces it
}

// A Sky is the light from all around, without the sun's disc.
type Sky struct {
	Zenith  shading.RGB `json:"zenith"`
	Horizon shading.RGB `json:"horizon"`
	Ambient shading.RGB `json:"ambient"` // the colour of level, white ground under it
	Bounce  shading.RGB `json:"bounce"`  // and of a white surface that sees only the ground
	// Panorama is equirectangular sRGB, with north in the middle and east to the right of it. Multiply its light by Energy.
	Panorama string  `json:"panorama"`
	Energy   float32 `json:"energy"`
}

// Air has the numbers of atmosphere.Air, with Centre counted east and south from the level's origin.
type Air struct {
	Clear        shading.RGB `json:"clear"`
	Haze         float64     `json:"haze"`
	Base         float64     `json:"base"`
	Halving      float64     `json:"halving"`
	Glow         shading.RGB `json:"glow"`
	Centre       [2]float64  `json:"centre"`
	Reach        [2]float64  `json:"reach"`
	Mist         [2]float64  `json:"mist"`
	MistByHeight float64     `json:"mist_by_height"`
	// Density is for an engine's own fog, which leaves e^−(Density × metres) of what lies level with the spawn.
	Density float64 `json:"density"`
}

// A Spawn is where a walker's feet start.
type Spawn struct {
	Position [3]float64 `json:"position"`
	Forward  [3]float64 `json:"forward"` // level
	Heading  float64    `json:"heading"` // clockwise from north
}

// A Camera is the preview's.
type Camera struct {
	Position [3]float64 `json:"position"`
	Forward  [3]float64 `json:"forward"`
	Heading  float64    `json:"heading"`
	Pitch    float64    `json:"pitch"`
	FOV      float64    `json:"fov"` // from the top of the picture to its bottom
	Pixels   [2]int     `json:"pixels"`
	Far      float64    `json:"far"` // to the end of the backdrop
	Preview  string     `json:"preview"`
}
