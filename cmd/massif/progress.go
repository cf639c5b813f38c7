package main

import (
	"io"
	"os"
	"sync"
	"time"

	"github.com/vbauerster/mpb/v8"
	"github.com/vbauerster/mpb/v8/decor"
	"golang.org/x/term"
)

// bars shows one bar for the present stage, on a terminal only.
type bars struct {
	mutex    sync.Mutex
	terminal *os.File
	display  *mpb.Progress
	bar      *mpb.Bar
	stage    string
	listener func(stage string, done float64) // if set, hears each step too
}

const barSteps = 1000

func (b *bars) start(stderr io.Writer) {
	if file, ok := stderr.(*os.File); ok && term.IsTerminal(int(file.Fd())) {
		b.terminal = file
	}
}

func (b *bars) show(stage string, done float64) {
	if b.listener != nil {
		b.listener(stage, done)
	}
	b.mutex.Lock()
	defer b.mutex.Unlock()
	if b.terminal == nil {
		return
	}
	if b.display == nil {
		b.display = mpb.New(mpb.WithOutput(b.terminal), mpb.WithWidth(40), mpb.WithRefreshRate(80*time.Millisecond))
	}
	if stage != b.stage {
		if b.bar != nil {
			b.bar.Abort(true)
		}
		// Its total is one step out of reach, so that it stays until it is dropped.
		name := decor.Name(stage, decor.WC{W: 9, C: decor.DindentRight})
		b.stage, b.bar = stage, b.display.AddBar(barSteps+1, mpb.PrependDecorators(name), mpb.AppendDecorators(decor.Percentage()))
	}
	b.bar.SetCurrent(int64(done * barSteps))
}

// stop clears the bar from the terminal for good.
func (b *bars) stop() {
	b.mutex.Lock()
	defer b.mutex.Unlock()
	if b.display != nil {
		b.bar.Abort(true)
		b.display.Wait()
	}
	b.terminal, b.display = nil, nil
}
