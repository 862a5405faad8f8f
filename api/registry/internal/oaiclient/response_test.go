package oaiclient

import (
	"testing"

	"github.com/lodestone-rdf/lodestone/triples/syntax/decode"
)

func FuzzParse(f *testing.F) {
	f.Add(`<OAI-PMH><ListRecords><record><header><identifier>a</identifier></header></record><resumptionToken completeListSize="2">t</resumptionToken></ListRecords></OAI-PMH>`)
	f.Add(`<OAI-PMH><ListMetadataFormats><metadataFormat><metadataPrefix>rif</metadataPrefix></metadataFormat></ListMetadataFormats><error code="badVerb">no</error></OAI-PMH>`)
	f.Fuzz(func(t *testing.T, body string) {
		if response, err := Parse([]byte(body), "ListRecords", decode.Options{}); response == nil && err == nil {
			t.Error("neither a response nor an error")
		}
	})
}
