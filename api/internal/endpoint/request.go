package endpoint

import (
	"errors"
	"fmt"
	"io"
	"mime"
	"net/http"
	"net/url"
	"strings"

	"github.com/gin-gonic/gin"

	"github.com/lodestone-rdf/lodestone/api/internal/httpx"
	"github.com/lodestone-rdf/lodestone/api/internal/limit"
	"github.com/lodestone-rdf/lodestone/triples"
	"github.com/lodestone-rdf/lodestone/triples/sparql"
	"github.com/lodestone-rdf/lodestone/triples/store"
)

// operation is the name of the parameter that holds a request's text.
type operation string

const (
	queryOperation  operation = "query"
	updateOperation operation = "update"
)

// request is what a client asked for. It has no operation if it asks for the description.
type request struct {
	operation  operation
	text       string
	dataset    sparql.Dataset
	parameters url.Values
}

// refusal is a request that breaks the protocol.
type refusal struct {
	status  int
	message string
}

func (r *refusal) Error() string { return r.message }

func refuse(status int, format string, args ...any) error {
	return &refusal{status, fmt.Sprintf(format, args...)}
}

func (e *endpoint) read(c *gin.Context) (request, error) {
	r := request{parameters: url.Values{}}
	if err := httpx.AddParameters(r.parameters, c.Request.URL.RawQuery); err != nil {
		return r, refuse(http.StatusBadRequest, "%v", err)
	}
	posted := c.Request.Method == http.MethodPost
	if posted {
		if err := e.readBody(c, r.parameters); err != nil {
			return r, err
		}
	}
	queries, updates := r.parameters[string(queryOperation)], r.parameters[string(updateOperation)]
	var err error
	switch {
	case len(queries)+len(updates) > 1:
		err = refuse(http.StatusBadRequest, "a request holds one query or one update, not several")
	case len(queries) == 1:
		r.operation, r.text = queryOperation, queries[0]
		r.dataset, err = readDataset(r.parameters, "default-graph-uri", "named-graph-uri")
	case len(updates) == 1 && !posted:
		err = refuse(http.StatusBadRequest, "an update must be sent by POST")
	case len(updates) == 1:
		r.operation, r.text = updateOperation, updates[0]
		r.dataset, err = readDataset(r.parameters, "using-graph-uri", "using-named-graph-uri")
	case posted:
		err = refuse(http.StatusBadRequest, "the form has no query or update parameter; to send bare text, "+
			"set Content-Type to application/sparql-query or application/sparql-update")
	}
	r.text = strings.TrimPrefix(r.text, "\uFEFF")
	return r, err
}

// readBody adds what a POST holds to the parameters.
func (e *endpoint) readBody(c *gin.Context, parameters url.Values) error {
	mediaType, attributes, _ := mime.ParseMediaType(c.GetHeader("Content-Type"))
	var direct operation
	switch mediaType {
	case "application/sparql-query":
		direct = queryOperation
	case "application/sparql-update":
		direct = updateOperation
	case "application/x-www-form-urlencoded":
	default:
		return refuse(http.StatusUnsupportedMediaType,
			"Content-Type must be application/x-www-form-urlencoded, application/sparql-query or application/sparql-update")
	}
	text, err := e.readText(c)
	if err != nil {
		return err
	}
	if charset := attributes["charset"]; !readsAsUTF8(charset, text) {
		return refuse(http.StatusUnsupportedMediaType, "the request must be in UTF-8, not %.40q", charset)
	}
	if direct != "" && !isForm(text) {
		parameters.Add(string(direct), text)
	} else if err := httpx.AddParameters(parameters, text); err != nil {
		return refuse(http.StatusBadRequest, "%v", err)
	}
	return nil
}

// isForm knows the forms that rdflib labels with the type of its previous
// request. No SPARQL starts like them.
func isForm(text string) bool {
	return strings.HasPrefix(text, "query=") || strings.HasPrefix(text, "default-graph-uri=")
}

// readsAsUTF8 admits the labels that some HTTP libraries put on any text, if the text is ASCII.
func readsAsUTF8(charset, text string) bool {
	switch strings.ToLower(charset) {
	case "", "utf-8", "utf8":
		return true
	case "us-ascii", "iso-8859-1":
		return !strings.ContainsFunc(text, func(r rune) bool { return r > 0x7F })
	default:
		return false
	}
}

// readText has limits of its own, since the parsed form of a text is many times larger.
func (e *endpoint) readText(c *gin.Context) (string, error) {
	what, megabytes, setting := "without the token, the request", e.limits.QueryTextMB, "query_text_mb"
	if httpx.Visibility(c) == store.WithPrivate {
		what, megabytes, setting = "the request, whose data could go to /graphs instead,", e.limits.UpdateTextMB, "update_text_mb"
	}
	if e.limits.BodyMB < megabytes {
		what, megabytes, setting = "the request", e.limits.BodyMB, "body_mb"
	}
	if c.Request.ContentLength > megabytes<<20 {
		return "", limit.Megabytes(what, megabytes, setting)
	}
	body, err := io.ReadAll(http.MaxBytesReader(c.Writer, c.Request.Body, megabytes<<20))
	if _, tooLarge := errors.AsType[*http.MaxBytesError](err); tooLarge {
		return "", limit.Megabytes(what, megabytes, setting)
	} else if err != nil && !httpx.IsBodyLimit(err) {
		return "", refuse(http.StatusBadRequest, "reading the request's body: %v", err)
	}
	return string(body), err
}

func readDataset(parameters url.Values, defaultName, namedName string) (dataset sparql.Dataset, err error) {
	if dataset.Default, err = readGraphs(parameters, defaultName); err != nil {
		return dataset, err
	}
	dataset.Named, err = readGraphs(parameters, namedName)
	return dataset, err
}

func readGraphs(parameters url.Values, name string) ([]triples.Term, error) {
	var graphs []triples.Term
	for _, iri := range parameters[name] {
		if iri == "" { // a form's field that was left blank
			continue
		}
		if !httpx.IsIRI(iri) {
			return nil, refuse(http.StatusBadRequest, "%s must be an absolute IRI, not %.200q", name, iri)
		}
		graphs = append(graphs, triples.IRI(iri))
	}
	return graphs, nil
}
