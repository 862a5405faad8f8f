package format

import (
	"errors"

	"github.com/lodestone-rdf/lodestone/mappers/internal/input"
	"github.com/lodestone-rdf/lodestone/mappers/internal/record"
)

// ErrUnknownFormat is wrapped for a file that holds no records, such as a code list.
var ErrUnknownFormat = errors.New("not a known format")

// Reader says how a format is recognised and read. A format sets the functions
// of each syntax that it comes in.
//
// An Is function gets the user's options: Name is a hint, and Format is set when
// the user named this format, which may then accept more. A Read function reports
// a bad record with Refuse and goes on; an error from it ends the file.
type Reader struct {
	// IsXML is asked of the root and then, inside any wrapper, of each element
	// until one is accepted. The element has its start tag only; its Preview shows
	// how it goes on. Accept one record, and leave containers to the caller.
	IsXML func(*input.Element, record.Options) bool
	// ReadXML reads an accepted element, which it must first Load or Stream.
	ReadXML func(*record.Reading, *input.Element) error

	// Columns are names by which the header row and the separator are found.
	Columns []string
	// IsCSV judges a table by its header.
	IsCSV   func(*input.Table, record.Options) bool
	ReadCSV func(*record.Reading, *input.Table) error

	// IsJSON is asked of the document and then, inside any array or object that
	// is not accepted, of each member.
	IsJSON   func(*input.Value, record.Options) bool
	ReadJSON func(*record.Reading, *input.Value) error
}
