package dem

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"time"
)

// gdalDrivers are the only ones that GDAL is asked to use. None of their formats can name another file or an address.
var gdalDrivers = []struct {
	name    string
	matches func(source) bool
}{
	{"HFA", signed("EHFA_")},
	{"netCDF", signed("CDF\x01", "CDF\x02", "\x89HDF")},
	{"DTED", signed("UHL1")},
	{"GSAG", signed("DSAA")}, {"GSBG", signed("DSBB")}, {"GS7BG", signed("DSRB")},
	{"BT", signed("binterr")},
	{"Terragen", signed("TERRAGEN")},
	{"JP2OpenJPEG", signed("\x00\x00\x00\x0CjP")},
	{"USGSDEM", named(".dem")},
}

func gdalDriverFor(s source) string {
	for _, driver := range gdalDrivers {
		if driver.matches(s) {
			return driver.name
		}
	}
	return ""
}

// needsGDAL is the error of a file that only GDAL can read.
type needsGDAL struct {
	why, driver string
	options     []string
}

func (n needsGDAL) Error() string { return n.why }

func refuseForGDAL(s source) (*raster, error) {
	driver := gdalDriverFor(s)
	return nil, needsGDAL{why: "it is in GDAL's " + driver + " format", driver: driver}
}

// shellQuoted is a word as a POSIX shell takes it.
func shellQuoted(word string) string {
	if strings.HasPrefix(word, "-") {
		word = "./" + word
	}
	return "'" + strings.ReplaceAll(word, "'", `'\''`) + "'"
}

// read has gdal_translate turn a copy of the file into a GeoTIFF. The copy lies alone in a
// temporary folder under a name of ours, so GDAL meets no side file and no name that it might take for an address.
func (n needsGDAL) read(s source) (*raster, error) {
	program, err := exec.LookPath("gdal_translate")
	if err != nil || !s.mayRunGDAL {
		name := s.name
		if dir, onDisk := s.folder.(diskFolder); onDisk && !filepath.IsAbs(name) {
			name = filepath.Join(string(dir), name)
		}
		command := slices.Concat([]string{"gdal_translate"}, n.options, []string{"-co COMPRESS=DEFLATE", shellQuoted(name), "fixed.tif"})
		return nil, fmt.Errorf("%s, which needs GDAL on the PATH; install it, or run this elsewhere: %s", n.why, strings.Join(command, " "))
	}
	dir, err := os.MkdirTemp("", "massif-gdal-")
	if err != nil {
		return nil, err
	}
	defer os.RemoveAll(dir)
	input := "input" + map[string]string{"USGSDEM": ".dem", "netCDF": ".nc"}[n.driver]
	file, err := os.Create(filepath.Join(dir, input))
	if err != nil {
		return nil, err
	}
	if _, err = io.Copy(file, s.fromStart()); errors.Join(err, file.Close()) != nil {
		return nil, fmt.Errorf("it cannot be copied to %s for GDAL", dir)
	}
	args := slices.Concat([]string{"-q", "-if", n.driver, "-of", "GTiff", "-co", "BIGTIFF=IF_SAFER"}, n.options, []string{input, "out.tif"})
	command := exec.CommandContext(s.ctx, program, args...)
	command.Dir, command.WaitDelay = dir, 100*time.Millisecond
	command.Env = append(os.Environ(), "PROJ_NETWORK=OFF", "CPL_VSIL_CURL_ALLOWED_FILENAME=none", "GDAL_TIFF_INTERNAL_MASK=YES")
	if said, err := command.CombinedOutput(); err != nil {
		complaint, _, _ := strings.Cut(strings.TrimSpace(string(said)), "\n")
		failure := fmt.Errorf("%s, and gdal_translate cannot read it either: %.200s", n.why, cmp.Or(complaint, err.Error()))
		return nil, cmp.Or(s.ctx.Err(), failure)
	}
	converted, err := s.in(diskFolder(dir), "out.tif")
	if err != nil {
		return nil, err
	}
	defer converted.close()
	r, err := readTIFF(converted)
	if err != nil {
		return nil, err
	}
	r.Format = n.driver + ", by way of GDAL"
	return r, r.readSideFiles(converted)
}
