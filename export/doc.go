// Package export writes terrain to an [io.Writer], one function a format.
//
// Meshes go to [GLB], [OBJ] and [STL]; heights to [PNG16], [R16], [R32], [GeoTIFF]
// and [EXR]; pictures to [PNG]. Rows start at the north edge.
// The same values always give the same bytes, on any number of cores.
package export
