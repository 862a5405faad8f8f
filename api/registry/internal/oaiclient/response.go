package oaiclient

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"regexp"
	"strconv"
	"strings"
	"time"

	"github.com/lodestone-rdf/lodestone/triples/syntax/decode"
)

// Response is what a harvester needs of an answer besides its records.
type Response struct {
	Body []byte
	// Date is the responseDate, or zero if that cannot be read.
	Date time.Time
	// Seconds says that Identify allows datestamps finer than a day.
	Seconds bool
	Formats []Format
	// Headers holds each record's identifier and datestamp.
	Headers []Header
	// Token is empty on a list's last page.
	Token string
	// ListSize is the whole list's, or 0 if not given.
	ListSize int64
}

// Format is a metadata format on offer.
type Format struct{ Prefix, Namespace string }

// Header tells one version of a record from all others.
type Header struct{ Identifier, Datestamp string }

// Error is an error of the protocol.
type Error struct{ Code, Message string }

func (e *Error) Error() string {
	return strings.TrimSuffix(fmt.Sprintf("the repository answered %.40s: %.300s", e.Code, e.Message), ": ")
}

// Is reports whether an error is the protocol's, with a code.
func Is(err error, code string) bool {
	refusal, ok := errors.AsType[*Error](err)
	return ok && refusal.Code == code
}

var webPage = regexp.MustCompile(`(?i)^[^<]*(?:<\?xml[^>]*>\s*)?<(?:!doctype\s+)?html[\s>]`)

// Parse reads the whole answer to a verb. With an *Error it returns the Response too.
func Parse(body []byte, verb string, limits decode.Options) (*Response, error) {
	if webPage.Match(body[:min(len(body), 1024)]) {
		return nil, errors.New("the answer is a web page, not OAI-PMH")
	}
	p := parser{Response: &Response{Body: body}, verb: verb}
	// Repairs are reported when the records are read.
	limits.Lenient, limits.Warn = true, func(int, string) {}
	tokens := decode.NewXML(bytes.NewReader(body), limits)
	for {
		token, err := tokens.Next()
		if errors.Is(err, io.EOF) {
			break
		} else if err != nil {
			return nil, fmt.Errorf("the answer is cut short or is not XML: %w", err)
		}
		p.read(token)
	}
	switch {
	case p.refusal != nil:
		return p.Response, p.refusal
	case !p.answered:
		return nil, fmt.Errorf("the answer is XML, but not OAI-PMH's to %s", verb)
	}
	return p.Response, nil
}

// envelopeDepth is that of a header's identifier.
const envelopeDepth = 5

type parser struct {
	*Response
	verb     string
	answered bool
	refusal  *Error

	open []string
	text []byte
}

func (p *parser) read(token *decode.Token) {
	switch token.Kind {
	case decode.StartElement:
		p.open, p.text = append(p.open, token.Name.Local), p.text[:0]
		p.start(token)
	case decode.CharData:
		p.text = append(p.text, token.Text...)
	case decode.EndElement:
		p.end()
		p.open = p.open[:len(p.open)-1]
	}
}

// path names the innermost open element, or is empty within metadata.
func (p *parser) path() string {
	if len(p.open) > envelopeDepth || p.open[0] != "OAI-PMH" {
		return ""
	}
	return strings.Join(p.open[1:], "/")
}

func (p *parser) start(token *decode.Token) {
	switch p.path() {
	case p.verb:
		p.answered = true
	case "error":
		if p.refusal == nil {
			p.refusal = &Error{Code: attribute(token, "code")}
		}
	case "ListMetadataFormats/metadataFormat":
		p.Formats = append(p.Formats, Format{})
	case "ListRecords/record":
		p.Headers = append(p.Headers, Header{})
	case "ListRecords/resumptionToken":
		size, _ := strconv.ParseInt(attribute(token, "completeListSize"), 10, 64)
		p.ListSize = max(size, 0)
	}
}

func (p *parser) end() {
	path := p.path()
	if path == "" {
		return
	}
	switch text := string(bytes.TrimSpace(p.text)); path {
	case "responseDate":
		p.Date, _ = time.Parse(time.RFC3339, text)
	case "error":
		if p.refusal.Message == "" {
			p.refusal.Message = text
		}
	case "Identify/granularity":
		p.Seconds = strings.Contains(text, "T")
	case "ListMetadataFormats/metadataFormat/metadataPrefix":
		p.Formats[len(p.Formats)-1].Prefix = text
	case "ListMetadataFormats/metadataFormat/metadataNamespace":
		p.Formats[len(p.Formats)-1].Namespace = text
	case "ListRecords/record/header/identifier":
		p.Headers[len(p.Headers)-1].Identifier = text
	case "ListRecords/record/header/datestamp":
		p.Headers[len(p.Headers)-1].Datestamp = text
	case "ListRecords/resumptionToken", "resumptionToken":
		p.Token = text
	}
}

func attribute(token *decode.Token, name string) string {
	for _, a := range token.Attrs {
		if a.Name.Local == name {
			return strings.TrimSpace(a.Value)
		}
	}
	return ""
}
