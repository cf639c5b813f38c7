version: 2
project_name: massif

builds:
  - main: ./cmd/massif
    env: [CGO_ENABLED=0]
    goos: [linux, darwin, windows]
    goarch: [amd64, arm64]
    flags: [-trimpath]
    ldflags: ["-s -w -X main.version={{.Version}}"]
    mod_timestamp: "{{.CommitTimestamp}}"

archives:
  - formats: [tar.gz]
    format_overrides:
      - goos: windows
        formats: [zip]
    files:
      - README.md
      - CONTRIBUTING.md
      - docs
      # The manual links to these.
      - cmd/massif/internal/level/scene.go
      - cmd/massif/testdata/tileset/cesium.mjs
      - cmd/massif/testdata/tileset/three.mjs
      - shading/surface/lay.go

changelog:
  disable: true
