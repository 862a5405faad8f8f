package isadcsv

import (
	"cmp"
	"fmt"
	"strings"

	"github.com/lodestone-rdf/lodestone/mappers/internal/isad"
	"github.com/lodestone-rdf/lodestone/mappers/internal/record"
	"github.com/lodestone-rdf/lodestone/mappers/view"
)

// eventColumns names the cells that line up by position to make events.
type eventColumns struct {
	actors, histories, types, dates, starts, ends, notes string
}

// generations are the templates of today, of 2015 and of 2012.
var generations = []eventColumns{
	{"eventActors", "eventActorHistories", "eventTypes", "eventDates", "eventStartDates", "eventEndDates", "eventDescriptions"},
	{"creators", "creatorHistories", "creationDatesType", "creationDates", "creationDatesStart", "creationDatesEnd", "creationDateNotes"},
	{dates: "creatorDates", starts: "creatorDatesStart", ends: "creatorDatesEnd", notes: "creatorDateNotes"},
}

type event struct {
	actor, history, typ, date, start, end, note string
}

func (c eventColumns) events(w wording) []event {
	count := 0
	list := func(column string) values {
		if column == "" {
			return nil
		}
		all := split(cell(w.Row, column))
		count = max(count, len(all))
		return all
	}
	actors, histories, types := list(c.actors), list(c.histories), list(c.types)
	dates, starts, ends, notes := list(c.dates), list(c.starts), list(c.ends), list(c.notes)
	events := make([]event, count)
	for i := range events {
		events[i] = event{actors.at(i), histories.at(i), types.at(i), dates.at(i), starts.at(i), ends.at(i), notes.at(i)}
	}
	return events
}

// eventReader reads the events of a unit's rows.
type eventReader struct {
	unit    *isad.Unit
	reading *record.Reading
	// first holds the events of the first row, by generation, for translations to lean on.
	first [][]event
}

func (r *eventReader) read(w wording) {
	for g, columns := range generations {
		events := columns.events(w)
		if len(r.first) == g {
			r.first = append(r.first, events)
		}
		for i, e := range events {
			if i < len(r.first[g]) {
				original := r.first[g][i]
				e.actor, e.typ = cmp.Or(e.actor, original.actor), cmp.Or(original.typ, e.typ)
			}
			r.readActor(w, e)
			r.readDate(w, e)
			r.unit.Add(isad.Remark, w.text(e.note))
		}
	}
}

// readActor counts those who created, accumulated or collected the unit as its creators (3.2.1).
func (r *eventReader) readActor(w wording, e event) {
	if e.actor == "" {
		if e.history != "" {
			r.unit.Histories = append(r.unit.Histories, w.text(e.history))
		}
		return
	}
	agent := isad.Agent{Name: isad.Plain(e.actor), Kind: view.Agent, Histories: []isad.Text{w.text(e.history)}}
	if kind, known := isad.KindOfEvent(e.typ); kind != isad.Creation || !known {
		agent.Role, agent.Contributor = e.typ, !known && !strings.EqualFold(e.typ, "collection")
	}
	r.unit.Agents = append(r.unit.Agents, agent)
}

func (r *eventReader) readDate(w wording, e event) {
	if e.date+e.start+e.end == "" {
		return
	}
	words := w.text(cmp.Or(e.date, strings.Trim(e.start+" - "+e.end, " -")))
	kind, known := isad.KindOfEvent(e.typ)
	if !known {
		r.unit.Add(isad.OtherDate, words.Labelled(e.typ))
		return
	}
	// AtoM leaves the end empty for a single date; an open range says so in words.
	periods := isad.Between(e.start, cmp.Or(e.end, e.start))
	if open := isad.Periods(e.date); e.end == "" && len(open) == 1 && (periods == nil || open[0].Start != open[0].End) {
		periods = open
	}
	if periods == nil && !isad.IsPlaceholder(e.start+e.end) {
		r.reading.Warn(w.Line, fmt.Sprintf("%q to %q is no clear range of dates, and is kept as words; write dates as YYYY-MM-DD", e.start, e.end))
		r.unit.Add(isad.OtherDate, isad.Plain(strings.Trim(e.start+" - "+e.end, " -")))
	}
	if periods == nil {
		periods = isad.Periods(e.date)
	} else if e.date == "" {
		words = isad.Text{}
	}
	r.unit.Dates = append(r.unit.Dates, isad.Date{Kind: kind, Words: words, Periods: periods})
}
