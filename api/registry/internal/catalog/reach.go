package catalog

import (
	"github.com/lodestone-rdf/lodestone/api/registry/internal/names"
	"github.com/lodestone-rdf/lodestone/mappers/view"
	"github.com/lodestone-rdf/lodestone/triples"
	"github.com/lodestone-rdf/lodestone/vocab"
)

// reach is the set of ways in which a change to a resource shows in exports.
// The tables here mirror what the writers read; TestDatestampsMoveWithExports
// fails when they fall behind.
type reach uint8

const (
	itself   reach = 1 << iota // in its own
	details                    // in those that describe it along with themselves
	label                      // in all that link to it
	key                        // in those that it links to, as inverse relations
	creators                   // in the levels below, which inherit them
	holders                    // the same, and in RIF-CS's group of the objects around those
)

var (
	qualifiedRelation = vocab.DCAT.Term("qualifiedRelation")
	relatedObject     = vocab.Lode.Term("relatedObject")
	about             = vocab.IESR.Term("about")
	owns              = vocab.IESR.Term("owns")
	administers       = vocab.IESR.Term("administers")
	serves            = vocab.IESR.Term("serves")
)

var reaches = func() map[triples.Term]reach {
	table := map[triples.Term]reach{}
	set := func(r reach, properties ...triples.Term) {
		for _, p := range properties {
			table[p] = itself | r
		}
	}
	// Nobody repeats these lists, or each new member would restamp all the others.
	set(0, vocab.DCTermsHasPart, vocab.FOAFMember, qualifiedRelation, owns, administers, serves)
	set(details|label, view.TitleProperties()...)
	set(details|label, vocab.DCIdentifier, vocab.DCTermsIdentifier, vocab.RDFValue, vocab.RDFSSeeAlso)
	set(details|label|key, vocab.RDFType, vocab.ADMSIdentifier, vocab.Lode.Term("registryKey"), vocab.Lode.Term("referenceKey"))
	set(details|creators, vocab.DCCreator, vocab.DCTermsCreator, vocab.BIBOAuthorList, vocab.SchemaPosition)
	set(details|holders, vocab.RSLPHasLocation, vocab.RSLPOwner, vocab.RSLPAdministrator, vocab.DCPublisher, vocab.DCTermsPublisher,
		vocab.DCTermsIsPartOf, vocab.Lode.Term("registryGroup"))
	return table
}()

// reachOf returns the reach of adding or removing a value of a property.
func reachOf(p triples.Term) reach {
	if r, listed := reaches[p]; listed {
		return r
	}
	return itself | details
}

// reachThrough returns the reach of a change within a value of a property.
func reachThrough(p triples.Term) reach {
	if p == vocab.DCTermsIsPartOf {
		return itself | details // a parent's title is not inherited
	}
	return reachOf(p)
}

// references are the links that show no more of a collection than its label.
var references = map[triples.Term]bool{
	vocab.DCTermsIsPartOf: true, vocab.DCTermsHasPart: true, vocab.RSLPHasDescription: true, vocab.RSLPIsDescriptionOf: true,
	vocab.DCRelation: true, vocab.DCTermsRelation: true, vocab.RSLPHasAssociation: true, vocab.PROV.Term("wasDerivedFrom"): true,
	relatedObject: true, about: true, owns: true, administers: true, serves: true,
}

var provenance = map[triples.Term]bool{
	vocab.FOAFPrimaryTopic: true, names.SourceFormat: true, names.SourceName: true, names.Institution: true,
	names.ImportedWith: true, names.HarvestedFrom: true, names.OAIIdentifier: true,
}

// backLinks are those whose subject IESR describes in the record of their object.
var backLinks = map[triples.Term]bool{about: true, owns: true, administers: true, serves: true}
