package biblio

import (
	"net/url"
	"regexp"
	"strconv"
	"strings"

	"github.com/lodestone-rdf/lodestone/mappers/internal/xmlout"
	"github.com/lodestone-rdf/lodestone/triples/syntax"
)

// Blank reports whether nothing of a text would be left in XML.
func Blank(text string) bool { return strings.TrimSpace(xmlout.Clean(text)) == "" }

var escapeInPath = strings.NewReplacer(" ", "%20", "[", "%5B", "]", "%5D", "|", "%7C", "{", "%7B", "}", "%7D", "^", "%5E")

// URL returns a web or FTP address fit for xs:anyURI, or "" if the link is none.
// What browsers escape in a path is escaped.
func URL(link string) string {
	scheme, rest, _ := strings.Cut(strings.TrimSpace(link), "://")
	switch strings.ToLower(scheme) {
	case "http", "https", "ftp", "ftps":
	default:
		return ""
	}
	if i := strings.IndexAny(rest, "/?#"); i >= 0 {
		rest = rest[:i] + escapeInPath.Replace(rest[i:])
	}
	link = scheme + "://" + rest
	u, err := url.Parse(link)
	if err != nil || u.Hostname() == "" || syntax.ValidIRI(link) != nil {
		return ""
	}
	// The grammar allows an empty or endless port, but validators do not.
	if _, err := strconv.ParseUint(u.Port(), 10, 16); err != nil && strings.HasSuffix(u.Host, ":"+u.Port()) {
		return ""
	}
	return link
}

var xsLanguage = regexp.MustCompile(`^[a-zA-Z]{1,8}(-[a-zA-Z0-9]{1,8})*$`)

// Lang returns a language tag fit for xml:lang, or "".
func Lang(tag string) string {
	if xsLanguage.MatchString(tag) {
		return tag
	}
	return ""
}

// IsGeometry reports whether a type of place, in RIF-CS's words, is coordinates or a shape.
func IsGeometry(placeType string) bool {
	placeType = strings.ToLower(placeType)
	for _, start := range []string{"dcmipoint", "dcmibox", "iso19139", "kml", "gml", "gpx", "wkt"} {
		if strings.HasPrefix(placeType, start) {
			return true
		}
	}
	return false
}

var mediaTypeForm = regexp.MustCompile(`^(?:application|audio|chemical|font|image|message|model|multipart|text|video)/[a-z0-9][a-z0-9!#$&^_.+-]*$`)

// MediaType returns a MIME type without its parameters, as DSpace looks it up,
// or "" for a text such as "SPSS" or "SPSS/PC".
func MediaType(text string) string {
	text, _, _ = strings.Cut(text, ";")
	return mediaTypeForm.FindString(strings.ToLower(strings.TrimSpace(text)))
}
