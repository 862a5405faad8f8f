package syntax

import (
	"errors"
	"fmt"
	"maps"
	"slices"
	"strconv"
	"strings"

	"github.com/piprate/json-gold/ld"
)

// undefinedVocabulary is put under a document to find the keys that its contexts miss.
const undefinedVocabulary = "urn:lodestone:undefined:"

// expand applies a document's contexts, and reports the keys that they leave undefined.
func expand(source any, doc *document) (jsonArray, error) {
	if _, isObject := source.(jsonObject); !isObject {
		if _, isArray := source.(jsonArray); !isArray { // json-gold would take a string for a URL
			return nil, &Error{1, 1, "a JSON-LD document is an object or an array"}
		}
	}
	// Safe mode stops at any key that is dropped, even on purpose, and does not say which.
	if expanded, err := expandWith(source, doc, func(o *ld.JsonLdOptions) { o.SafeMode = true }); err == nil {
		return expanded, nil
	}
	expanded, err := expandWith(source, doc, func(*ld.JsonLdOptions) {})
	if err != nil {
		return nil, &Error{Message: "invalid JSON-LD: " + err.Error()}
	}
	undefined := map[string]bool{}
	_, err = expandWith(source, doc, func(o *ld.JsonLdOptions) {
		o.ExpandContext = jsonObject{"@vocab": undefinedVocabulary}
		o.ExpandedElementHandler = func(_ string, node any) { noteUndefined(node.(jsonObject), undefined) }
	})
	switch keys := slices.Sorted(maps.Keys(undefined)); {
	case len(keys) > 0:
		return expanded, doc.leaveOut(&Error{Message: fmt.Sprintf(
			"no context defines the keys %.60q, so they state nothing; define them, or set @vocab", keys[:min(len(keys), 20)])})
	case err != nil:
		return expanded, doc.leaveOut(&Error{Message: "no context defines some of the keys, so they state nothing"})
	default:
		return expanded, nil
	}
}

// noteUndefined skips keys that came from a relative @vocab, which was resolved against ours.
func noteUndefined(node jsonObject, undefined map[string]bool) {
	for key := range node {
		if name, ok := strings.CutPrefix(key, undefinedVocabulary); ok && !strings.ContainsAny(name, "#/") {
			undefined[name] = true
		}
	}
}

func expandWith(source any, doc *document, configure func(*ld.JsonLdOptions)) (expanded jsonArray, err error) {
	defer recoverAs(&err)
	var lost error
	opts := jsonldOptions(doc.Base, &doc.ReadOptions)
	opts.ExpandedElementHandler = func(pointer string, node any) {
		if lost == nil && lostItems(source, pointer, node.(jsonObject)) {
			lost = fmt.Errorf("a @list or @set at %.200q has an invalid item", pointer)
		}
	}
	configure(opts)
	if expanded, err = ld.NewJsonLdProcessor().Expand(source, opts); err != nil {
		return nil, err
	}
	return expanded, lost
}

func jsonldOptions(base string, read *ReadOptions) *ld.JsonLdOptions {
	return &ld.JsonLdOptions{Base: base, ProcessingMode: ld.JsonLd_1_1, DocumentLoader: contextLoader{read}}
}

// recoverAs turns a panic into an error: json-gold asserts types that odd documents do not have.
func recoverAs(err *error) {
	if recover() != nil {
		*err = errors.New("a keyword or a term has a value of the wrong type")
	}
}

// lostItems finds the traces of an error that json-gold ignored: under @list it
// leaves a nil item, and under @set an empty node.
func lostItems(source any, pointer string, node jsonObject) bool {
	for _, values := range node {
		if hasNilItem(values) {
			return true
		}
	}
	if len(node) > 1 || len(node) == 1 && node["@index"] == nil {
		return false
	}
	written, _ := follow(source, pointer).(jsonObject)
	return written["@set"] != nil
}

func hasNilItem(values any) bool {
	array, _ := values.(jsonArray)
	return slices.ContainsFunc(array, func(item any) bool {
		object, _ := item.(jsonObject)
		return item == nil || hasNilItem(object["@list"])
	})
}

var pointerEscapes = strings.NewReplacer("~1", "/", "~0", "~")

// follow returns the value at a JSON Pointer, or nil.
func follow(value any, pointer string) any {
	for _, step := range strings.Split(pointer, "/")[1:] {
		switch container := value.(type) {
		case jsonObject:
			value = container[pointerEscapes.Replace(step)]
		case jsonArray:
			i, err := strconv.Atoi(step)
			if err != nil || i >= len(container) {
				return nil
			}
			value = container[i]
		}
	}
	return value
}
