package profile

import (
	"slices"
	"strconv"
	"time"

	"github.com/lodestone-rdf/lodestone/vocab"
)

// Line is a labelled line of a display.
type Line struct {
	Label  string
	Values []Value
	// Links says that the values are other entities, with their keys as Code.
	Links bool
}

func (m *Member) key() []Value {
	if m.Resource.Term.Value() == m.Key && m.Resource.Term.IsIRI() {
		return []Value{{Text: m.Key, Link: m.Resource.Term}}
	}
	return []Value{{Text: m.Key}}
}

func (m *Member) heading() []Line {
	return []Line{{Label: KeyLabel, Values: m.key()}, {Label: TypeLabel, Values: []Value{{Text: string(m.Entity)}}}}
}

// Full returns the member's full display. The datestamp is as for AdminFields.
func (m *Member) Full(datestamp time.Time) []Line {
	lines := m.heading()
	for _, field := range m.Fields() {
		lines = append(lines, field.lines()...)
	}
	for i, field := range m.AdminFields(datestamp) {
		if i == 0 {
			lines = append(lines, Line{Label: AboutLabel, Values: m.key()})
		}
		lines = append(lines, field.lines()...)
	}
	return lines
}

// lines returns one line, or one for each scheme if the label names it.
func (f Field) lines() []Line {
	var lines []Line
	for _, v := range f.Values {
		label := f.Label
		if f.NamesScheme && v.Scheme != "" {
			label += " (" + v.Scheme + ")"
		}
		i := slices.IndexFunc(lines, func(l Line) bool { return l.Label == label })
		if i < 0 {
			i, lines = len(lines), append(lines, Line{Label: label, Links: f.Target != ""})
		}
		lines[i].Values = append(lines[i].Values, v)
	}
	return lines
}

// Brief returns the brief display of a record: its key, type and title, and how
// many services and agents it has. Only a transactional service shows its title.
func Brief(members []*Member) []Line {
	main := members[0]
	lines := main.heading()
	if main.Entity != Service || main.Transactional() {
		row := Find(main.Entity, vocab.DCTitle, "")
		lines = append(lines, Field{row, main.Values(row)}.lines()...)
	}
	count := map[Entity]int{}
	for _, m := range members[1:] {
		count[m.Entity]++
	}
	for _, entity := range [...]Entity{Service, Agent} {
		if n := count[entity]; n > 0 {
			lines = append(lines, Line{Label: "Number of " + string(entity) + "s", Values: []Value{{Text: strconv.Itoa(n)}}})
		}
	}
	return lines
}
