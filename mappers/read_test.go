package mappers

import (
	"context"
	"errors"
	"fmt"
	"io"
	"strings"
	"testing"

	"github.com/lodestone-rdf/lodestone/mappers/internal/format"
	"github.com/lodestone-rdf/lodestone/mappers/internal/input"
	"github.com/lodestone-rdf/lodestone/mappers/internal/record"
	"github.com/lodestone-rdf/lodestone/mappers/view"
	"github.com/lodestone-rdf/lodestone/triples"
)

// toyFormat's records are the text of an element, column or key of its name.
func toyFormat(name string) *format.Format {
	emit := func(r *record.Reading, text string) error {
		if text == "panic" {
			panic("on purpose")
		}
		return r.Emit(record.New(triples.IRI(text), view.Collection))
	}
	return &format.Format{Name: name, Reader: &format.Reader{
		IsXML: func(e *input.Element, _ ReadOptions) bool { return e.Is(name) },
		ReadXML: func(r *record.Reading, e *input.Element) error {
			if err := e.Load(); err != nil {
				return err
			}
			return emit(r, e.Text())
		},
		Columns: []string{name},
		IsCSV:   func(t *input.Table, _ ReadOptions) bool { return t.Has(name) },
		ReadCSV: func(r *record.Reading, t *input.Table) error {
			for row, err := range t.Rows() {
				if err = errors.Join(err, emit(r, row.Get(name))); err != nil {
					return err
				}
			}
			return nil
		},
		IsJSON:   func(v *input.Value, _ ReadOptions) bool { return v.Get(name) != nil },
		ReadJSON: func(r *record.Reading, v *input.Value) error { return emit(r, v.Get(name).Text()) },
	}}
}

// transcript lists what reading a document gives, an error last.
func transcript(ctx context.Context, document string, options ReadOptions) (string, error) {
	in, err := open(strings.NewReader(document), options, []*format.Format{toyFormat("cat"), toyFormat("dog")})
	if err != nil {
		return "", err
	}
	if rdf, content, ok := in.RDF(); ok {
		if untouched, _ := io.ReadAll(content); string(untouched) != document {
			return "", errors.New("the content was changed")
		}
		return rdf.Name, nil
	}
	var events []string
	err = in.Read(ctx, Handler{
		Record: func(r Record) error {
			event := r.Format + " " + r.IRI.Value()
			if r.Header.Identifier != "" {
				event += fmt.Sprint(" ", r.Header)
			}
			events = append(events, event)
			return nil
		},
		Notice: func(n Notice) {
			kind := map[NoticeKind]string{Warning: "warning", Unmapped: "unmapped", Failure: "failure", Deletion: "deletion"}[n.Kind]
			events = append(events, kind+": "+n.Message)
		},
	})
	return strings.Join(events, "; "), err
}

func oaiResponse(content string) string {
	return `<OAI-PMH xmlns="http://www.openarchives.org/OAI/2.0/"><request>x</request>` + content + `</OAI-PMH>`
}

func oaiItem(id, rest string) string {
	return `<record><header><identifier>` + id + `</identifier><datestamp>2020</datestamp><setSpec>s</setSpec></header>` + rest + `</record>`
}

func TestRead(t *testing.T) {
	for _, test := range []struct{ name, document, want string }{
		{"x.csv", "<cat>1</cat>", "cat 1"},
		{"UTF-16", "\xff\xfe<\x00d\x00o\x00g\x00>\x001\x00<\x00/\x00d\x00o\x00g\x00>\x00", "dog 1"},
		{"wrapper", "<export><made>today</made><all><cat>1</cat><dog>2</dog></all></export>", "cat 1; dog 2; unmapped: export/made"},
		{"CSV", "Pets\nage;Dog\n3;1\n", "warning: a line above the header was skipped; dog 1"},
		{"JSON", `{"total": 2, "hits": [{"cat": 1}, {"fish": 2}]}`, "cat 1; failure: this member of the list is no known record; unmapped: total"},
		{"OAI-PMH list", oaiResponse("<ListRecords>" + oaiItem("a", "<metadata><cat>1</cat></metadata><about><dog>no</dog></about>") +
			`<record><header status="deleted"><identifier>b</identifier></header></record>` +
			oaiItem("c", "<metadata><fish xmlns=''/></metadata>") + oaiItem("d", "") + "<resumptionToken>t</resumptionToken></ListRecords>"),
			`cat 1 {a 2020 [s]}; unmapped: record/about; deletion: b; failure: record "c": it holds <fish>, which is not a format that can be read; ` +
				`failure: record "d": it has no metadata and is not marked as deleted; warning: this is one page of a longer OAI-PMH list`},
		{"bare OAI-PMH record", oaiItem("a", "<metadata><cat>1</cat></metadata>"), "cat 1 {a 2020 [s]}"},
		{"no records match", oaiResponse(`<error code="noRecordsMatch"/>`), "warning: the OAI-PMH response says that no records match"},
		{"SRU", `<searchRetrieveResponse><version>1.1</version><records><record><recordData><cat>1</cat></recordData></record>
			<record><recordData>&lt;dog>é&lt;/dog></recordData></record></records></searchRetrieveResponse>`, "cat 1; dog é"},
		{"x.xml", `<rdf:RDF xmlns:rdf="http://www.w3.org/1999/02/22-rdf-syntax-ns#"/>`, "rdfxml"},
		{"x.json", `{"@id": "http://example.org/"}`, "jsonld"},
		{"x", "\ufeff@prefix : <http://example.org/> . :a :b :c .", "turtle"},
		{"x", "<http://example.org/a> <http://example.org/b> <http://example.org/c> .\n", "ntriples"},
		{"x", "<urn:a> <urn:b> \"<p>c</p>\" .\n", "ntriples"},
		{"empty.nt", "", "ntriples"},
	} {
		if got, err := transcript(t.Context(), test.document, ReadOptions{Name: test.name}); err != nil || got != test.want {
			t.Errorf("%s: got %q, %v; want %q", test.name, got, err, test.want)
		}
	}
}

func TestReadErrors(t *testing.T) {
	for _, test := range []struct {
		document, format, want string
		unknown                bool
	}{
		{" \n", "", "the file is empty", true},
		{"\x89PNG\r\n\x1a\n\x00\x00\x00\rIHDR\x00\x00", "", "binary", true},
		{"PK\x03\x04", "", "save a spreadsheet as CSV", true},
		{"<!DOCTYPE html><p>", "", "web page", true},
		{"# Notes\n\nSome \"words.\n", "", "no CSV format has the header", true},
		{`<fish xmlns="u:sea"/>`, "", "root is <fish> in the namespace u:sea", true},
		{`{"fish": 1}`, "", "keys of no record format", true},
		{oaiResponse("<ListSets><cat>1</cat></ListSets>"), "", "ListSets response holds no records", true},
		{oaiResponse(`<error code="badVerb">No such verb</error>`), "", "OAI-PMH error badVerb: No such verb", false},
		{"<searchRetrieveResponse><diagnostics><diagnostic><message>Bad query</message></diagnostic></diagnostics></searchRetrieveResponse>", "", "SRU error: Bad query", false},
		{"<all><cat>1</cat>\n<cat>", "", "line 2, column 6: the file ends inside <cat>", false},
		{"<cat>panic</cat>", "", "a bug in Lodestone", false},
		{"<cat>1</cat>", "dog", "the file is not dog: it looks like cat", false},
		{oaiResponse("<GetRecord>" + oaiItem("a", "<metadata><cat>1</cat></metadata>") + "</GetRecord>"), "dog", "it looks like cat", false},
		{"cat\n1\n", "dog", "it looks like cat", false},
		{"<fish/>", "dog", "the file is not dog: the XML", false},
		{"@prefix : <u:a> . :a :b :c .", "dog", "it looks like turtle", false},
		{"<cat/>", "fish", `cannot read the format "fish": use cat, dog`, false},
	} {
		_, err := transcript(t.Context(), test.document, ReadOptions{Format: test.format})
		if err == nil || !strings.Contains(err.Error(), test.want) || errors.Is(err, ErrUnknownFormat) != test.unknown {
			t.Errorf("%.40q: got %v, want %s", test.document, err, test.want)
		}
	}
}

func TestReadStopsWhenCancelled(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := transcript(ctx, "<all><fish/></all>", ReadOptions{}); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
}
