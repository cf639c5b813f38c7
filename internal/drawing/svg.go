package drawing

import (
	"encoding/xml"
	"fmt"
	"io"
	"math"
	"strconv"
	"strings"
)

// SVG writes the picture with one group for each layer.
func (p *Picture) SVG(w io.Writer) error {
	var out strings.Builder
	fmt.Fprintf(&out, `<svg xmlns="http://www.w3.org/2000/svg" width="%d" height="%d" viewBox="0 0 %[1]d %[2]d">`+"\n", p.W, p.H)
	if p.Title != "" {
		fmt.Fprintf(&out, "<title>%s</title>\n", escaped(p.Title))
	}
	for _, layer := range p.Layers {
		layer.svg(&out)
	}
	_, err := io.WriteString(w, out.String()+"</svg>\n")
	return err
}

func escaped(text string) string {
	var out strings.Builder
	_ = xml.EscapeText(&out, []byte(text)) // a Builder does not fail
	return out.String()
}

func short(v float64) string { return strconv.FormatFloat(math.Round(100*v)/100+0, 'f', -1, 64) }

func (l Layer) svg(out *strings.Builder) {
	name, clip := escaped(l.Name), ""
	fmt.Fprintf(out, "<g id=\"%s\">\n", name)
	for i, s := range l.Shapes {
		id, path := fmt.Sprintf("%s-%d", name, i), s.path()
		attributes := s.Paint.svg(out, id+"-paint")
		if s.Inside {
			attributes += clip
		} else if clip = ""; i+1 < len(l.Shapes) && l.Shapes[i+1].Inside {
			fmt.Fprintf(out, "<clipPath id=\"%s-clip\"><path d=\"%s\"/></clipPath>\n", id, path)
			clip = fmt.Sprintf(` clip-path="url(#%s-clip)"`, id)
		}
		fmt.Fprintf(out, "<path%s d=\"%s\"/>\n", attributes, path)
	}
	for _, t := range l.Texts {
		fmt.Fprintf(out, `<text x="%s" y="%s" font-family="Go, sans-serif" font-size="%s" text-anchor="%s" fill="%s">%s</text>`+"\n",
			short(t.X), short(t.Y), short(t.Size), [...]string{"start", "middle", "end"}[t.Anchor], t.Color.Hex(), escaped(t.Text))
	}
	out.WriteString("</g>\n")
}

func (s Shape) path() string {
	var path strings.Builder
	for _, polygon := range s.Polygons {
		separator := "M"
		for _, p := range polygon {
			path.WriteString(separator + short(p[0]) + "," + short(p[1]))
			separator = " "
		}
		path.WriteString("Z")
	}
	return path.String()
}

// svg writes the gradient, if there is one, and returns the attributes that use the paint.
func (p Paint) svg(out *strings.Builder, id string) string {
	if len(p.Stops) == 1 {
		return fmt.Sprintf(` fill="%s" fill-opacity="%.3g"`, p.Stops[0].Clamped().Hex(), p.Stops[0].Alpha)
	}
	element, place := "linearGradient", fmt.Sprintf(`x1="0" x2="0" y1="%s" y2="%s"`, short(p.Top), short(p.Bottom))
	if p.Radius > 0 {
		element, place = "radialGradient", fmt.Sprintf(`cx="%s" cy="%s" r="%s"`, short(p.Centre[0]), short(p.Centre[1]), short(p.Radius))
	}
	fmt.Fprintf(out, `<%s id="%s" gradientUnits="userSpaceOnUse" %s>`, element, id, place)
	for i, stop := range p.Stops {
		offset := float64(i) / float64(len(p.Stops)-1)
		fmt.Fprintf(out, `<stop offset="%g" stop-color="%s" stop-opacity="%.3f"/>`, offset, stop.Clamped().Hex(), stop.Alpha)
	}
	fmt.Fprintf(out, "</%s>\n", element)
	return fmt.Sprintf(` fill="url(#%s)"`, id)
}
