// Package shading gives terrain its colour and light.
//
// Package [material] places grass, rock, snow and the rest, and gives the albedo. A
// [Relief] gives each sample its normal, its shadowed spherical-harmonic
// transfer (Sloan, Kautz & Snyder 2002) and its share of the sun. A [Light] joins
// them with a [Sky] into a colour, and [Render] draws a perspective picture.
//
// Axes are glTF's: +X east, +Y up, +Z south. Azimuths run clockwise from north.
// Colours are linear.
package shading
