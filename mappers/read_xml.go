package mappers

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"maps"
	"slices"
	"strings"

	"github.com/lodestone-rdf/lodestone/mappers/internal/format"
	"github.com/lodestone-rdf/lodestone/mappers/internal/input"
)

// xmlSearch looks for records through whatever wraps them. It knows OAI-PMH and
// SRU, by local names; any other element that no format accepts is looked into.
type xmlSearch struct {
	*reading
	answered bool // a protocol's response said that it has no records
	escaped  bool // the document was text within another
}

func (r *reading) readXML(content io.Reader) error {
	root, err := input.Open(content, r.decoding())
	if err != nil {
		return err
	}
	s := &xmlSearch{reading: r}
	passed, err := s.search(root)
	switch {
	case err != nil:
		return err
	case r.looksLike == "" && s.answered && r.found == 0:
		return nil
	case r.found == 0:
		return r.nothingFound("the XML, whose root is " + describeElement(root) + ", holds no known record")
	}
	r.Unmapped(passed...)
	return nil
}

func describeElement(e *input.Element) string {
	if e.Space == "" {
		return "<" + e.Name + ">"
	}
	return fmt.Sprintf("<%s> in the namespace %s", e.Name, e.Space)
}

// search reads the records in an element, and names what stood beside them.
func (s *xmlSearch) search(e *input.Element) (passed []string, err error) {
	switch {
	case e.Is("OAI-PMH"):
		return nil, s.oaiResponse(e)
	case e.Is("searchRetrieveResponse"):
		return nil, s.sruResponse(e)
	case e.Is("record") && e.Preview().Find("header/identifier") != nil:
		return nil, s.oaiRecord(e)
	case s.isRDFPayload(e):
		return nil, s.rdfPayload(e)
	}
	reader := s.choose(func(f *format.Reader, o ReadOptions) bool { return f.IsXML != nil && f.IsXML(e, o) })
	if reader == nil {
		return s.wrapper(e)
	}
	if err := reader.ReadXML(s.Reading, e); err != nil {
		return nil, err
	}
	return nil, each(e, func(*input.Element) error { return nil }) // to its end tag, if the reader left early
}

func each(e *input.Element, visit func(*input.Element) error) error {
	for child, err := range e.Stream() {
		if err == nil {
			err = visit(child)
		}
		if err != nil {
			return err
		}
	}
	return nil
}

func (s *xmlSearch) wrapper(e *input.Element) ([]string, error) {
	passed := map[string]bool{}
	err := each(e, func(child *input.Element) error {
		before := s.found
		inner, err := s.search(child)
		if s.found == before {
			inner = []string{child.Name}
		}
		for _, path := range inner {
			passed[e.Name+"/"+path] = true
		}
		return err
	})
	return slices.Sorted(maps.Keys(passed)), err
}

func (s *xmlSearch) oaiResponse(response *input.Element) error {
	return each(response, func(e *input.Element) error {
		switch e.Name {
		case "GetRecord", "ListRecords":
			s.answered = true
			return each(e, s.oaiListItem)
		case "Identify", "ListSets", "ListMetadataFormats", "ListIdentifiers":
			return fmt.Errorf("%w: an OAI-PMH %s response holds no records", ErrUnknownFormat, e.Name)
		case "error":
			return s.oaiError(e)
		}
		return nil
	})
}

func (s *xmlSearch) oaiError(e *input.Element) error {
	if err := e.Load(); err != nil {
		return err
	}
	if e.Attr("code") != "noRecordsMatch" {
		return fmt.Errorf("line %d: the file is the OAI-PMH error %s: %s", e.Line, e.Attr("code"), cmp.Or(e.Text(), "no reason given"))
	}
	s.answered = true
	s.Warn(e.Line, "the OAI-PMH response says that no records match")
	return nil
}

func (s *xmlSearch) oaiListItem(e *input.Element) error {
	if e.Is("record") {
		return s.oaiRecord(e)
	}
	err := e.Load()
	if e.Is("resumptionToken") && e.Text() != "" {
		s.Warn(e.Line, "this is one page of a longer OAI-PMH list")
	}
	return err
}

func (s *xmlSearch) oaiRecord(e *input.Element) error {
	defer func() { s.Header = Header{} }()
	settled := false
	err := each(e, func(part *input.Element) error {
		switch {
		case part.Is("header"):
			err := part.Load()
			s.Header = Header{Identifier: part.Find("identifier").Text(), Datestamp: part.Find("datestamp").Text(), Sets: part.Texts("setSpec")}
			if settled = err == nil && strings.EqualFold(part.Attr("status"), "deleted"); settled {
				s.found++
				s.Notify(Notice{Kind: Deletion, Line: part.Line, Message: s.Header.Identifier})
			}
			return err
		case part.Is("metadata") && !settled:
			settled = true
			return s.payload(part)
		case part.Is("about"):
			s.Unmapped("record/about")
		}
		return nil
	})
	if err == nil && !settled {
		s.refuse(e.Line, errors.New("it has no metadata and is not marked as deleted"))
	}
	return err
}

func (s *xmlSearch) refuse(line int, cause error) {
	s.found++
	s.Refuse(line, s.Header.Identifier, cause)
}

// payload reads an element that must hold a record, as XML or as escaped XML.
func (s *xmlSearch) payload(e *input.Element) error {
	before, holds := s.found, "nothing"
	err := each(e, func(child *input.Element) error {
		holds = describeElement(child)
		passed, err := s.search(child)
		if s.found > before {
			s.Unmapped(passed...)
		}
		return err
	})
	if err != nil || s.found > before {
		return err
	}
	switch text := strings.TrimSpace(e.RawText()); {
	case strings.HasPrefix(text, "<") && !s.escaped:
		return s.escapedPayload(e.Line, text)
	case s.looksLike != "" && s.found == 0:
		return misfit(s.asked.Format, s.looksLike)
	}
	s.refuse(e.Line, fmt.Errorf("it holds %s, which is not %s", holds, cmp.Or(s.asked.Format, "a format that can be read")))
	return nil
}

func (s *xmlSearch) escapedPayload(line int, text string) error {
	options := s.decoding()
	options.Encoding, options.Warn = "utf-8", func(_ int, message string) { s.Warn(line, message) }
	root, err := input.ParseXML(strings.NewReader(text), options)
	if err != nil {
		s.refuse(line, fmt.Errorf("in its escaped XML, %w", err))
		return nil
	}
	before := s.found
	passed, err := (&xmlSearch{reading: s.reading, escaped: true}).search(root)
	if s.found > before {
		s.Unmapped(passed...)
	} else {
		s.refuse(line, fmt.Errorf("it holds %s, which is not %s", describeElement(root), cmp.Or(s.asked.Format, "a format that can be read")))
	}
	return err
}

func (s *xmlSearch) sruResponse(response *input.Element) error {
	s.answered = true
	return each(response, func(e *input.Element) error {
		switch e.Name {
		case "records":
			return each(e, func(record *input.Element) error { return each(record, s.sruRecordPart) })
		case "diagnostics":
			return s.sruDiagnostics(e)
		}
		return nil
	})
}

func (s *xmlSearch) sruRecordPart(part *input.Element) error {
	if !part.Is("recordData") {
		return nil
	}
	return s.payload(part)
}

func (s *xmlSearch) sruDiagnostics(e *input.Element) error {
	if err := e.Load(); err != nil {
		return err
	}
	switch message := strings.Join(e.Texts("//message|details|uri"), "; "); {
	case message == "":
	case s.found == 0:
		return fmt.Errorf("line %d: the file is an SRU error: %s", e.Line, message)
	default:
		s.Warn(e.Line, "the SRU response says: "+message)
	}
	return nil
}
