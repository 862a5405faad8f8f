package syntax

import (
	"fmt"
	"io"
)

const (
	// ordinaryIRI is how much a prefix or a base may add to each IRI uncounted.
	ordinaryIRI = 256
	// growthRatio is how many times its own size a document may grow by, besides MaxExpansion.
	growthRatio = 10
	// termsPerByte is how many copied term definitions weigh as much as one byte of growth.
	termsPerByte = 2
)

// growth keeps a small document from standing for a huge one through long prefixes.
type growth struct {
	in          io.Reader
	read, added int64
}

func (g *growth) Read(p []byte) (int, error) {
	n, err := g.in.Read(p)
	g.read += int64(n)
	return n, err
}

// grow counts uses of a prefix or base that adds some bytes, and reports whether the document may go on.
func (d *document) grow(bytes, uses int) bool {
	if bytes <= ordinaryIRI {
		return true
	}
	d.growth.added += int64(bytes-ordinaryIRI) * int64(uses)
	return d.growth.added <= d.allowedGrowth()
}

func (d *document) allowedGrowth() int64 { return int64(d.MaxExpansion) + growthRatio*d.growth.read }

func (o *ReadOptions) tooMuchGrowth() string {
	return fmt.Sprintf("long prefixes expand the document by more than the limit of %d bytes (MaxExpansion)", o.MaxExpansion)
}

// contextCost is an upper estimate of what expanding JSON-LD takes, made
// beforehand because json-gold can be neither measured nor stopped.
type contextCost struct {
	names, objects, contexts int
	prefix                   int  // the longest that can be in force
	terms                    int  // the most that can be in force
	scoped                   bool // whether a term has a context of its own
}

// checkGrowth refuses a document whose contexts would take too much memory or time.
func (d *document) checkGrowth(source any) error {
	var cost contextCost
	cost.walk(source, contextSize{})
	// Each context that is applied copies all the terms in force.
	applied := cost.contexts
	if cost.scoped {
		applied += cost.objects
	}
	switch {
	case !d.grow(cost.prefix, cost.names):
		return &Error{Message: d.tooMuchGrowth()}
	case int64(applied)*int64(cost.terms)/termsPerByte > d.allowedGrowth():
		return &Error{Message: fmt.Sprintf("applying contexts to %d terms %d times takes more than the limit of %d bytes (MaxExpansion)",
			cost.terms, applied, d.MaxExpansion)}
	}
	return nil
}

// contextSize is the size of the contexts in force at one place.
type contextSize struct{ terms, prefix int }

func (c *contextCost) walk(value any, size contextSize) {
	switch v := value.(type) {
	case string:
		c.names++
	case jsonArray:
		for _, item := range v {
			c.walk(item, size)
		}
	case jsonObject:
		c.objects++
		if context, ok := v["@context"]; ok {
			size = c.apply(context, size)
		}
		for key, member := range v {
			if c.names++; key != "@context" {
				c.walk(member, size)
			}
		}
	}
}

func (c *contextCost) apply(context any, size contextSize) contextSize {
	for _, part := range items(context) {
		definitions, _ := part.(jsonObject)
		c.contexts++
		size.terms += len(definitions)
		outer := size.prefix
		for term, definition := range definitions {
			if object, ok := definition.(jsonObject); ok && object["@context"] != nil {
				c.scoped = true
				c.apply(object["@context"], size)
			}
			bytes, absolute := termSize(definitions, term)
			if !absolute {
				bytes += outer
			}
			size.prefix = max(size.prefix, bytes)
		}
		c.terms, c.prefix = max(c.terms, size.terms), max(c.prefix, size.prefix)
	}
	return size
}
