package search

import (
	"encoding/binary"
	"strconv"

	"github.com/blevesearch/bleve/v2/document"
	bleve "github.com/blevesearch/bleve_index_api"
)

// The fields of a document.
const (
	// textField has every word once, however many indexes it is in. A term's
	// frequency is its count shifted past its zones, and a location's Start is its zones.
	textField        = "text"
	keyField         = "keys"
	identifierField  = "identifiers"
	fingerprintField = "fingerprint"
	iriField         = "_id"
)

// document returns the entry as bleve's document, made from a commit.
func (e *entry) document(iri string, seq uint64) *document.Document {
	const whole = bleve.IndexField | bleve.SkipFreqNorm
	keys := append(e.keys[:len(e.keys):len(e.keys)], string(writtenKey)+strconv.FormatUint(seq, 10))
	fingerprint := binary.BigEndian.AppendUint64(nil, e.fingerprint())
	d := document.NewDocument(iri)
	d.AddField(wordField(e.texts))
	d.AddField(termField(keyField, whole|bleve.DocValues, keys))
	d.AddField(termField(identifierField, whole, e.identifiers))
	d.AddField(document.NewTextFieldWithIndexingOptions(fingerprintField, nil, fingerprint, bleve.StoreField))
	return d
}

// storedFingerprint returns the fingerprint of what is indexed for an IRI, or 0.
func storedFingerprint(reader bleve.IndexReader, iri string) (fingerprint uint64, err error) {
	d, err := reader.Document(iri)
	if err != nil || d == nil {
		return 0, err
	}
	d.VisitFields(func(f bleve.Field) {
		if f.Name() == fingerprintField && len(f.Value()) == 8 {
			fingerprint = binary.BigEndian.Uint64(f.Value())
		}
	})
	return fingerprint, nil
}

// analysedField is a field whose terms are given, not made by one of bleve's analysers.
type analysedField struct {
	*document.TextField
	terms  bleve.TokenFrequencies
	length int
}

func newField(name string, options bleve.FieldIndexingOptions, length int) *analysedField {
	return &analysedField{
		TextField: document.NewTextFieldWithIndexingOptions(name, nil, nil, options),
		terms:     make(bleve.TokenFrequencies, min(length, 256)), length: length,
	}
}

func (f *analysedField) Analyze()                                         {}
func (f *analysedField) AnalyzedLength() int                              { return f.length }
func (f *analysedField) AnalyzedTokenFrequencies() bleve.TokenFrequencies { return f.terms }

func termField(name string, options bleve.FieldIndexingOptions, terms []string) *analysedField {
	f := newField(name, options, len(terms))
	for _, term := range terms {
		if term != "" {
			f.terms[term] = &bleve.TokenFreq{}
		}
	}
	return f
}

func wordField(texts []text) *analysedField {
	words, length := make([][]word, len(texts)), 0
	for i, t := range texts {
		words[i] = wordsOf(t.value)
		length += len(words[i])
	}
	f := newField(textField, bleve.IndexField|bleve.IncludeTermVectors, length)
	locations, position := make([]bleve.TokenLocation, 0, length), 0
	for i, t := range texts {
		for _, w := range words[i] {
			position++
			locations = append(locations, bleve.TokenLocation{Position: position, Start: int(t.zones)})
			f.addWord(w.term, &locations[len(locations)-1])
			if w.whole != "" {
				f.addWord(w.whole, &locations[len(locations)-1])
			}
		}
		position++ // no phrase runs from one value into the next
	}
	return f
}

func (f *analysedField) addWord(term string, at *bleve.TokenLocation) {
	found := f.terms[term]
	if found == nil {
		found = &bleve.TokenFreq{}
		f.terms[term] = found
	}
	found.SetFrequency((found.Frequency() + 1<<zoneBits) | at.Start)
	found.Locations = append(found.Locations, at)
}
