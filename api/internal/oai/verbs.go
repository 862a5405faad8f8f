package oai

import (
	"bytes"
	"cmp"
	"errors"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/lodestone-rdf/lodestone/api/registry"
	"github.com/lodestone-rdf/lodestone/mappers"
	"github.com/lodestone-rdf/lodestone/triples"
)

var emailAddress = regexp.MustCompile(`^\S+@(?:\S+\.)+\S+$`)

func (x *exchange) identify() error {
	config, m := x.registry.Config(), &x.body
	email := strings.TrimSpace(config.AdminEmail)
	if !emailAddress.MatchString(email) {
		email = "not-configured@example.invalid" // the protocol demands one
	}
	earliest, sample := x.snapshot.Time(), triples.IRI(x.identifiers.ids+"collection/example")
	if first, ok := x.firstItem(); ok {
		earliest, sample = earlier(earliest, cmp.Or(first.First, first.Datestamp)), first.IRI
	}
	m.leaf("repositoryName", config.Title())
	m.leaf("baseURL", x.baseURL)
	m.leaf("protocolVersion", "2.0")
	m.leaf("adminEmail", email)
	m.leaf("earliestDatestamp", stamp(earliest))
	m.leaf("deletedRecord", "persistent")
	m.leaf("granularity", "YYYY-MM-DDThh:mm:ssZ")
	m.open("description")
	const scheme = "http://www.openarchives.org/OAI/2.0/oai-identifier"
	m.open("oai-identifier", schemaAttributes(scheme, scheme+".xsd")...)
	m.leaf("scheme", "oai")
	m.leaf("repositoryIdentifier", x.identifiers.domain)
	m.leaf("delimiter", ":")
	m.leaf("sampleIdentifier", x.identifiers.of(sample))
	m.close("oai-identifier")
	m.close("description")
	return nil
}

func (x *exchange) firstItem() (registry.Item, bool) {
	for item := range x.snapshot.Items("", time.Time{}, triples.Term{}) {
		return item, true
	}
	return registry.Item{}, false
}

func (x *exchange) item() (registry.Item, error) {
	identifier := x.args.Get(identifierArg)
	item, known := x.snapshot.Item(x.identifiers.resource(identifier))
	if !known {
		return item, refuse(idDoesNotExist, "there is no item %.200q", identifier)
	}
	return item, nil
}

// metadata returns an item in a format. Its error is a refusal if the item cannot be written so.
func (x *exchange) metadata(item registry.Item, f format) ([]byte, error) {
	var out bytes.Buffer
	err := x.snapshot.Write(&out, item.IRI, registry.WriteOptions{To: f.name, Embedded: true})
	if unfit, ok := errors.AsType[*mappers.RecordError](err); ok {
		return nil, refuse(cannotDisseminateFormat, "the item cannot be written as %s: %s", f.prefix, unfit.Cause.Error())
	}
	return out.Bytes(), err
}

// available is metadata, with nil for an item that is deleted or cannot be written.
func (x *exchange) available(item registry.Item, f format) ([]byte, error) {
	if item.Withdrawn {
		return nil, nil
	}
	metadata, err := x.metadata(item, f)
	if _, unfit := errors.AsType[*refusal](err); unfit {
		return nil, nil
	}
	return metadata, err
}

func (x *exchange) listMetadataFormats() error {
	for _, f := range x.formats {
		if x.args.Has(identifierArg) {
			item, err := x.item()
			if err != nil {
				return err
			}
			if metadata, err := x.available(item, f); err != nil {
				return err
			} else if metadata == nil {
				continue
			}
		}
		x.body.open("metadataFormat")
		x.body.leaf("metadataPrefix", f.prefix)
		x.body.leaf("schema", f.schema)
		x.body.leaf("metadataNamespace", f.namespace)
		x.body.close("metadataFormat")
	}
	if x.body.Len() == 0 {
		return refuse(noMetadataFormats, "the item is available in no format")
	}
	return nil
}

func (x *exchange) getRecord() error {
	item, err := x.item()
	if err != nil {
		return err
	}
	f, err := x.format(x.args.Get(prefixArg))
	if err != nil {
		return err
	}
	if !f.applied(item) {
		return refuse(cannotDisseminateFormat, "%s does not describe items of this kind", f.prefix)
	}
	var metadata []byte
	if !item.Withdrawn {
		if metadata, err = x.metadata(item, f); err != nil {
			return err
		}
	}
	x.record(item, metadata)
	return nil
}

// record writes an item's header and, unless only identifiers are asked for,
// its metadata. With no metadata the record is a deleted one.
func (x *exchange) record(item registry.Item, metadata []byte) {
	m, whole := &x.body, x.verb != "ListIdentifiers"
	if whole {
		m.open("record")
		defer m.close("record")
	}
	if metadata == nil {
		m.open("header", "status", "deleted")
	} else {
		m.open("header")
	}
	m.leaf("identifier", x.identifiers.of(item.IRI))
	m.leaf("datestamp", stamp(item.Datestamp))
	for _, spec := range item.Sets {
		m.leaf("setSpec", spec)
	}
	m.close("header")
	if whole && metadata != nil {
		m.wrap("metadata", metadata)
	}
}

var topSets = []registry.Set{
	{Spec: "institution", Name: "By institution"}, {Spec: "kind", Name: "By kind"}, {Spec: "source", Name: "By source format"},
}

func noSets() error {
	return refuse(noSetHierarchy, "there are no sets, as nothing has been published")
}

func (x *exchange) listSets() error {
	at := position{Verb: x.verb}
	if err := x.resume(&at); err != nil {
		return err
	}
	sets := x.snapshot.Sets()
	if len(sets) == 0 {
		return noSets()
	}
	sets = append(sets, topSets...)
	slices.SortFunc(sets, func(a, b registry.Set) int { return strings.Compare(a.Spec, b.Spec) })
	size := strconv.Itoa(len(sets))
	if sets = slices.DeleteFunc(sets, func(s registry.Set) bool { return s.Spec <= at.After }); len(sets) == 0 {
		return badToken()
	}
	page := sets[:min(len(sets), x.pageSize)]
	for _, set := range page {
		x.body.open("set")
		x.body.leaf("setSpec", set.Spec)
		x.body.leaf("setName", set.Name)
		x.body.close("set")
		at.After = set.Spec
	}
	x.endPage(at, len(page), len(page) < len(sets), "completeListSize", size)
	return nil
}
