package ead

import (
	"cmp"
	"fmt"
	"strings"

	"github.com/lodestone-rdf/lodestone/mappers/internal/input"
	"github.com/lodestone-rdf/lodestone/mappers/internal/isad"
)

func kindOfDate(e *input.Element) isad.DateKind {
	kind, _ := isad.KindOfEvent(e.Attr("datechar"))
	if strings.EqualFold(cmp.Or(e.Attr("unitdatetype"), e.Attr("type")), "bulk") {
		return isad.Bulk
	}
	return kind
}

// dateOf takes the periods from a normal form if it can be read, else from the words.
func (c *component) dateOf(e *input.Element, kind isad.DateKind, normal string) isad.Date {
	date := isad.Date{Kind: kind, Words: lineOf(e).Map(trimSeparators), Periods: isad.Periods(normal), Private: inInternal(e)}
	if date.Periods != nil {
		return date
	}
	if !isad.IsPlaceholder(normal) {
		c.reading.Warn(e.Line, fmt.Sprintf("the normal form of a <%s> is no date or range, so its words were used", e.Name))
	}
	if date.Words.IsEmpty() && !isad.IsPlaceholder(normal) {
		date.Words = attrText(e, normal)
	}
	date.Periods = isad.Periods(date.Words.Whole())
	return date
}

func (c *component) readDate(e *input.Element) {
	c.Dates = append(c.Dates, c.dateOf(e, kindOfDate(e), e.Attr("normal")))
}

// readStructuredDate leaves the wording to a public unitdate, if the unit has one.
func (c *component) readStructuredDate(e *input.Element) {
	worded := false
	for _, plain := range e.Parent.Children("unitdate") {
		worded = worded || lineOf(plain).Public != ""
	}
	for _, part := range e.All("//datesingle|daterange") {
		var date isad.Date
		if part.Is("datesingle") {
			date = c.dateOf(part, kindOfDate(e), part.Attr("standarddate"))
		} else {
			date = rangeOf(part, kindOfDate(e))
		}
		if worded && date.Periods != nil {
			date.Private, date.Words = date.Private || date.Words.Private != "", isad.Text{}
		}
		c.Dates = append(c.Dates, date)
	}
}

func rangeOf(e *input.Element, kind isad.DateKind) isad.Date {
	from, to := e.Find("fromdate"), e.Find("todate")
	standard := func(end *input.Element) string { return cmp.Or(end.Attr("standarddate"), lineOf(end).Whole()) }
	return isad.Date{
		Kind: kind, Words: join("-", textOr(from, "standarddate"), textOr(to, "standarddate")),
		Periods: isad.Between(standard(from), standard(to)), Private: inInternal(e),
	}
}

// readDescriptionDates reads ISAD(G) 3.7.3.
func (c *component) readDescriptionDates(dates []*input.Element) {
	for _, e := range dates {
		c.Dates = append(c.Dates, c.dateOf(e, isad.Description, cmp.Or(e.Attr("normal"), e.Attr("standarddatetime"))))
	}
}

// singleDate returns a date in its normal form if it has one, else in its words.
func singleDate(e *input.Element) isad.Text {
	words := lineOf(e)
	if normal, ok := input.Date(cmp.Or(e.Attr("normal"), words.Whole())); ok {
		return attrText(e, normal).HiddenIf(words.Private != "")
	}
	return words
}
