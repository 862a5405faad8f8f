package isad

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/lodestone-rdf/lodestone/mappers/internal/record"
	"github.com/lodestone-rdf/lodestone/triples"
)

// maxWaiting bounds the units held back so that records leave in the source's
// order, though a unit's own notes may follow its parts.
const maxWaiting = 4096

// Identity is what tells a top unit from every other, in any file.
type Identity struct {
	// Institution is the holder's code or name. It may be private.
	Institution string
	// Holder is the holder's public name.
	Holder string
	// Name is the public identifier that shows in the IRI.
	Name string
	// Qualifiers only go into the IRI's hash.
	Qualifiers []string
}

// Fonds turns a top unit and all below it into records. Begin each unit in the
// source's order, End it when its description is complete, and Close the fonds.
//
// Stored data depends on the IRIs that it mints: the recipe must not change.
type Fonds struct {
	reading *record.Reading
	top     *Unit
	holder  string
	// institution and scope qualify identifiers: the holder's, and the fonds' own.
	institution, scope string

	claimed map[string]int
	waiting []*Unit
	flushAt int
	flushed bool
}

// NewFonds begins the top unit.
func NewFonds(r *record.Reading, top *Unit, id Identity) *Fonds {
	f := &Fonds{reading: r, top: top, claimed: map[string]int{}, waiting: []*Unit{top}, flushAt: maxWaiting}
	f.holder = cmp.Or(id.Holder, r.Institution)
	f.institution = strings.ToLower(spaced(cmp.Or(id.Institution, r.Institution)))
	if f.institution == "" {
		r.Warn(top.Line, "the description names no repository, so another's with the same identifiers would replace it; set the institution in the configuration")
	}
	scope := []string{f.institution}
	for _, qualifier := range id.Qualifiers {
		scope = append(scope, spaced(qualifier))
	}
	top.Code, top.iri = spaced(top.Code), r.Mint(record.Collections, spaced(id.Name), scope...)
	top.anchor, f.scope = top, r.Local(top.iri)
	return f
}

// spaced keeps a pasted no-break space from changing an IRI.
func spaced(identifier string) string { return strings.Join(strings.Fields(identifier), " ") }

// Begin adds a unit as the last part of its parent. Its Code, SystemID and
// Private must be set.
func (f *Fonds) Begin(u, parent *Unit) {
	u.parent, u.withheld = parent, u.Private || parent.withheld
	// Public parts are numbered among themselves, since a gap would betray a private one.
	if parent.parts++; u.withheld {
		u.position = parent.parts
	} else {
		parent.publicParts++
		u.position = parent.publicParts
		f.name(u)
	}
	f.waiting = append(f.waiting, u)
}

// name mints a unit's IRI. A reference code is scoped by the nearest identified
// ancestor, as codes often restart in each series. Withheld units are named
// last, so that no public IRI depends on them.
func (f *Fonds) name(u *Unit) {
	r, anchor := f.reading, f.reading.Local(u.parent.anchor.iri)
	u.anchor, u.Code = u, spaced(u.Code)
	switch {
	case u.Code != "":
		u.iri = r.Mint(record.Collections, u.Code, anchor)
		if u.SystemID != "" && f.claimed[r.Local(u.iri)] > 0 {
			u.iri = r.Mint(record.Collections, u.Code, anchor, "id", u.SystemID)
		}
		u.iri = f.claim(u.iri, u.Code)
	case u.SystemID != "":
		u.iri = f.claim(r.Mint(record.Collections, "", f.scope, "id", u.SystemID), "")
	default:
		u.parent.unnamedParts++
		u.iri = r.Mint(record.Collections, "", r.Local(u.parent.iri), "position", strconv.Itoa(u.parent.unnamedParts))
		u.anchor = u.parent.anchor
	}
}

// claim numbers the repeats of an identifier.
func (f *Fonds) claim(iri triples.Term, name string) triples.Term {
	local := f.reading.Local(iri)
	if f.claimed[local]++; f.claimed[local] == 1 {
		return iri
	}
	return f.reading.Mint(record.Collections, name, local, "repeat", strconv.Itoa(f.claimed[local]))
}

// End says that a unit's description is complete.
func (f *Fonds) End(u *Unit) error {
	u.ended = true
	if len(f.waiting) < f.flushAt {
		return nil
	}
	var err error
	f.waiting = slices.DeleteFunc(f.waiting, func(u *Unit) bool {
		ready := u.ended && !u.withheld
		if ready && err == nil {
			err = f.emit(u)
		}
		return ready
	})
	f.flushAt, f.flushed = max(maxWaiting, 2*len(f.waiting)), true
	return err
}

// Withdraw makes private a unit that began as public, or fails if records of
// its parts may have left already.
func (f *Fonds) Withdraw(u *Unit) error {
	if f.flushed && u.parts > 0 && !u.isPrivate() {
		return fmt.Errorf("line %d: a unit is marked as a draft only after its parts; put the mark before them", u.Line)
	}
	u.Private = true
	return nil
}

// Close emits the units that are still held back.
func (f *Fonds) Close() error {
	for i, u := range f.waiting {
		if u.withheld {
			f.name(u)
		}
		if err := f.emit(u); err != nil {
			return err
		}
		f.waiting[i] = nil
	}
	return nil
}
