package dem

import (
	"cmp"
	"regexp"
	"slices"
	"strconv"
	"strings"
)

// A wktNode is KEYWORD[values, and other nodes] in well-known text, of either version.
type wktNode struct {
	keyword  string
	values   []string
	children []*wktNode
}

var wktToken = regexp.MustCompile(`"[^"]*"|[\[\](),]|[^\s\[\](),"]+`)

// parseWKT gives a node that holds those of the text: ESRI writes a vertical system after the horizontal one.
func parseWKT(text string) *wktNode {
	const deepest = 32
	open := []*wktNode{{}}
	for _, token := range wktToken.FindAllString(text, -1) {
		switch n := open[len(open)-1]; {
		case (token == "[" || token == "(") && len(n.values) > 0 && len(open) < deepest:
			child := &wktNode{keyword: strings.ToUpper(n.values[len(n.values)-1])}
			n.values, n.children, open = n.values[:len(n.values)-1], append(n.children, child), append(open, child)
		case (token == "]" || token == ")") && len(open) > 1:
			open = open[:len(open)-1]
		case token != ",":
			n.values = append(n.values, strings.Trim(token, `"`))
		}
	}
	return open[0]
}

// child is the first node directly in n with one of the keywords, or nil.
func (n *wktNode) child(keywords ...string) *wktNode {
	for i := 0; n != nil && i < len(n.children); i++ {
		if slices.Contains(keywords, n.children[i].keyword) {
			return n.children[i]
		}
	}
	return nil
}

// all is the nodes anywhere in n with one of the keywords, the shallowest first.
func (n *wktNode) all(keywords ...string) (found []*wktNode) {
	for queue := []*wktNode{n}; len(queue) > 0 && queue[0] != nil; queue = append(queue[1:], queue[0].children...) {
		if slices.Contains(keywords, queue[0].keyword) {
			found = append(found, queue[0])
		}
	}
	return found
}

func (n *wktNode) first(keywords ...string) *wktNode { return append(n.all(keywords...), nil)[0] }

func (n *wktNode) text(i int) string {
	if n == nil || i >= len(n.values) {
		return ""
	}
	return n.values[i]
}

func (n *wktNode) number(i int) float64 {
	v, _ := parseNumber(n.text(i)) // 0 says nothing
	return v
}

// unit is the metres in a system's unit, which version 2 may put in its axes.
func (n *wktNode) unit() float64 {
	if metres := cmp.Or(n.child("UNIT", "LENGTHUNIT"), n.child("AXIS").child("UNIT", "LENGTHUNIT")).number(1); usableCell(metres) {
		return metres
	}
	return 0
}

// systemOfText reads a .prj: well-known text, or ArcInfo's older lines such as "Units FEET".
func systemOfText(text string) (s system) {
	text = strings.TrimSpace(text)
	root := parseWKT(text)
	projected, geographic := root.first("PROJCS", "PROJCRS", "LOCAL_CS", "ENGCRS"), root.first("GEOGCS", "GEOGCRS", "GEODCRS")
	horizontal := cmp.Or(projected, geographic)
	if horizontal == nil {
		return systemOfArcInfo(text)
	}
	s = system{
		degrees: projected == nil, name: horizontal.text(0), vertical: root.first("VERT_CS", "VERTCS", "VERTCRS").unit(),
		radius: otherBody(root.first("SPHEROID", "ELLIPSOID").number(1)), code: codeOf(horizontal),
	}
	if projected != nil {
		s.unit, s.stretch = cmp.Or(projected.unit(), 1), cmp.Or(stretchOfCode(s.code), stretchOf(projected))
	}
	s.describe(text)
	return s
}

var utmName = regexp.MustCompile(`^(WGS19?84|WGS84|NAD1983|NAD83|ETRS1989|ETRS89)UTMZONE(\d\d?)([NS])$`)

func plainName(name string) string {
	return strings.ToUpper(strings.NewReplacer("_", "", " ", "", "/", "", "-", "").Replace(name))
}

// codeOf is a system's EPSG code. ESRI leaves that out, so the commonest are known by their names.
func codeOf(n *wktNode) int {
	name := plainName(n.text(0))
	if id := n.child("AUTHORITY", "ID"); strings.EqualFold(id.text(0), "EPSG") && id.number(1) > 0 && id.number(1) < 1e6 {
		return int(id.number(1))
	} else if utm := utmName.FindStringSubmatch(name); utm != nil {
		zone, _ := strconv.Atoi(utm[2]) // the pattern allows only digits
		if first := map[string]int{"WN": 32600, "WS": 32700, "NN": 26900, "EN": 25800}[utm[1][:1]+utm[3]]; first != 0 {
			return first + zone
		}
	}
	return map[string]int{
		"GCSWGS1984": wgs84Code, "WGS84": wgs84Code, "WGS1984WEBMERCATORAUXILIARYSPHERE": 3857, "WGS84PSEUDOMERCATOR": 3857,
	}[name]
}

func stretchOf(projected *wktNode) (st stretch) {
	switch method := plainName(projected.first("PROJECTION", "METHOD").text(0)); {
	case strings.Contains(method, "AUXILIARYSPHERE") || strings.Contains(method, "PSEUDOMERCATOR"):
		st.kind = webMercator
	case strings.HasPrefix(method, "MERCATOR"):
		st.kind = mercator
	case strings.HasPrefix(method, "EQUIRECT") || strings.HasPrefix(method, "EQUIDISTANTCYL") || method == "PLATECARREE":
		st.kind = equirectangular
	default:
		return st
	}
	for _, parameter := range projected.all("PARAMETER") {
		switch plainName(parameter.text(0)) {
		case "STANDARDPARALLEL1", "LATITUDEOF1STSTANDARDPARALLEL":
			st.parallel = parameter.number(1)
		case "LATITUDEOFORIGIN", "LATITUDEOFNATURALORIGIN":
			st.origin = parameter.number(1)
		case "SCALEFACTOR", "SCALEFACTORATNATURALORIGIN":
			st.scale = parameter.number(1)
		case "FALSENORTHING":
			st.falseNorthing = parameter.number(1)
		}
	}
	return st
}

func systemOfArcInfo(text string) (s system) {
	said := map[string]string{}
	for line := range strings.FieldsFuncSeq(strings.ToUpper(text), func(r rune) bool { return r == '\n' || r == '\r' }) {
		if words := strings.Fields(line); len(words) > 1 {
			said[words[0]] = words[1]
		}
	}
	if said["PROJECTION"] == "GEOGRAPHIC" {
		s = inDegrees(said["DATUM"] == "WGS84" || said["SPHEROID"] == "WGS84")
	} else if s.unit = unitNamed(said["UNITS"]); s.unit != 0 {
		if s.unit == foot { // ArcInfo's feet are the survey's
			s.unit = surveyFoot
		}
		s.name = strings.TrimSpace(said["DATUM"] + " " + said["PROJECTION"] + " ZONE " + said["ZONE"] + said["FIPSZONE"])
		s.code = codeOf(&wktNode{values: []string{s.name + "N"}})
		s.describe("")
	}
	s.vertical = unitNamed(said["ZUNITS"])
	return s
}
