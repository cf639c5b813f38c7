package dem

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"path/filepath"
	"strings"
)

// Open reads the file at path, with the side files that lie beside it. For the few formats
// that massif does not read itself it runs gdal_translate, if that is on the PATH.
func Open(path string, options Options) (*Elevation, error) {
	return Join(context.Background(), []string{path}, options)
}

// Join reads one file as [Open] does, or lays several together by their coordinates. Gaps between them are voids, and where
// they overlap the last wins. With Bounds it needs memory for the part within them and for one file at a time.
func Join(ctx context.Context, paths []string, options Options) (*Elevation, error) {
	if err := options.check(); err != nil {
		return nil, err
	}
	j := &joiner{Options: options, several: len(paths) > 1}
	for _, path := range paths {
		s, err := source{Options: options, ctx: ctx, mayRunGDAL: true}.in(diskFolder(filepath.Dir(path)), filepath.Base(path))
		if err != nil {
			return nil, err
		}
		err = j.add(s, path)
		if s.close(); err != nil {
			return nil, fmt.Errorf("cannot read %s: %w", path, explained(err))
		}
	}
	e, err := j.elevation()
	if err != nil {
		return nil, fmt.Errorf("cannot read %s: %w", strings.Join(paths, " with "), err)
	}
	return e, nil
}

// Decode reads a file from memory. Formats without a signature are known by the name's
// extension, and an .hgt file's name gives its place.
func Decode(data []byte, name string, options Options) (*Elevation, error) {
	if err := options.check(); err != nil {
		return nil, err
	}
	j := &joiner{Options: options}
	if err := j.add(source{SectionReader: inMemory(data), Options: options, ctx: context.Background(), name: name}, name); err != nil {
		return nil, explained(err)
	}
	return j.elevation()
}

// add reads a file, or each elevation file in an archive. shown is its name for people.
func (j *joiner) add(s source, shown string) error {
	a, err := asArchive(s)
	if err != nil {
		return err
	} else if a == nil {
		return j.addRaster(s, shown)
	}
	names, err := a.rasters()
	j.several = j.several || len(names) > 1
	for i := 0; err == nil && i < len(names); i++ {
		var member source
		if member, err = s.in(a, names[i]); err == nil {
			err = j.addRaster(member, names[i])
		}
		if err != nil && len(names) > 1 {
			err = fmt.Errorf("%s in it: %w", names[i], explained(err))
		}
	}
	return err
}

func (j *joiner) addRaster(s source, shown string) (err error) {
	read := decode
	if isVRT(s) {
		read = readVRT
	}
	r, err := read(s)
	if err = cmp.Or(s.ctx.Err(), err); err != nil {
		return err
	}
	r.shown = shown
	r.findNoData(s.Options)
	if s.SouthFirst && r.Georeference != nil {
		return errors.New("it says for itself which way its rows run, so leave the order of rows out")
	} else if s.SouthFirst {
		r.flip()
	}
	r.turnNorthUp()
	r.doubtSystem()
	r.chooseHeightUnit()
	return j.keep(r)
}
