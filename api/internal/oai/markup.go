package oai

import (
	"bytes"
	"encoding/xml"
	"slices"
	"time"
)

// markup builds XML. Attributes come in pairs of name and value. Text and values
// are escaped, and what XML forbids in them is replaced.
type markup struct{ bytes.Buffer }

func (m *markup) text(text string) { _ = xml.EscapeText(m, []byte(text)) }

func (m *markup) start(name string, attributes []string) {
	m.WriteString("<" + name)
	for pair := range slices.Chunk(attributes, 2) {
		m.WriteString(" " + pair[0] + `="`)
		m.text(pair[1])
		m.WriteByte('"')
	}
	m.WriteByte('>')
}

func (m *markup) open(name string, attributes ...string) {
	m.start(name, attributes)
	m.WriteByte('\n')
}

func (m *markup) close(name string) { m.WriteString("</" + name + ">\n") }

func (m *markup) leaf(name, text string, attributes ...string) {
	m.start(name, attributes)
	m.text(text)
	m.close(name)
}

// wrap puts an element around XML.
func (m *markup) wrap(name string, content []byte) {
	m.open(name)
	m.Write(content)
	m.close(name)
}

func schemaAttributes(namespace, schema string) []string {
	return []string{"xmlns", namespace, "xmlns:xsi", "http://www.w3.org/2001/XMLSchema-instance", "xsi:schemaLocation", namespace + " " + schema}
}

func stamp(t time.Time) string { return t.UTC().Format(time.RFC3339) }
