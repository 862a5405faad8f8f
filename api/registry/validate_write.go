package registry

import (
	"bufio"
	"encoding/json"
	"fmt"
	"io"
	"strings"
	"unicode"

	"github.com/lodestone-rdf/lodestone/shapes"
	"github.com/lodestone-rdf/lodestone/triples"
	"github.com/lodestone-rdf/lodestone/triples/syntax"
)

// ValidationFormats returns the names of the formats that a Validation is written in.
func ValidationFormats() []string {
	return append([]string{"text", "json"}, formatNames(Format.IsRDF)...)
}

// Write writes the validation as text, as JSON or, in an RDF syntax, as a SHACL
// report. Text gives a finding only for the first few records of a file that have
// it, and only what the next quality level needs, unless it is to be in full.
func (v *Validation) Write(w io.Writer, format string, inFull bool) error {
	if rdf, ok := syntax.Lookup(format); ok {
		out := syntax.NewWriter(w, rdf, syntax.WriteOptions{})
		for t := range shapes.Report(v.results) {
			if err := out.Write(t.In(triples.Term{})); err != nil {
				return err
			}
		}
		return out.Close()
	}
	switch format {
	case "json":
		encoder := json.NewEncoder(w)
		encoder.SetIndent("", "  ")
		return encoder.Encode(v)
	case "text":
		t := textReport{out: bufio.NewWriter(w), inFull: inFull, counts: map[repeated]int{}}
		t.write(v)
		return t.out.Flush()
	default:
		return usageError(fmt.Sprintf("cannot write a validation as %q; use one of: %s", format, strings.Join(ValidationFormats(), ", ")))
	}
}

// shownRepeats is how often a file's text report gives the same warning or advice.
const shownRepeats = 5

type textReport struct {
	out    *bufio.Writer
	inFull bool
	counts map[repeated]int
	cut    []repeated
}

// repeated is a finding that many records of a file may have.
type repeated struct {
	file    string
	finding Finding
}

// line keeps a record's text from steering the terminal or forging a line.
func (t *textReport) line(format string, args ...any) {
	fmt.Fprintln(t.out, strings.Map(func(c rune) rune {
		if unicode.IsControl(c) {
			return ' '
		}
		return c
	}, fmt.Sprintf(format, args...)))
}

func (t *textReport) write(v *Validation) {
	for _, verdict := range v.Records {
		t.record(verdict)
	}
	for _, r := range t.cut {
		t.line("%s", Problem{File: r.file, Message: fmt.Sprintf("%d more times (--verbose shows all): %s: %s", t.counts[r]-shownRepeats, r.finding.Severity, r.finding)})
	}
	for _, failure := range v.Failures {
		t.line("not checked: %s", failure)
	}
	if len(v.Records)+len(v.Failures) > 0 {
		t.line("")
	}
	t.line("Checked %s: %s, %s.", counted(v.Checked, "record"), counted(v.Violations, "violation"), counted(v.Cautions, "warning"))
	if v.Levels != nil {
		t.line("Research Data Australia: %d rejected, %d at level 1, %d at level 2, %d at level 3.", v.Levels[0], v.Levels[1], v.Levels[2], v.Levels[3])
	}
	for _, note := range v.Notes {
		t.line("%s", note)
	}
}

func (t *textReport) record(v Verdict) {
	var lines []string
	for _, f := range v.Findings {
		switch {
		case v.Level == nil || f.Level == 0:
			if !t.isRepeat(v.File, f) {
				lines = append(lines, fmt.Sprintf("%s (%s): %s", f.Severity, f.Profile, f))
			}
		case f.Level == 1:
			lines = append(lines, fmt.Sprintf("%s (%s): %s", f.Severity, f.Profile, f))
		case t.inFull || f.Level == *v.Level+1:
			lines = append(lines, fmt.Sprintf("for level %d: %s", f.Level, f))
		}
	}
	if len(lines) == 0 && v.Level == nil {
		return
	}
	heading := v.IRI
	if v.Title != "" {
		heading = `"` + v.Title + `" ` + v.IRI
	}
	if v.Level != nil && *v.Level == 0 {
		heading += ": rejected"
	} else if v.Level != nil {
		heading += fmt.Sprint(": level ", *v.Level)
	}
	t.line("%s", Problem{File: v.File, Line: v.Line, Message: heading})
	for _, line := range lines {
		t.line("  %s", line)
	}
}

// isRepeat counts a finding, and reports whether it has been shown enough. A violation never has.
func (t *textReport) isRepeat(file string, f Finding) bool {
	if t.inFull || f.Severity == Violation {
		return false
	}
	f.Part, f.Value = "", ""
	r := repeated{file, f}
	if t.counts[r]++; t.counts[r] == shownRepeats+1 {
		t.cut = append(t.cut, r)
	}
	return t.counts[r] > shownRepeats
}

func counted(n int, noun string) string {
	if n != 1 {
		noun += "s"
	}
	return fmt.Sprintf("%d %s", n, noun)
}
