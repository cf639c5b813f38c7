// Package heightmap holds grids of heights and the fields that fill them.
//
// A [Frame] lays a world's samples on the ground. A [Field] fills any [Window] of
// them, at any level of detail, and gives the same bits whichever window asks.
// Stages such as [Blur] and [Snow] are fields that read other fields with a margin.
// [Compute] turns a field into a [Grid] on all cores. A stage with unusable
// arguments is a nil field, which Compute reports.
//
// Lengths are metres and angles degrees. +X is east, +Y up and +Z south.
package heightmap
