// Package record is what readers build records with. It writes the common core
// of docs/model.md in the shapes that package view reads back, mints IRIs, and
// carries a reader's notices to its caller.
//
// Records hold no blank nodes, and every IRI follows from the source alone, so
// reading a file twice gives the same triples.
package record

import "github.com/lodestone-rdf/lodestone/triples"

// Record is the description of one resource, which is stored and replaced whole.
type Record struct {
	IRI triples.Term
	// Public and Private hold each triple once. A record that is not to be
	// published has no Public triples.
	Public, Private []triples.Triple
	// Whole is the top record of the finding aid or other unit that the record
	// came in, and may be the record itself. When a file holds that top record,
	// stored records of the same Whole that the file lacks are withdrawn.
	Whole triples.Term

	Format      string // the name of the format read
	Line        int    // where the record starts in its file, or 0
	Institution string // who holds what is described, if the source says
	Header      Header
}

// Header is the OAI-PMH header that a record came with, if any.
type Header struct {
	Identifier string
	Datestamp  string
	Sets       []string
}

// NoticeKind says what a Notice reports.
type NoticeKind uint8

// The kinds of notice.
const (
	// Warning is something assumed, repaired or missing.
	Warning NoticeKind = iota
	// Unmapped names a field that had a value and that no triple holds.
	Unmapped
	// Excluded names a field that the mapping says must not be published.
	Excluded
	// Failure is a record that was refused; the rest of the file is read.
	Failure
	// Deletion is an OAI-PMH header that says its record is deleted. Message is its identifier.
	Deletion
)

// Notice is something that a reader has to say besides its records.
type Notice struct {
	Kind    NoticeKind
	Line    int // 0 if not known
	Message string
}

// Handler receives what a reader finds, in the file's order.
type Handler struct {
	// Record may keep the record. An error from it ends the reading.
	Record func(Record) error
	// Notice may be nil.
	Notice func(Notice)
}

// Options are the settings for reading records.
type Options struct {
	// Name is the file's name, for messages and as a hint to its format.
	Name string
	// Format names the format. Empty means that the content decides.
	Format string
	// Encoding names the character encoding, for a file that does not say or says wrongly.
	Encoding string
	// Base starts every minted IRI. It has no final slash.
	Base string
	// Institution qualifies identifiers where the source names no institution.
	Institution string
	// Language picks one language of a multilingual codebook.
	Language string
	// KeepNames stops a list of authors in one field from being split at commas.
	KeepNames bool
	// Lookups holds the user's look-up tables by name: text to code or IRI.
	Lookups map[string]map[string]string
	// MaxDepth, MaxText and MaxExpansion are the limits of decode.Options.
	MaxDepth, MaxText, MaxExpansion int
	// MaxJSONBytes limits a JSON file, which is held in memory. The default is 256 MiB.
	MaxJSONBytes int
}
