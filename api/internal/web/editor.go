package web

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"net/http"
	"net/url"
	"strings"

	"github.com/gin-gonic/gin"

	"github.com/lodestone-rdf/lodestone/api/internal/httpx"
	"github.com/lodestone-rdf/lodestone/api/registry"
	"github.com/lodestone-rdf/lodestone/triples"
	"github.com/lodestone-rdf/lodestone/triples/sparql"
	"github.com/lodestone-rdf/lodestone/triples/sparql/results"
	"github.com/lodestone-rdf/lodestone/triples/store"
	"github.com/lodestone-rdf/lodestone/triples/syntax"
	"github.com/lodestone-rdf/lodestone/vocab"
)

// The bounds of the editor's table. The downloads have none.
const (
	maxRows     = 500
	maxCells    = 10_000
	maxCellText = 600
)

type editorPage struct {
	frame
	Query    string
	Endpoint string
	Examples []link
	Prefixes map[string]string

	Problem *queryProblem
	Answer  *answer
}

// queryProblem is why a query gave no answer. Lines surround a syntax error.
type queryProblem struct {
	Message      string
	Line, Column int
	Lines        []sourceLine
}

// sourceLine is a line of the query. At is the text at fault, on the line that has it.
type sourceLine struct {
	Number            int
	Before, At, After string
}

type answer struct {
	Columns []string
	Rows    [][]value
	// Cut says that there are more rows.
	Cut bool
	// Verdict is the answer to an ASK.
	Verdict   string
	Downloads []download
}

// Editor answers with the SPARQL editor. It runs the query in the parameter q,
// since a request with the protocol's own parameter is never answered in HTML.
func (s *Site) Editor(c *gin.Context) {
	parameters := url.Values{}
	if err := httpx.AddParameters(parameters, c.Request.URL.RawQuery); err != nil {
		s.Fail(c, fmt.Errorf("%w: %w", registry.ErrUsage, err))
		return
	}
	text := strings.ReplaceAll(parameters.Get("q"), "\r\n", "\n")
	page := &editorPage{
		frame: frame{Title: "SPARQL", Section: "sparql", Unlisted: text != ""},
		Query: cmp.Or(text, examples[0].query), Endpoint: httpx.Root(c.Request, s.links.base) + "/sparql", Prefixes: prefixes,
	}
	for _, e := range examples {
		page.Examples = append(page.Examples, link{Text: e.title, Href: s.links.at("/sparql", "q", e.query), Current: e.query == text})
	}
	status := http.StatusOK
	if text != "" {
		var err error
		if page.Answer, err = s.runQuery(c, text); err != nil {
			if status, page.Problem = s.explain(text, err); page.Problem == nil {
				s.Fail(c, err)
				return
			}
		}
	}
	s.render(c, status, "editor", page)
}

func (s *Site) runQuery(c *gin.Context, text string) (*answer, error) {
	query, err := s.registry.ParseQuery(text)
	if err != nil {
		return nil, err
	}
	var a *answer
	err = s.queries.Run(c.Request.Context(), func(ctx context.Context, _ func() error) (err error) {
		a, err = s.answer(ctx, httpx.Visibility(c), query, text)
		return err
	})
	return a, err
}

func (s *Site) answer(ctx context.Context, visibility store.Visibility, query *sparql.Query, text string) (*answer, error) {
	ctx, cancel := context.WithTimeout(ctx, s.registry.Config().Limits.QueryTime())
	defer cancel()
	snapshot, err := s.registry.Snapshot(ctx, visibility)
	if err != nil {
		return nil, err
	}
	defer snapshot.Close()
	result, err := snapshot.Query(ctx, query, registry.QueryOptions{})
	if err != nil {
		return nil, err
	}
	defer result.Close()
	a := &answer{Downloads: s.answerDownloads(query.Form(), text)}
	p := newPresenter(s.links, snapshot.Snapshot, false)
	switch query.Form() {
	case sparql.Ask:
		a.Verdict = map[bool]string{true: "Yes", false: "No"}[result.Boolean()]
	case sparql.Select:
		a.fill(p, result, result.Vars(), result.Row)
	default:
		a.fill(p, result, []string{"subject", "predicate", "object"}, func() []triples.Term {
			t := result.Triple()
			return []triples.Term{t.S, t.P, t.O}
		})
	}
	if err := cmp.Or(result.Err(), snapshot.Err()); err != nil {
		return nil, err
	}
	return a, nil
}

func (a *answer) fill(p *presenter, result *sparql.Result, columns []string, row func() []triples.Term) {
	a.Columns = columns
	limit := max(1, min(maxRows, maxCells/max(1, len(columns))))
	for result.Next() {
		if a.Cut = len(a.Rows) == limit; a.Cut {
			return
		}
		cells := make([]value, len(columns))
		for i, t := range row() {
			cells[i] = p.cell(t)
		}
		a.Rows = append(a.Rows, cells)
	}
}

// cell shows a term as itself, not by its label: the query says what is wanted.
func (p *presenter) cell(t triples.Term) value {
	var v value
	switch {
	case t.IsIRI():
		v = p.linked(value{Text: abbreviated(t.Value())}, t)
		if path, ours := strings.CutPrefix(t.Value(), p.links.base+"/"); ours {
			v.Text = "/" + path
		} else if v.Text != t.Value() && p.source.Count(none, t, none)+p.source.Count(none, none, t) > 0 {
			// For a term of a vocabulary, how it is used here is of more help than its own site.
			v.Href, v.Outside = p.links.page(t), false
		}
	case t.IsLiteral():
		v = textOf(t)
		if v.Lang != "" {
			v.Note = "@" + v.Lang
		} else if !t.IsString() && t.Datatype() != vocab.XSDInteger {
			v.Note = clip(abbreviated(t.Datatype().Value()), maxCellText)
		}
	case !t.IsZero():
		v.Text = t.String()
	}
	v.Text = clip(v.Text, maxCellText)
	return v
}

func (s *Site) answerDownloads(form sparql.Form, text string) []download {
	var list []download
	add := func(title, name, extension string) {
		list = append(list, download{Name: title, Title: "results" + extension, Href: s.links.at("/sparql", "query", text, "format", name)})
	}
	if form == sparql.Construct || form == sparql.Describe {
		for _, f := range syntax.Formats() {
			add(f.Title, f.Name, f.Extensions[0])
		}
		return list
	}
	for _, f := range results.Formats() {
		if f.Name == "csv" { // a file saved from a page is opened in a spreadsheet, which must not take text for formulas
			add("CSV", "spreadsheet", ".csv")
		} else {
			add(strings.ToUpper(f.Name), f.Name, "."+f.Name)
		}
	}
	return list
}

// explain returns nil for a fault that is not the query's.
func (s *Site) explain(text string, err error) (int, *queryProblem) {
	problem := &queryProblem{Message: sentence(registry.WithSetting(err).Error())}
	if bad, ok := errors.AsType[*sparql.SyntaxError](err); ok {
		problem.Line, problem.Column, problem.Lines = bad.Line, bad.Column, linesAround(text, bad.Line, bad.Column)
		return http.StatusBadRequest, problem
	}
	switch {
	case errors.Is(err, context.DeadlineExceeded):
		problem.Message = fmt.Sprintf("The query ran over the limit of %g s (the setting is limits.query_seconds).", s.registry.Config().Limits.QuerySeconds)
		return http.StatusServiceUnavailable, problem
	case errors.Is(err, sparql.ErrMemory):
		return http.StatusServiceUnavailable, problem
	case errors.Is(err, sparql.ErrRefused):
		return http.StatusForbidden, problem
	case errors.Is(err, sparql.ErrRemote):
		return http.StatusBadGateway, problem
	case errors.Is(err, sparql.ErrInvalid):
		return http.StatusBadRequest, problem
	default:
		return 0, nil
	}
}

func linesAround(text string, line, column int) []sourceLine {
	var lines []sourceLine
	for i, content := range strings.Split(text, "\n") {
		if i+1 < line-2 || i+1 > line+1 {
			continue
		}
		one := sourceLine{Number: i + 1, Before: content}
		if one.Number == line {
			runes := []rune(content)
			start := max(0, min(column-1, len(runes)))
			word, _, _ := strings.Cut(string(runes[start:]), " ")
			one.Before, one.At, one.After = string(runes[:start]), cmp.Or(word, " "), string(runes[start:])[len(word):]
		}
		lines = append(lines, one)
	}
	return lines
}
