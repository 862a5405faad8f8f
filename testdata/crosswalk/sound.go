package crosswalk

import (
	"strings"
	"testing"

	"github.com/lodestone-rdf/lodestone/mappers"
)

// WantSound is the property of a reader's fuzz target: the reading, which ended
// in readErr, did not panic, and each record is refused by an XML format or
// written as a well-formed document.
func (im *Import) WantSound(t testing.TB, readErr error, format string) {
	t.Helper()
	// Read turns a panic into this error.
	if readErr != nil && strings.Contains(readErr.Error(), "a bug in Lodestone") {
		t.Fatal(readErr)
	}
	for _, rec := range im.Records {
		if out, err := im.TryWrite(format, mappers.WriteOptions{}, rec.IRI); err == nil {
			out.XML(t)
		}
	}
}
