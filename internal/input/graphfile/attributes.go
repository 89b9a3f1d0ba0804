package graphfile

import (
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"example.com/starling/internal/input/textfile"
	"example.com/starling/internal/syntax"
)

// Place is a point on the Earth, in degrees.
type Place struct{ Latitude, Longitude float64 }

type linkValue struct {
	link  int
	value float64
}

// wants takes note of a link's attribute, and reports whether it is the one to keep.
func (b *graphBuilder) wants(name string) bool {
	b.attributes.Add(name)
	return b.wanted != "" && strings.EqualFold(name, b.wanted)
}

// setValue gives the wanted attribute to the links from first on.
func (b *graphBuilder) setValue(first int, text string) {
	if text = textfile.Trim(text); b.wanted == "" || textfile.IsMissing(text) {
		return
	}
	n, ok := textfile.ParseNumberOrFraction(text)
	if !ok || n.Value < 0 {
		b.Fail("the link's %q is %q; write a number of 0 or more, with no unit", b.wanted, text)
	}
	for link := first; link < len(b.links); link++ {
		b.values = append(b.values, linkValue{link, n.Value})
	}
	b.SeeMark(n, text)
}

// wantedColumn finds it in an edge list by its heading, or by its number from 1. It is −1 if there is none.
func (b *graphBuilder) wantedColumn(header edgeHeader, sample []textfile.Record) int {
	found := -1
	for column := range widest(sample) {
		name := strconv.Itoa(column + 1)
		isNumbered := name == b.wanted
		if column < len(header.headings) && header.headings[column] != "" {
			name = header.headings[column]
		}
		if column != header.from && column != header.to && (b.wants(name) || isNumbered) {
			found = column
		}
	}
	return found
}

var bracedAttribute = regexp.MustCompile(`['"]([^'"]+)['"]: *(?:np\.\w+\()?['"]?([^,})'"]*)`)

// linesWithBraces cuts a text into lines, if it has attributes as NetworkX writes them.
func linesWithBraces(text string) []string {
	if !strings.Contains(text, "{'") && !strings.Contains(text, `{"`) {
		return nil
	}
	return strings.Split(text, "\n")
}

func (b *graphBuilder) wantedInBraces(lines []string, line int) string {
	const enoughToName = 100
	if lines == nil || b.wanted == "" && len(b.links) > enoughToName {
		return ""
	}
	for _, pair := range bracedAttribute.FindAllStringSubmatch(lines[line-1], -1) {
		if b.wants(pair[1]) {
			return pair[2]
		}
	}
	return ""
}

var delayName = regexp.MustCompile(`(?i)delay|latenc|(^|[^a-z])(rtt|ping|ms)($|[^a-z])`)

// reviewAttributes refuses a wanted attribute that no link has, and notes delays that nobody asked for.
func (b *graphBuilder) reviewAttributes() {
	names := b.attributes.Names
	switch delay := slices.IndexFunc(names, delayName.MatchString); {
	case b.wanted == "" && delay >= 0:
		b.Note("the links' %q was left out; to delay them by it, add -latency %q", names[delay], "edge:"+names[delay])
	case b.wanted == "" || len(b.values) > 0:
	case len(names) == 0 || slices.ContainsFunc(names, b.wants):
		b.Fail("no link has a value for %q; give each link its own", b.wanted)
	default:
		b.Fail("%w", syntax.Unknown("attribute of a link", b.wanted, names))
	}
	b.CheckMarks(b.delimiter)
}

func (b *graphBuilder) valuesAt(position []int) map[[2]int]float64 {
	values := make(map[[2]int]float64, len(b.values))
	for _, v := range b.values {
		ends := [2]int{position[b.links[v.link][0]], position[b.links[v.link][1]]}
		if least, seen := values[ends]; !seen || v.value < least {
			values[ends] = v.value
		}
	}
	return values
}

// setDegrees keeps a node's attribute if it is a coordinate.
func (b *graphBuilder) setDegrees(node int, name, text string) {
	place, seen := b.places[node]
	if !seen {
		place = Place{math.NaN(), math.NaN()}
	}
	degrees := &place.Latitude
	switch strings.ToLower(name) {
	case "latitude", "lat":
	case "longitude", "long", "lon", "lng":
		degrees = &place.Longitude
	default:
		return
	}
	if n, ok := textfile.ParseNumber(textfile.Trim(text)); ok {
		*degrees = n.Value
		b.places[node] = place
	}
}

func (b *graphBuilder) placesAt(position []int) map[int]Place {
	places := map[int]Place{}
	for node, place := range b.places {
		if math.Abs(place.Latitude) <= 90 && math.Abs(place.Longitude) <= 360 {
			places[position[node]] = place
		}
	}
	return places
}
