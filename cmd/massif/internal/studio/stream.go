package studio

import (
	"cmp"
	"context"
	"encoding/binary"
	"encoding/json"
	"errors"
	"net/http"
	"sync"
	"time"

	"github.com/massif-terrain/massif/terrain"
)

// A stream answers a request with messages. Each is the length of its JSON, the JSON, and then its binary parts.
// Everything is padded to four bytes, so that the page can view a part as floats.
type stream struct {
	mutex sync.Mutex
	w     http.ResponseWriter
	err   error
}

func newStream(w http.ResponseWriter) *stream {
	w.Header().Set("Content-Type", "application/octet-stream")
	return &stream{w: w}
}

func (s *stream) send(kind string, data any, parts ...[]byte) error {
	message := struct {
		Kind  string `json:"kind"`
		Data  any    `json:"data"`
		Parts []int  `json:"parts"`
	}{kind, data, make([]int, len(parts))}
	for i, part := range parts {
		message.Parts[i] = len(part)
	}
	text, err := json.Marshal(message)
	if err != nil {
		return err
	}
	s.mutex.Lock()
	defer s.mutex.Unlock()
	for _, part := range append([][]byte{binary.LittleEndian.AppendUint32(nil, uint32(len(text))), text}, parts...) {
		_, partErr := s.w.Write(part)
		_, paddingErr := s.w.Write(make([]byte, -len(part)&3))
		s.err = cmp.Or(s.err, partErr, paddingErr)
	}
	return cmp.Or(s.err, http.NewResponseController(s.w).Flush())
}

// giveUpAfter frees a write to a page that has stopped reading, once a context has ended. Its user must call stop before
// the handler returns: a deadline that came later would cut off the connection's next request.
func (s *stream) giveUpAfter(ctx context.Context) (stop func()) {
	done := make(chan struct{})
	prevent := context.AfterFunc(ctx, func() {
		s.giveUpSoon()
		close(done)
	})
	return func() {
		if !prevent() {
			<-done
		}
	}
}

func (s *stream) giveUpSoon() {
	_ = http.NewResponseController(s.w).SetWriteDeadline(time.Now().Add(time.Second)) // a closed connection needs none
}

// finish sends the last message. If the page has gone, there is no one to tell.
func (s *stream) finish(err error) {
	wrong, hasKey := errors.AsType[*terrain.KeyError](err)
	switch {
	case err == nil:
		_ = s.send("done", nil)
	case errors.Is(err, context.Canceled):
		s.giveUpSoon() // the work may have been slow to stop, and the earlier deadline passed
		_ = s.send("cancelled", nil)
	case hasKey:
		_ = s.send("problem", map[string]string{"key": wrong.Key, "message": inPageWords(wrong.Problem)})
	default:
		_ = s.send("problem", map[string]string{"key": "", "message": err.Error()})
	}
}

func floatBytes(values []float32) []byte {
	data, _ := binary.Append(nil, binary.LittleEndian, values) // floats always encode
	return data
}
