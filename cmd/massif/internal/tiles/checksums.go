package tiles

import (
	"context"
	"encoding/binary"
	"errors"
	"fmt"
	"hash/crc32"
	"io"
	"os"
	"runtime"
	"strings"

	"github.com/massif-terrain/massif/cmd/massif/internal/output"
	"github.com/massif-terrain/massif/heightmap/dem"
	"github.com/massif-terrain/massif/internal/stamp"
	"github.com/massif-terrain/massif/shading/surface"
	"github.com/massif-terrain/massif/terrain"
	"github.com/massif-terrain/massif/terrain/recipe"
)

// copyFile writes the content of the file at path, if one is named.
func copyFile(w io.Writer, path string) error {
	if path == "" {
		return nil
	}
	file, err := os.Open(path)
	if err != nil {
		return err
	}
	if info, _ := file.Stat(); info != nil && info.Mode().IsRegular() { // reading it will say what else it is
		_, err = io.Copy(w, file)
	}
	return errors.Join(err, file.Close())
}

func checksums(s output.Source) (string, error) {
	line := stamp.ChecksumsLine
	sky := s.Recipe.Light.Sky
	if output.Extension(sky.Path) != "hdr" {
		sky = terrain.File{}
	}
	for _, paths := range [][]string{s.InputPaths, {s.Recipe.Shape.Mask.Find()}, {sky.Find()}} {
		sum := crc32.NewIEEE()
		for _, path := range paths {
			if err := copyFile(sum, path); err != nil {
				return "", err
			}
		}
		line += fmt.Sprintf("%08x ", sum.Sum32())
	}
	return strings.TrimSpace(line), nil
}

// contentLine starts a second comment, which release 1 did not write.
const contentLine = "# CRC-32 of the heights and the drape as read: "

// contentChecksum tells a change in what the named files do not hold: their side files, the members of a .vrt, and a
// material's maps. It is "" if the source has no input, drape or surface of its own.
func contentChecksum(ctx context.Context, s output.Source) (string, error) {
	sum, drape := crc32.NewIEEE(), s.Recipe.Materials.Drape
	if s.Input == nil && drape.Path == "" && s.Recipe.Surfaces == (recipe.Surfaces{}) {
		return "", nil
	}
	if in := s.Input; in != nil {
		fmt.Fprint(sum, in.CellX, in.CellZ, in.Voids, in.Georeference)
		for y := range in.Heights.H {
			_ = binary.Write(sum, binary.LittleEndian, in.Heights.Row(y)) // a hash takes anything
		}
	}
	pictures, err := dem.OpenPictures(ctx, output.PathsOf(drape))
	if err != nil {
		return "", err
	}
	for _, picture := range pictures {
		fmt.Fprint(sum, picture.Georeference)
		sum.Write(picture.Pixels.Pix)
	}
	if pictures != nil {
		runtime.GC() // so that the world's own copy takes their memory
	}
	for _, k := range surface.Kinds() {
		own, checksum, err := s.Recipe.ReadSurface(ctx, k, 0)
		if err != nil {
			return "", err
		} else if own != nil {
			fmt.Fprint(sum, k, checksum)
		}
	}
	return fmt.Sprintf("%s%08x\n", contentLine, sum.Sum32()), nil
}

// Checksums are the lines of comment that tell whether the files that a source reads have changed.
func Checksums(ctx context.Context, s output.Source) (string, error) {
	reads, err := checksums(s)
	if err != nil {
		return "", err
	}
	content, err := contentChecksum(ctx, s)
	return reads + "\n" + content, err
}
