package studio

import (
	"bytes"
	"cmp"
	"encoding/binary"
	"encoding/json"
	"fmt"
	"image/jpeg"
	"io"
	"iter"
	"net/http"
	"net/http/httptest"
	"runtime"
	"slices"
	"strings"
	"sync"
	"sync/atomic"
	"testing"

	"github.com/massif-terrain/massif/cmd/massif/internal/output"
	"github.com/massif-terrain/massif/heightmap"
	"github.com/massif-terrain/massif/internal/testtool"
	"github.com/massif-terrain/massif/terrain"
)

// A client asks a server as the page does.
type client struct {
	*Server
	t testing.TB
}

func newClient(t testing.TB, preset string) client {
	r := testtool.Must(terrain.Preset(preset))
	listening := httptest.NewUnstartedServer(nil)
	s := New(Start{Source: output.Source{Recipe: r}, Origin: []string{"--preset", preset}, Base: r}, listening.Listener.Addr().String())
	listening.Config.Handler = s
	listening.Start()
	t.Cleanup(func() { listening.Close(); s.Close() })
	return client{s, t}
}

type message struct {
	Kind  string
	Data  json.RawMessage
	Parts []int
	bytes [][]byte
}

// ask gives each message as it arrives. Leaving the loop cancels the request.
func (c client) ask(route string, asked request) iter.Seq[message] {
	return func(yield func(message) bool) {
		response := testtool.Must(http.Post(c.Address()+route, "", bytes.NewReader(testtool.Must(json.Marshal(asked)))))
		defer response.Body.Close()
		read := func(n int) []byte {
			data := make([]byte, (n+3)&^3)
			if _, err := io.ReadFull(response.Body, data); err != nil {
				return nil
			}
			return data[:n]
		}
		for length := read(4); length != nil; length = read(4) {
			var m message
			if json.Unmarshal(read(int(binary.LittleEndian.Uint32(length))), &m) != nil {
				return
			}
			for _, n := range m.Parts {
				m.bytes = append(m.bytes, read(n))
			}
			if !yield(m) {
				return
			}
		}
	}
}

func (m message) ground() (g ground) {
	testtool.Must(0, json.Unmarshal(m.Data, &g))
	return g
}

func edit(pairs ...string) request {
	asked := request{Changes: map[string]string{}}
	for pair := range slices.Chunk(pairs, 2) {
		asked.Changes[pair[0]] = pair[1]
	}
	return asked
}

func TestEveryRouteNeedsTheTokenAndThePagesOwnHost(t *testing.T) {
	c := newClient(t, "classic")
	status := func(method, address string, header ...string) int {
		r := httptest.NewRequest(method, address, strings.NewReader("{}"))
		if len(header) > 0 && header[0] == "Host" {
			r.Host = header[1]
		} else if len(header) > 0 {
			r.Header.Set(header[0], header[1])
		}
		answer := httptest.NewRecorder()
		c.ServeHTTP(answer, r)
		return answer.Code
	}
	routes := "GET  GET main.js GET start GET download/a POST view POST detail POST light POST picture " +
		"POST place POST spawn POST walkable POST section POST scape POST export POST command POST start POST upload POST open"
	for route := range slices.Chunk(strings.Split(routes, " "), 2) {
		method, own := route[0], c.Address()+route[1]
		got := []int{
			status(method, "http://"+c.host+"/"+route[1]), status(method, strings.Replace(own, c.token, c.token[1:]+"x", 1)),
			status(method, own, "Host", "example.test"), status(method, own, "Origin", "http://127.0.0.1:1"),
			status(method, own, "Origin", "null"),
		}
		if !slices.Equal(got, []int{401, 401, 403, 403, 403}) {
			t.Errorf("%s answers %v", route, got)
		}
	}
	if page, outside := status("GET", c.Address()), status("GET", c.Address()+"download/..%2Fa"); page != 200 || outside != 404 {
		t.Errorf("the page answers %d, and a file outside the export %d", page, outside)
	}
	if c.token == newClient(t, "classic").token || len(c.token) < 26 {
		t.Errorf("the token is %s", c.token)
	}
}

func TestARefusalNamesItsKey(t *testing.T) {
	c := newClient(t, "alps")
	for _, bad := range []struct{ key, value, words string }{
		{"erosion.talus", "steep", "must be"}, {"guides.features", "peak height=5 99999,0", "outside the world"},
		{"shape.mask", "a.png", "command line"}, {"light.sky", "a.hdr", "command line"}, {"materials.drape", "a.png", "command line"},
		{"surfaces.rock", "a.zip", "command line"}, {"surfaces.checksums", "auto", "command line"},
	} {
		all := slices.Collect(c.ask("view", edit(bad.key, bad.value)))
		if said := string(all[0].Data); len(all) != 1 || !strings.Contains(said, `"key":"`+bad.key) || !strings.Contains(said, bad.words) {
			t.Errorf("%+v gives %s", bad, said)
		}
	}
	if all := slices.Collect(c.ask("view", edit("Shape.Mask", "a.png"))); all[0].Kind != "problem" {
		t.Error("another spelling names a file")
	}
	large := edit("world.size", "20000")
	large.Engine, large.Format = "none", "png"
	if all := slices.Collect(c.ask("export", large)); !strings.Contains(string(all[0].Data), "too large") {
		t.Errorf("a huge export gives %s", all[0].Data)
	}
}

func TestAViewSharpensToTheExportedWorldAndSendsOnlyWhatChanged(t *testing.T) {
	c, asked := newClient(t, "alps"), edit("world.size", "401x201", "erosion.grid", "129")
	summary := func(all []message) (text string) {
		for _, m := range all[:len(all)-1] {
			text += fmt.Sprint(m.ground().Size, len(m.Parts), " ")
		}
		return text + all[len(all)-1].Kind
	}
	all := slices.Collect(c.ask("view", asked))
	if got := summary(all); got != "[129 65] 7 [321 161] 7 [401 201] 7 done" {
		t.Fatalf("it sends %s", got)
	}
	world := testtool.Must(terrain.New(t.Context(), testtool.Must(c.recipe(&asked)), terrain.Options{}))
	if !slices.Equal(testtool.Floats(all[2].bytes[5]), heightmap.Read(world.WaterLevel(), world.Frame().Window(0)).Values) {
		t.Error("the last heights are not the world's")
	}
	asked.Have = all[2].ground().Names
	for _, step := range [][3]string{
		{"light.sky", "night", "done"},
		{"palette.rock", "#f00", "[321 161] 5 [401 201] 5 done"},
		{"snow.amount", "0.9", "[321 161] 7 [401 201] 7 done"},
	} {
		asked.Changes[step[0]] = step[1]
		if got := summary(slices.Collect(c.ask("view", asked))); got != step[2] {
			t.Errorf("after %s it sends %s", step[0], got)
		}
	}
}

func TestAFloodOfRequestsEndsOnTheLastAndKeepsLittle(t *testing.T) {
	c := newClient(t, "classic")
	var flood sync.WaitGroup
	var finished atomic.Int64
	for seed := range testtool.Rounds(20, 200) {
		flood.Go(func() {
			for m := range c.ask("view", edit("world.seed", fmt.Sprint(seed), "world.size", "400")) {
				if m.Kind == "done" {
					finished.Add(1)
				}
			}
		})
	}
	flood.Wait()
	for range c.ask("view", edit("world.seed", "777", "world.size", "400")) {
	}
	var memory runtime.MemStats
	runtime.GC()
	runtime.ReadMemStats(&memory)
	if seed := c.worlds.lastOf(finalPass).Recipe().World.Seed; seed != 777 || finished.Load() == 0 || memory.HeapAlloc > 60<<20 {
		t.Errorf("it holds seed %d and %d MB, and finished %d requests", seed, memory.HeapAlloc>>20, finished.Load())
	}
}

func TestEachSliderIsAKeyThatTakesItsWholeRange(t *testing.T) {
	for _, s := range sliders {
		r := testtool.Must(terrain.Preset("alps"))
		for _, value := range []string{fmt.Sprint(s.Least, s.Unit), fmt.Sprint(s.Most, s.Unit), cmp.Or(s.Off, fmt.Sprint(s.Most, s.Unit))} {
			if err := r.Set(s.Key, value); err != nil {
				t.Error(err)
			}
		}
	}
	for _, name := range terrain.PresetNames() {
		if _, err := jpeg.Decode(testtool.Must(pageFiles.Open("page/presets/" + name + ".jpg"))); err != nil {
			t.Error(name, err)
		}
	}
}

func TestAQuotedArgumentStaysText(t *testing.T) {
	for _, text := range []string{"a=1", `it's "$(x)" \ ; * ~ !`, "two\nlines", "", "#"} {
		if got := testtool.Run(t, "sh", "-c", "printf %s. "+quoted(text, "linux")); got != text+"." {
			t.Errorf("%q arrives as %q", text, got)
		}
	}
	if got := quoted("it's ‘a,b’", "windows"); got != "'it''s ‘‘a,b’’'" {
		t.Errorf("PowerShell is given %s", got)
	}
}
