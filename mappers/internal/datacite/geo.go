package datacite

import (
	"math"
	"strconv"
	"strings"

	"github.com/lodestone-rdf/lodestone/mappers/internal/biblio"
	"github.com/lodestone-rdf/lodestone/mappers/internal/xmlout"
	"github.com/lodestone-rdf/lodestone/mappers/view"
)

func geoLocations(r *view.Resource) *xmlout.Element {
	e := xmlout.New("geoLocations")
	for _, place := range r.Spatial() {
		location := xmlout.New("geoLocation")
		if biblio.IsGeometry(place.Type) {
			location.Append(shape(place.Text))
		}
		if len(location.Children) == 0 {
			location.Leaf("geoLocationPlace", place.String())
		}
		e.Append(location)
	}
	return e
}

// coordinate is a component of a DCMI Point or Box, and its place in DataCite.
type coordinate struct {
	component, element string
	limit              float64
}

var (
	point = []coordinate{{"east", "pointLongitude", 180}, {"north", "pointLatitude", 90}}
	box   = []coordinate{
		{"westlimit", "westBoundLongitude", 180}, {"eastlimit", "eastBoundLongitude", 180},
		{"southlimit", "southBoundLatitude", 90}, {"northlimit", "northBoundLatitude", 90},
	}
)

// shape returns a DCMI Point or Box that is in degrees, or nil.
func shape(text string) *xmlout.Element {
	components := map[string]string{}
	for pair := range strings.SplitSeq(strings.ToLower(text), ";") {
		name, value, _ := strings.Cut(pair, "=")
		components[strings.TrimSpace(name)] = strings.TrimSpace(value)
	}
	if e := withCoordinates("geoLocationPoint", point, components); e != nil {
		return e
	}
	return withCoordinates("geoLocationBox", box, components)
}

func withCoordinates(name string, coordinates []coordinate, components map[string]string) *xmlout.Element {
	e := xmlout.New(name)
	for _, c := range coordinates {
		degrees, err := strconv.ParseFloat(components[c.component], 64)
		if err != nil || math.IsNaN(degrees) || math.Abs(degrees) > c.limit {
			return nil
		}
		e.Leaf(c.element, strconv.FormatFloat(degrees, 'f', -1, 64))
	}
	return e
}
