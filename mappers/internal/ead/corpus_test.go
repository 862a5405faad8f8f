package ead_test

import (
	"fmt"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/lodestone-rdf/lodestone/mappers"
	"github.com/lodestone-rdf/lodestone/mappers/internal/isad/isadtest"
	"github.com/lodestone-rdf/lodestone/testdata/testenv"
	"github.com/lodestone-rdf/lodestone/triples"
	"github.com/lodestone-rdf/lodestone/vocab"
)

const (
	unitsPath  = `//*[local-name()='archdesc' or translate(local-name(),'0123456789','')='c']`
	publicOnly = `[not(ancestor-or-self::*[@audience='internal'])]`
)

// counts pairs an XPath predicate on units with the property that those units must have.
var counts = []struct {
	predicate string
	property  triples.Term
}{
	{"", vocab.DCType},
	{`[local-name()!='archdesc']`, vocab.DCTermsIsPartOf},
	{`[*[local-name()='did']/*[local-name()='unittitle'][normalize-space()]]`, vocab.DCTitle},
	{`[(.|*[local-name()='descgrp'])/*[local-name()='scopecontent']/*[local-name()!='head'][normalize-space()]]`, vocab.DCDescription},
	{`[*[local-name()='did']/*[local-name()='origination'][normalize-space()]]`, vocab.DCCreator},
	{`[*[local-name()='did']/*[local-name()='container' or local-name()='physloc'][normalize-space()]]`, vocab.Schema.Term("itemLocation")},
}

func TestCorpusAgainstXmllint(t *testing.T) {
	xmllint, owners := testenv.Program(t, "xmllint"), map[triples.Term]string{}
	for _, path := range testenv.SharedGlob(t, "corpus/ead/*.xml") {
		t.Run(filepath.Base(path), func(t *testing.T) {
			r := isadtest.Try(t, isadtest.Load(t, path))
			if strings.Contains(path, "uc-irvine") {
				if r.Err == nil || !strings.HasPrefix(r.Err.Error(), "line 43,") || len(r.Records) > 0 {
					t.Errorf("its <lb> is never closed, but got %v", r.Err)
				}
				return
			}
			expression, got := "concat(count("+unitsPath+")", fmt.Sprint(len(r.Units))
			for _, count := range counts {
				expression += ",' ',count(" + unitsPath + publicOnly + count.predicate + ")"
				got += fmt.Sprint(" ", unitsWith(r.Public, r.Units, count.property))
			}
			want, err := exec.CommandContext(t.Context(), xmllint, "--nonet", "--xpath", expression+")", path).Output()
			if err != nil || r.Err != nil || got != strings.TrimSpace(string(want)) {
				t.Errorf("got %s, %v; xmllint counts %s, %v", got, r.Err, want, err)
			}
			for _, record := range r.Records {
				if owner := owners[record.IRI]; owner != "" {
					t.Errorf("%s is also in %s", record.IRI, owner)
				}
				owners[record.IRI] = path
			}
		})
	}
}

func unitsWith(g *triples.Graph, units []mappers.Record, property triples.Term) (n int) {
	for _, u := range units {
		if len(triples.Objects(g, u.IRI, property)) > 0 {
			n++
		}
	}
	return n
}

func TestSamples(t *testing.T) {
	for name, schema := range map[string]string{"lighthouse-board.ead.xml": "ead/ead2002.xsd", "exemplar-papers.ead3.xml": "ead/ead3.xsd"} {
		t.Run(name, func(t *testing.T) {
			document := isadtest.Load(t, testenv.Root(t, "testdata", "samples", name))
			if r := isadtest.Read(t, document); len(r.Warnings)+len(r.Unmapped) > 0 {
				t.Errorf("a sample gives %q and %q", r.Warnings, r.Unmapped)
			}
			testenv.ValidXML(t, schema, []byte(document))
		})
	}
}

func BenchmarkCorpus(b *testing.B) {
	var documents []string
	var size int64
	for _, path := range testenv.SharedGlob(b, "corpus/ead/[^u]*.xml") {
		documents = append(documents, isadtest.Load(b, path))
		size += int64(len(documents[len(documents)-1]))
	}
	b.SetBytes(size)
	for b.Loop() {
		for _, document := range documents {
			in, err := mappers.Open(strings.NewReader(document), mappers.ReadOptions{})
			if err == nil {
				err = in.Read(b.Context(), mappers.Handler{Record: func(mappers.Record) error { return nil }})
			}
			if err != nil {
				b.Fatal(err)
			}
		}
	}
}
