// Package studio serves the live editor: one page, and the private routes that it calls.
//
// The page holds the edits and sends them with each request, so the server keeps nothing but worlds that it can make again.
package studio

import (
	"cmp"
	"context"
	"crypto/rand"
	"crypto/subtle"
	"embed"
	"encoding/json"
	"io/fs"
	"net/http"
	"path"
	"strings"
	"sync"

	"github.com/massif-terrain/massif/cmd/massif/internal/output"
	"github.com/massif-terrain/massif/terrain"
	"github.com/massif-terrain/massif/terrain/recipe"
)

//go:embed page
var pageFiles embed.FS

// A Start is what the command line opened.
type Start struct {
	output.Source
	// Origin is the flags that name the preset or the recipe, and Base the recipe that they give alone.
	Origin []string
	Base   terrain.Recipe
	// RefusesDetail says that a detail of 0 was asked for, so that a level has none either.
	RefusesDetail bool
	// Warnings are what reading it gave, if [Program.Open] did.
	Warnings []string
	Program
}

// A Program does things as the command line does.
type Program struct {
	// Run runs massif with some arguments, and gives what it printed.
	Run func(ctx context.Context, args []string, progress func(stage string, done float64)) (string, error)
	// Open reads what massif studio would with some arguments.
	Open func(ctx context.Context, args []string) (Start, error)
	// Guides gives the guides.features that some values of --guide give a source.
	Guides func(ctx context.Context, source output.Source, values []string) (features string, warnings []string, err error)
}

// A Server answers one user's page. A request that rests on uploads is passed to another, which starts from those.
type Server struct {
	start  Start
	worlds worlds
	*shared
}

// shared is what does not depend on the start.
type shared struct {
	host, token string
	routes      http.Handler
	// Each kind of work has a lane, which bounds the work in flight.
	viewing, detailing, lighting, placing, counting, drawing, exporting lane

	exports exports
	uploads uploads
	opened  lastOpened
}

func (all *shared) serverOf(start Start) *Server {
	s := &Server{start: start, shared: all}
	s.worlds.input, s.worlds.refusesDetail = start.Input, start.RefusesDetail
	return s
}

// New makes a server for an address such as 127.0.0.1:7300. Its user must call Close in the end.
func New(start Start, host string) *Server {
	s := (&shared{host: host, token: strings.ToLower(rand.Text())}).serverOf(start)
	s.uploads.mostEach, s.uploads.mostInAll = mostInAnUpload, mostUploaded
	page, _ := fs.Sub(pageFiles, "page") // the name is valid
	routes := http.NewServeMux()
	routes.Handle("GET /", http.FileServerFS(page))
	routes.HandleFunc("GET /start", s.describe)
	routes.HandleFunc("POST /start", s.describeOpened)
	routes.HandleFunc("POST /upload", s.uploads.receive)
	routes.HandleFunc("POST /open", s.open)
	routes.HandleFunc("GET /download/{name}", s.exports.download)
	routes.Handle("POST /view", s.inLane(&s.viewing, (*Server).view))
	routes.Handle("POST /detail", s.inLane(&s.detailing, (*Server).detail))
	routes.Handle("POST /light", s.inLane(&s.lighting, (*Server).lights))
	routes.Handle("POST /place", s.inLane(&s.placing, (*Server).place))
	routes.Handle("POST /spawn", s.inLane(&s.placing, (*Server).spawn))
	routes.Handle("POST /walkable", s.inLane(&s.counting, (*Server).walkable))
	routes.Handle("POST /picture", s.inLane(&s.drawing, (*Server).picture))
	routes.Handle("POST /section", s.inLane(&s.drawing, (*Server).section))
	routes.Handle("POST /scape", s.inLane(&s.drawing, (*Server).scape))
	routes.Handle("POST /export", s.inLane(&s.exporting, (*Server).export))
	routes.Handle("POST /command", s.inLane(nil, (*Server).command))
	s.routes = http.StripPrefix("/"+s.token, routes)
	return s
}

// Address is the page's, with the token that every route needs.
func (s *Server) Address() string { return "http://" + s.host + "/" + s.token + "/" }

// Close removes the uploads and the last export, once no other is being written.
func (s *Server) Close() {
	_, leave := s.exporting.enter(context.Background())
	defer leave()
	s.exports.replace("", "")
	s.uploads.close()
}

func (s *Server) ServeHTTP(w http.ResponseWriter, r *http.Request) {
	for name, value := range map[string]string{
		"Content-Security-Policy": "default-src 'self'; img-src 'self' blob: data:; frame-ancestors 'none'; base-uri 'none'",
		"Referrer-Policy":         "same-origin", "X-Content-Type-Options": "nosniff", "Cache-Control": "no-store",
	} {
		w.Header().Set(name, value)
	}
	// Windows may have no type for a module, or a wrong one.
	if kind := map[string]string{".js": "text/javascript", ".css": "text/css"}[path.Ext(r.URL.Path)]; kind != "" {
		w.Header().Set("Content-Type", kind+"; charset=utf-8")
	}
	token, _, closed := strings.Cut(strings.TrimPrefix(r.URL.Path, "/"), "/")
	switch origin := r.Header.Get("Origin"); {
	case r.Host != s.host || origin != "" && origin != "http://"+s.host:
		http.Error(w, "The studio answers only its own page.", http.StatusForbidden)
	case subtle.ConstantTimeCompare([]byte(token), []byte(s.token)) != 1:
		http.Error(w, "Open the whole address that massif studio printed.", http.StatusUnauthorized)
	case !closed:
		http.Redirect(w, r, s.Address(), http.StatusFound)
	default:
		s.routes.ServeHTTP(w, r)
	}
}

// A job answers a request whose recipe has been checked.
type job func(s *Server, ctx context.Context, out *stream, r terrain.Recipe, asked *request) error

func (s *Server) inLane(l *lane, work job) http.Handler {
	return http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		ctx, out, asked := r.Context(), newStream(w), new(request)
		if !decode(w, r, asked) {
			return
		}
		var edited terrain.Recipe
		opened, err := s.with(ctx, asked.Files)
		if err == nil {
			edited, err = opened.recipe(asked)
		}
		if err == nil && l != nil {
			var leave func()
			ctx, leave = l.enter(ctx)
			defer leave()
			defer out.giveUpAfter(ctx)()
		}
		if err = cmp.Or(err, ctx.Err()); err == nil {
			err = work(opened, ctx, out, edited, asked)
		}
		out.finish(s.uploads.withoutPaths(err))
	})
}

// decode reads a request's JSON, or else refuses the request.
func decode(w http.ResponseWriter, r *http.Request, into any) (understood bool) {
	err := json.NewDecoder(http.MaxBytesReader(w, r.Body, 4*recipe.MaxBytes)).Decode(into)
	if err != nil {
		http.Error(w, "The request is not understood, or is too large.", http.StatusBadRequest)
	}
	return err == nil
}

// A lane runs one piece of work at a time. A newer one cancels the one before, and waits until that has stopped.
type lane struct {
	turn, mutex sync.Mutex
	cancel      context.CancelFunc
}

func (l *lane) enter(ctx context.Context) (_ context.Context, leave func()) {
	ctx, cancel := context.WithCancel(ctx)
	l.mutex.Lock()
	if l.cancel != nil {
		l.cancel()
	}
	l.cancel = cancel
	l.mutex.Unlock()
	l.turn.Lock()
	return ctx, func() {
		cancel()
		l.turn.Unlock()
	}
}
