package redbox

import (
	"cmp"
	"fmt"
	"math"
	"regexp"
	"strconv"
	"strings"

	"github.com/lodestone-rdf/lodestone/mappers/internal/record"
	"github.com/lodestone-rdf/lodestone/mappers/view"
	"github.com/lodestone-rdf/lodestone/vocab"
)

const interval = "dc:coverage.vivo:DateTimeInterval"

func (r *reader) coverage() {
	f := r.form
	period := view.Period{Start: r.date(f, interval+".vivo:start", "startDate"), End: r.date(f, interval+".vivo:end", "endDate")}
	if view.ParsePeriod(period.String()) == period {
		r.Text(vocab.DCTermsTemporal, period.String())
	} else {
		r.Period(vocab.DCTermsTemporal, strings.TrimSpace(prefixed("from ", period.Start)+prefixed(" to ", period.End)))
	}
	r.Period(vocab.DCTermsTemporal, f.line("dc:coverage.redbox:timePeriod", "timePeriod"))
	for _, row := range f.rows("dc:coverage.vivo:GeographicLocation", "geolocations") {
		r.place(row)
	}
	for _, feature := range f.numbered("geospatial.features") {
		r.feature(feature)
	}
	f.skip("geospatial.type")
}

func prefixed(prefix, text string) string {
	if text == "" {
		return ""
	}
	return prefix + text
}

func (r *reader) place(row form) {
	name, typ := row.text("gn:name", plainLiteral, "basic_name", ""), row.text("dc:type")
	wkt, link := row.text("redbox:wktRaw"), row.text(id)
	long, lat := row.text("geo:long", "longitude"), row.text("geo:lat", "latitude")
	if typ == "text" || typ == "free" {
		typ = ""
	}
	if shape := fromWKT(name); shape.Type != "" && typ == "" {
		name, wkt = "", cmp.Or(wkt, name)
	}
	r.Value(vocab.DCTermsSpatial, view.Value{Text: name, Type: typ, Link: link})

	v := fromWKT(wkt)
	if v.Text == "" && long != "" && lat != "" {
		if typ != "" {
			name = "" // it is a notation
		}
		v = point(name, long, lat)
	}
	if v.Text == "" {
		if long+lat != "" {
			r.warn("a place has only one of geo:long and geo:lat, which is left out")
		}
		return
	}
	node := r.Qualified(vocab.DCTermsSpatial, v)
	node.Text(vocab.Lode.Term("wkt"), wkt)
	node.Text(vocab.Geo.Term("long"), long)
	node.Text(vocab.Geo.Term("lat"), lat)
	if long != "" && lat != "" && (!within(long, 180) || !within(lat, 90)) {
		r.warn("a place's coordinates are not on Earth (geo:long %s, geo:lat %s); they are kept as they are", long, lat)
	}
}

func within(degrees string, limit float64) bool {
	n, err := strconv.ParseFloat(degrees, 64)
	return err == nil && math.Abs(n) <= limit
}

func point(name, long, lat string) view.Value {
	if name != "" {
		name = "name=" + strings.ReplaceAll(name, ";", `\;`) + "; "
	}
	return view.Value{Text: fmt.Sprintf("%seast=%s; north=%s; projection=WGS84", name, long, lat), Type: "dcmiPoint"}
}

var simpleWKT = regexp.MustCompile(`(?i)^(?:POINT\s*\(([-+\d.e\s]+)\)|POLYGON\s*\(\s*\(([-+\d.e\s,]+)\)\s*\))$`)

// fromWKT returns a point or a polygon in a notation of RIF-CS, and any other shape as it is.
func fromWKT(wkt string) view.Value {
	m := simpleWKT.FindStringSubmatch(wkt)
	if m == nil {
		return view.Value{Text: wkt}
	}
	if xy := strings.Fields(m[1]); len(xy) == 2 {
		return point("", xy[0], xy[1])
	}
	var corners []string
	for corner := range strings.SplitSeq(m[2], ",") {
		xy := strings.Fields(corner)
		if len(xy) < 2 {
			return view.Value{Text: wkt}
		}
		corners = append(corners, strings.Join(xy, ","))
	}
	return view.Value{Text: strings.Join(corners, " "), Type: "kmlPolyCoords"}
}

// feature reads a GeoJSON point, or a polygon's outer ring.
func (r *reader) feature(feature form) {
	feature.skip("type")
	switch geometry := feature.at("geometry"); geometry.text("type") {
	case "Point":
		if long, lat := geometry.text("coordinates.1"), geometry.text("coordinates.2"); long != "" && lat != "" {
			r.Value(vocab.DCTermsSpatial, point("", long, lat))
		}
	case "Polygon":
		var corners []string
		for _, corner := range geometry.numbered("coordinates.1") {
			corners = append(corners, corner.text("1")+","+corner.text("2"))
		}
		r.Value(vocab.DCTermsSpatial, view.Value{Text: strings.Join(corners, " "), Type: "kmlPolyCoords"})
	}
}

// locations reads where the data is.
func (r *reader) locations() {
	f := r.form
	for _, row := range f.rows("bibo:Website") {
		r.Link(vocab.FOAFPage, row.text(id, ""))
	}
	r.Link(vocab.FOAFPage, landingPage(f))
	storage := f.at("vivo:Location.vivo:GeographicLocation")
	r.Text(record.Address, storage.prose("gn:name"))
	r.Private().Text(vocab.Lode.Term("storageNote"), storage.prose(note))

	metadataOnly := f.ticked("accessRightsToggle")
	for i, row := range f.numbered("dataLocations") {
		// The portal publishes only the locations that are selected.
		node := r.PrivateIf(!row.ticked("selected") || metadataOnly)
		switch typ, location := row.text("type"), row.text("location"); typ {
		case "url":
			node.Link(vocab.FOAFPage, location)
		case "physical":
			node.Text(record.Address, location)
		default:
			file := node.Fragment("file", location, row.text("name"))
			file = file.PrivateIf(row.text("name") == "")
			file.About(r.IRI).Add(vocab.DCAT.Term("distribution"), file.IRI)
			file.Add(vocab.RDFType, vocab.DCAT.Term("Distribution"))
			file.Integer(vocab.SchemaPosition, int64(i+1))
			file.Text(vocab.DCTitle, row.text("name"))
			file.Text(vocab.DCAT.Term("mediaType"), row.text("mimeType"))
			// These are paths inside the institution's storage.
			file.Private().Text(vocab.Lode.Term("storageLocation"), location)
			file.Private().Text(vocab.Lode.Term("uploadURL"), row.text("uploadUrl"))
			file.Private().Text(vocab.Lode.Term("objectId"), row.text("fileId"))
		}
		r.Private().Text(vocab.Lode.Term("storageNote"), row.prose("notes"))
	}
}
