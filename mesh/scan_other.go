//go:build !(amd64 || arm64) || purego

package mesh

func (l *layer) scan(p *plane) (off float32, at Point) { return l.scanPlain(p) }
