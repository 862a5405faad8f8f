package oai

import (
	"io"
	"maps"
	"net/http"
	"net/url"
	"regexp"
	"slices"
	"time"

	"github.com/lodestone-rdf/lodestone/api/internal/httpx"
)

const (
	identifierArg = "identifier"
	prefixArg     = "metadataPrefix"
	tokenArg      = "resumptionToken"
	setArg        = "set"
	fromArg       = "from"
	untilArg      = "until"
)

type verb struct {
	required, optional []string
	answer             func(*exchange) error
}

var verbs = map[string]verb{
	"Identify":            {answer: (*exchange).identify},
	"ListMetadataFormats": {optional: []string{identifierArg}, answer: (*exchange).listMetadataFormats},
	"ListSets":            {optional: []string{tokenArg}, answer: (*exchange).listSets},
	"GetRecord":           {required: []string{identifierArg, prefixArg}, answer: (*exchange).getRecord},
	"ListIdentifiers":     {required: []string{prefixArg}, optional: []string{fromArg, untilArg, setArg, tokenArg}, answer: (*exchange).list},
	"ListRecords":         {required: []string{prefixArg}, optional: []string{fromArg, untilArg, setArg, tokenArg}, answer: (*exchange).list},
}

// request has a verb and arguments that go together, or is zero.
type request struct {
	verb        string
	args        url.Values
	from, until time.Time // both inclusive
}

const maxFormBytes = 64 << 10

func readRequest(r *http.Request) (request, error) {
	encoded := r.URL.RawQuery
	if r.Method == http.MethodPost {
		form, err := io.ReadAll(io.LimitReader(r.Body, maxFormBytes+1))
		if err != nil || len(form) > maxFormBytes {
			return request{}, refuse(badArgument, "the request's body is cut short or over 64 KB")
		}
		encoded += "&" + string(form)
	}
	args := url.Values{}
	if err := httpx.AddParameters(args, encoded); err != nil {
		return request{}, refuse(badArgument, "%s", err.Error())
	}
	req := request{verb: args.Get("verb"), args: args}
	v, known := verbs[req.verb]
	if !known || len(args["verb"]) > 1 {
		return request{}, refuse(badVerb, "give one verb: Identify, ListMetadataFormats, ListSets, GetRecord, ListIdentifiers or ListRecords")
	}
	args.Del("verb")
	if err := req.check(v); err != nil {
		return request{}, err
	}
	if err := req.readRange(); err != nil {
		return request{}, err
	}
	return req, nil
}

// The patterns of the protocol's schema.
var syntaxes = map[string]*regexp.Regexp{
	prefixArg: regexp.MustCompile(`^[\w.!~*'()-]+$`),
	setArg:    regexp.MustCompile(`^[\w.!~*'()-]+(?::[\w.!~*'()-]+)*$`),
}

func (r *request) check(v verb) error {
	for _, name := range slices.Sorted(maps.Keys(r.args)) {
		switch value, syntax := r.args.Get(name), syntaxes[name]; {
		case !slices.Contains(v.required, name) && !slices.Contains(v.optional, name):
			return refuse(badArgument, "%s takes no argument %.60q", r.verb, name)
		case len(r.args[name]) > 1:
			return refuse(badArgument, "%s is repeated", name)
		case value == "" || syntax != nil && !syntax.MatchString(value):
			return refuse(badArgument, "%.60q is not a legal value of %s", value, name)
		}
	}
	if r.args.Has(tokenArg) {
		if len(r.args) > 1 {
			return refuse(badArgument, "resumptionToken goes with no other argument")
		}
		return nil
	}
	for _, name := range v.required {
		if !r.args.Has(name) {
			return refuse(badArgument, "%s needs %s", r.verb, name)
		}
	}
	return nil
}

// readRange follows section 3.3.1.
func (r *request) readRange() (err error) {
	from, until := r.args.Get(fromArg), r.args.Get(untilArg)
	if r.from, err = readDate(from, "0001-01-01"); err != nil {
		return err
	}
	if r.until, err = readDate(until, "9999-12-31"); err != nil {
		return err
	}
	if len(until) <= len(time.DateOnly) {
		r.until = r.until.Add(24*time.Hour - time.Second)
	}
	switch {
	case from != "" && until != "" && len(from) != len(until):
		return refuse(badArgument, "from and until differ in granularity")
	case r.from.After(r.until):
		return refuse(badArgument, "from is after until")
	}
	return nil
}

func readDate(text, otherwise string) (time.Time, error) {
	if text == "" {
		text = otherwise
	}
	for _, layout := range [...]string{time.DateOnly, "2006-01-02T15:04:05Z"} {
		// Parse alone would take fractions of a second, and a year that XML Schema lacks.
		if t, err := time.Parse(layout, text); err == nil && t.Format(layout) == text && t.Year() > 0 {
			return t, nil
		}
	}
	return time.Time{}, refuse(badArgument, "%.60q is not a date as YYYY-MM-DD or YYYY-MM-DDThh:mm:ssZ", text)
}

var plainURI = regexp.MustCompile(`^[A-Za-z][A-Za-z0-9+.-]*:(?://[\w.-]+(?::\d{1,5})?/|[\w.-])(?:[\w.!~*'();/?:@&=+$,-]|%[0-9A-Fa-f]{2})*$`)

// attributes repeats the request, less an identifier that the schema might not take for a URI.
func (r *request) attributes() []string {
	if r.verb == "" {
		return nil // section 3.2
	}
	attributes := []string{"verb", r.verb}
	for _, name := range slices.Sorted(maps.Keys(r.args)) {
		if value := r.args.Get(name); name != identifierArg || plainURI.MatchString(value) {
			attributes = append(attributes, name, value)
		}
	}
	return attributes
}
