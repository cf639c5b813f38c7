package source

import (
	"context"
	"io"
	"slices"
)

// mostAtOnce is the bytes that are read between two looks at a context.
const mostAtOnce = 4 << 20

func stoppable(ctx context.Context, content *io.SectionReader) *io.SectionReader {
	return io.NewSectionReader(stoppableAt{ctx: ctx, content: content}, 0, content.Size())
}

type stoppableAt struct {
	ctx     context.Context
	content io.ReaderAt
}

func (s stoppableAt) ReadAt(p []byte, offset int64) (read int, _ error) {
	for piece := range slices.Chunk(p, mostAtOnce) {
		if err := s.ctx.Err(); err != nil {
			return read, err
		}
		n, err := s.content.ReadAt(piece, offset+int64(read))
		read += n
		if err != nil {
			return read, err
		}
	}
	return read, nil
}

// Stoppable is a stream that fails once ctx ends. It suits one that unpacks much from a few bytes.
func Stoppable(ctx context.Context, stream io.Reader) io.Reader {
	return stoppableStream{ctx: ctx, stream: stream}
}

type stoppableStream struct {
	ctx    context.Context
	stream io.Reader
}

func (s stoppableStream) Read(p []byte) (int, error) {
	if err := s.ctx.Err(); err != nil {
		return 0, err
	}
	return s.stream.Read(p[:min(len(p), mostAtOnce)])
}
