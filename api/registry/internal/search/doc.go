// Package search keeps a text index of a store's public data, on bleve's scorch engine.
//
// The index has two lanes, each with a folder and a place in the change log of
// its own, so that neither queues behind the other. One holds records in full;
// the other holds the titles and labels of all other RDF. A document stores no
// text: hits are shown from the triples. Nothing is opened until it is needed.
//
// The index is only ever derived. Whatever is wrong with it, it is thrown away
// and built again; and while it is behind, a match counts only if the store
// still says what was indexed.
package search
