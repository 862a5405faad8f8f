// Package ddi reads DDI Codebook 1.x to 2.6: one record for each codeBook, which
// describes the study and its files. Variables are passed over, never held in memory.
//
// Elements are matched by local name, as the dialects differ in namespace. A
// multilingual codebook is read in one language. docs/formats/ddi.md has the mapping.
package ddi

import (
	"slices"

	"github.com/lodestone-rdf/lodestone/mappers/internal/format"
	"github.com/lodestone-rdf/lodestone/mappers/internal/input"
	"github.com/lodestone-rdf/lodestone/mappers/internal/record"
)

// Format is the ddi row of the table of formats.
var Format = format.Format{
	Name:  "ddi",
	Title: "DDI Codebook 1.x to 2.6",
	Reader: &format.Reader{
		IsXML:   func(e *input.Element, _ record.Options) bool { return e.Is("codeBook") },
		ReadXML: read,
	},
}

// structuralAttrs say nothing about the study.
var structuralAttrs = []string{"ID", "source", "version", "xml-lang", "schemaLocation", "level", "cycle", "elementVersion"}

func read(r *record.Reading, root *input.Element) error {
	c := &codebook{Reading: r, root: root}
	if err := c.load(); err != nil {
		return err
	}
	b, err := c.study()
	if err != nil {
		r.Refuse(root.Line, r.Header.Identifier, err)
		return nil
	}
	unmapped := append(c.passed, root.Unread(structuralAttrs...)...)
	slices.Sort(unmapped)
	r.Unmapped(slices.Compact(unmapped)...)
	return r.Emit(b)
}

// codebook is one codeBook being read.
type codebook struct {
	*record.Reading
	root *input.Element

	languages []string // in order of preference
	passed    []string // paths that were looked at and not used
}

func (c *codebook) load() error {
	for section, err := range c.root.Stream() {
		if err != nil {
			return err
		}
		if !section.Is("dataDscr") {
			if err := section.Keep(); err != nil {
				return err
			}
			continue
		}
		section.Skip()
		for child, err := range section.Stream() {
			if err != nil {
				return err
			}
			c.pass(child, "")
		}
	}
	return nil
}

// pass notes an element as unmapped, with the reason if others of its name are mapped.
func (c *codebook) pass(e *input.Element, why string) {
	path := e.Name
	for e = e.Parent; e != nil && e != c.root; e = e.Parent {
		path = e.Name + "/" + path
	}
	if why != "" {
		path += " (" + why + ")"
	}
	if len(c.passed) == 0 || c.passed[len(c.passed)-1] != path {
		c.passed = append(c.passed, path)
	}
}
