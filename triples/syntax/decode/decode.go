// Package decode turns files as people save them into UTF-8 text and XML
// tokens. The RDF/XML reader and the record mappers share it.
//
// Nothing outside the input is ever loaded: no DTD and no external entity.
// Whatever is guessed or repaired is reported through Options.Warn, and is an
// error when there is no Warn to report it to.
package decode

import "fmt"

// Options says how to read an input. The zero value reads strictly, within
// the default limits.
type Options struct {
	// Encoding names the input's encoding, such as "windows-1250". It overrides
	// an XML declaration, but not a byte order mark.
	Encoding string
	// Lenient repairs the faults in XML that have one safe reading, such as an
	// undeclared &copy; or a bare ampersand. It needs Warn.
	Lenient bool
	// Warn hears of each kind of guess or repair, at the first line that needs it.
	Warn func(line int, message string)
	// MaxDepth bounds the nesting of elements. The default is 1,000.
	MaxDepth int
	// MaxText bounds the bytes of one tag or run of text. The default is 64 MiB.
	MaxText int
	// MaxExpansion bounds the bytes that entities may add, beyond ten times the
	// input read so far. The default is 16 MiB.
	MaxExpansion int
}

const (
	defaultMaxDepth     = 1000
	defaultMaxText      = 64 << 20
	defaultMaxExpansion = 16 << 20
)

// Error is a fault in the input. Line and Column count from 1, in characters;
// Column is 0 when it is not known.
type Error struct {
	Line, Column int
	Message      string
}

func (e *Error) Error() string {
	if e.Column == 0 {
		return fmt.Sprintf("line %d: %s", e.Line, e.Message)
	}
	return fmt.Sprintf("line %d, column %d: %s", e.Line, e.Column, e.Message)
}
