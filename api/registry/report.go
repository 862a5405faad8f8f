package registry

import (
	"fmt"
	"strconv"
)

// Report says what an import, a conversion or an export did.
type Report struct {
	// Files is how many files were read to their end.
	Files int `json:"files"`
	// Added, Changed and Unchanged count records against what the store held before.
	Added     int `json:"added"`
	Changed   int `json:"changed"`
	Unchanged int `json:"unchanged"`
	// Deleted counts records that left their finding aid or that their source deleted.
	Deleted int `json:"deleted"`
	// Private is how many of the records read are not published at all.
	Private int `json:"private"`
	// Written counts the records of a conversion or an export.
	Written int `json:"written,omitempty"`
	// Failed counts files and single records that were refused.
	Failed int `json:"failed"`
	// Triples counts the statements read from RDF files, and NewTriples those that the store lacked.
	Triples    int64 `json:"triples"`
	NewTriples int64 `json:"newTriples"`

	// Records lists the first records read, each finding aid by its top unit.
	Records []Outcome `json:"records"`
	// Failures, Warnings and Skipped list the first MaxListed of each.
	Failures []Problem `json:"failures"`
	Warnings []Problem `json:"warnings"`
	// Skipped is what a folder or zip held besides records.
	Skipped []Problem `json:"skipped"`
	// WarningCount and SkippedCount include those that are not listed.
	WarningCount int `json:"warningCount"`
	SkippedCount int `json:"skippedCount"`
	// Unmapped counts, by field, the values that no triple holds.
	Unmapped map[string]int `json:"unmapped"`
	// Excluded counts, by field, the values that a mapping leaves out on purpose.
	Excluded map[string]int `json:"excluded"`
}

// MaxListed bounds each list in a Report. An Observer hears of every problem.
const MaxListed = 1000

// Status is what an import did with a record.
type Status string

// The statuses.
const (
	Added     Status = "added"
	Changed   Status = "changed"
	Unchanged Status = "unchanged"
)

// Outcome is one record of an import.
type Outcome struct {
	IRI    string `json:"iri"`
	Title  string `json:"title,omitempty"`
	Format string `json:"format"`
	Status Status `json:"status"`
}

// Severity says how a Problem affected the work.
type Severity string

// The severities.
const (
	Failure Severity = "failed"
	Warning Severity = "warning"
	Skip    Severity = "skipped"
)

// Problem is a failure, a warning or a file passed over.
type Problem struct {
	File    string `json:"file,omitempty"`
	Line    int    `json:"line,omitempty"`
	Message string `json:"message"`
}

// String returns "file:line: message", as far as those are known.
func (p Problem) String() string {
	place := p.File
	if p.Line > 0 {
		place += ":" + strconv.Itoa(p.Line)
	}
	if place == "" {
		return p.Message
	}
	return fmt.Sprintf("%s: %s", place, p.Message)
}

// Observer follows long work as it happens. Either function may be nil, and
// the two may be called at the same time.
type Observer struct {
	// Progress is told the input bytes read and their total, which is 0 if not known.
	Progress func(done, total int64)
	Problem  func(Severity, Problem)
}

// reporter fills a Report and keeps its Observer informed.
type reporter struct {
	*Report
	observer Observer
}

func newReporter(observer Observer) reporter {
	return reporter{observer: observer, Report: &Report{
		Records: []Outcome{}, Failures: []Problem{}, Warnings: []Problem{}, Skipped: []Problem{},
		Unmapped: map[string]int{}, Excluded: map[string]int{},
	}}
}

func (r reporter) problem(severity Severity, p Problem) {
	list, count := &r.Warnings, &r.WarningCount
	switch severity {
	case Failure:
		list, count = &r.Failures, &r.Failed
	case Skip:
		list, count = &r.Skipped, &r.SkippedCount
	case Warning:
	}
	if *count++; len(*list) < MaxListed {
		*list = append(*list, p)
	}
	if r.observer.Problem != nil {
		r.observer.Problem(severity, p)
	}
}
