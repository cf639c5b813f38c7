package main

import (
	"bytes"
	"context"
	"fmt"
	"image"
	"image/png"
	"net/http"
	"net/http/httptest"
	"os"
	"path/filepath"
	"slices"
	"testing"
	"time"

	"github.com/chromedp/chromedp"

	"github.com/massif-terrain/massif/internal/testtool"
)

// serve gives the address of a server of the working directory, with the npm packages under it.
func serve(t *testing.T, packages ...string) string {
	return serveWatched(t, func(string) {}, packages...)
}

// serveWatched also tells each path that is asked for.
func serveWatched(t *testing.T, asked func(path string), packages ...string) string {
	routes := http.NewServeMux()
	routes.Handle("/", http.FileServer(http.Dir(testtool.Must(os.Getwd()))))
	installed := http.Dir(testtool.NeedPackages(t, root, packages...))
	routes.Handle("/node_modules/", http.StripPrefix("/node_modules", http.FileServer(installed)))
	server := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		asked(r.URL.Path)
		routes.ServeHTTP(w, r)
	}))
	t.Cleanup(server.Close)
	return server.URL
}

// A browserTab is one tab of headless Chromium that can reach only this machine.
type browserTab struct {
	t   *testing.T
	ctx context.Context
}

func newBrowser(t *testing.T, width, height int) *browserTab {
	testtool.Need(t, "chromium")
	options := append(slices.Clone(chromedp.DefaultExecAllocatorOptions[:]),
		chromedp.ExecPath("chromium"), chromedp.NoSandbox, chromedp.Flag("no-proxy-server", true),
		chromedp.Flag("use-angle", "swiftshader"), chromedp.Flag("enable-unsafe-swiftshader", true),
		chromedp.Flag("disable-component-update", true), chromedp.Flag("host-resolver-rules", "MAP * ~NOTFOUND, EXCLUDE 127.0.0.1"))
	ctx, stopWaiting := context.WithTimeout(context.Background(), 5*time.Minute)
	ctx, stopBrowser := chromedp.NewExecAllocator(ctx, options...)
	ctx, closeTab := chromedp.NewContext(ctx)
	t.Cleanup(func() { closeTab(); stopBrowser(); stopWaiting() })
	b := &browserTab{t, ctx}
	b.run(chromedp.EmulateViewport(int64(width), int64(height)))
	return b
}

func (b *browserTab) run(actions ...chromedp.Action[chromedp.Void]) {
	b.t.Helper()
	if err := chromedp.Do(b.ctx, actions...); err != nil {
		b.t.Fatal(err)
	}
}

// picture opens a page, waits until it logs that it is drawn, and takes a screenshot. An error in its console fails the test.
func (b *browserTab) picture(address string) image.Image {
	b.t.Helper()
	console := chromedp.Console(b.ctx)
	b.run(chromedp.Navigate(address))
	for message, err := range console {
		if err != nil || message.Type == "error" || message.IsException() {
			b.t.Fatal(message, err)
		} else if message.Text == "drawn" {
			break
		}
	}
	file := testtool.Must(chromedp.Run(b.ctx, chromedp.CaptureScreenshot()))
	keep(b.t, file)
	return testtool.Must(png.Decode(bytes.NewReader(file)))
}

// keep saves a PNG where go test -artifacts leaves it, for a person to look at.
func keep(t *testing.T, picture []byte) {
	taken := len(testtool.Must(os.ReadDir(t.ArtifactDir())))
	testtool.Must(0, os.WriteFile(filepath.Join(t.ArtifactDir(), fmt.Sprint(taken, ".png")), picture, 0o666))
}
