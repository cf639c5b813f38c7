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
	// Run runs massif with some arguments, and gives what it printed.
	Run func(ctx context.Context, args []string, progress func(stage string, done float64)) (string, error)
}

// A Server answers one user's page.
type Server struct {
	start       Start
	host, token string
	routes      http.Handler
	// Each kind of work has a lane, which bounds the work in flight.
	viewing, detailing, lighting, drawing, exporting lane

	worlds  worlds
	exports exports
}

// New makes a server for an address such as 127.0.0.1:7300. Its user must call Close in the end.
func New(start Start, host string) *Server {
	s := &Server{start: start, host: host, token: strings.ToLower(rand.Text())}
	s.worlds.input = start.Input
	page, _ := fs.Sub(pageFiles, "page") // the name is valid
	routes := http.NewServeMux()
	routes.Handle("GET /", http.FileServerFS(page))
	routes.HandleFunc("GET /start", s.describe)
	routes.HandleFunc("GET /download/{name}", s.exports.download)
	routes.Handle("POST /view", s.inLane(&s.viewing, s.view))
	routes.Handle("POST /detail", s.inLane(&s.detailing, s.detail))
	routes.Handle("POST /light", s.inLane(&s.lighting, s.lights))
	routes.Handle("POST /picture", s.inLane(&s.drawing, s.picture))
	routes.Handle("POST /section", s.inLane(&s.drawing, s.section))
	routes.Handle("POST /scape", s.inLane(&s.drawing, s.scape))
	routes.Handle("POST /export", s.inLane(&s.exporting, s.export))
	routes.Handle("POST /command", s.inLane(nil, s.command))
	s.routes = http.StripPrefix("/"+s.token, routes)
	return s
}

// Address is the page's, with the token that every route needs.
func (s *Server) Address() string { return "http://" + s.host + "/" + s.token + "/" }

// Close removes the last export, once no other is being written.
func (s *Server) Close() {
	_, leave := s.exporting.enter(context.Background())
	defer leave()
	s.exports.replace("", "")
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
type job func(ctx context.Context, out *stream, r terrain.Recipe, asked *request) error

func (s *Server) inLane(l *lane, work job) http.Handler {
	return http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		ctx, out, asked := r.Context(), newStream(w), new(request)
		if err := json.NewDecoder(http.MaxBytesReader(w, r.Body, 2*recipe.MaxBytes)).Decode(asked); err != nil {
			http.Error(w, "The request is not understood, or is too large.", http.StatusBadRequest)
			return
		}
		edited, err := s.recipe(asked)
		if err == nil && l != nil {
			var leave func()
			ctx, leave = l.enter(ctx)
			defer leave()
			defer context.AfterFunc(ctx, out.giveUp)()
		}
		if err = cmp.Or(err, ctx.Err()); err == nil {
			err = work(ctx, out, edited, asked)
		}
		out.finish(err)
	})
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
