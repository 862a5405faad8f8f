package shapes

import (
	"cmp"
	"errors"
	"fmt"
	"maps"
	"regexp"
	"slices"
	"strings"

	"github.com/lodestone-rdf/lodestone/triples"
	"github.com/lodestone-rdf/lodestone/triples/sparql"
	"github.com/lodestone-rdf/lodestone/triples/store"
	"github.com/lodestone-rdf/lodestone/vocab"
)

// bindings are the values of variables, by name.
type bindings = map[string]triples.Term

// shapesGraphName is the value of $shapesGraph.
var shapesGraphName = triples.IRI("urn:lodestone:shapes")

// query is a SPARQL-based constraint, or a component's validator with its arguments.
type query struct {
	*sparql.Query
	fault
	source    triples.Term // the value of sh:sparql
	arguments bindings
}

func sparqlConstraint(a argument) constraint {
	if a.flag(a.value, "deactivated") {
		return nil
	}
	q := &query{source: a.value, arguments: bindings{}}
	q.fault = fault{sh("SPARQLConstraintComponent"), firstOf(a.messages(a.value), a.owner.messages, a.owner.say("breaks a SPARQL constraint"))}
	q.Query = a.parse(a.value, "select", a.owner, nil)
	return q.selectFailures
}

func firstOf(lists ...[]triples.Term) []triples.Term {
	return lists[slices.IndexFunc(lists, func(list []triples.Term) bool { return len(list) > 0 })]
}

var pathVariable = regexp.MustCompile(`[$?]PATH\b`)

// parse reads a node's sh:select or sh:ask.
func (c *compiler) parse(node triples.Term, form string, s *shape, bound []string) *sparql.Query {
	given := c.one(node, form)
	if given.IsZero() {
		c.failf("a SPARQL constraint needs sh:%s", form)
	}
	text := c.text(form, given)
	if c.err != nil {
		return nil
	}
	if s.path != nil {
		text = pathVariable.ReplaceAllLiteralString(text, "("+s.path.text(triples.Term.String)+")")
	}
	c.readsShapes = c.readsShapes || strings.Contains(text, "$shapesGraph") || strings.Contains(text, "?shapesGraph")
	q, err := sparql.ParseQuery(text, sparql.ParseOptions{Prefixes: c.prefixes(node)})
	switch {
	case err != nil:
	case q.Form().String() != form:
		err = errors.New("it is another form of query")
	default:
		err = q.CheckBindings(append(bound, "this", "shapesGraph", "currentShape")...)
	}
	if err != nil {
		c.failf("sh:%s: %v", form, err)
	}
	return q
}

// prefixes follows sh:prefixes/owl:imports*/sh:declare.
func (c *compiler) prefixes(node triples.Term) map[string]string {
	prefixes := map[string]string{}
	holders := setOf(c.all(node, "prefixes"))
	for i := 0; i < len(holders.list); i++ {
		for t := range c.graph.Match(holders.list[i], vocab.OWL.Term("imports"), none) {
			holders.add(t.O)
		}
		for _, declaration := range c.all(holders.list[i], "declare") {
			prefix, namespace := c.one(declaration, "prefix"), c.one(declaration, "namespace").Value()
			if prefix.IsZero() || namespace == "" {
				c.failf("sh:declare needs sh:prefix and sh:namespace")
			} else if cmp.Or(prefixes[prefix.Value()], namespace) != namespace {
				c.failf("the prefix %s is declared with two namespaces", brief(prefix))
			}
			prefixes[prefix.Value()] = namespace
		}
	}
	return prefixes
}

func (q *query) bind(c *check) bindings {
	bound := maps.Clone(q.arguments)
	bound["this"], bound["currentShape"], bound["shapesGraph"] = c.focus, c.shape.node, shapesGraphName
	return bound
}

// selectFailures makes a result of each solution (section 5.3.2).
func (q *query) selectFailures(c *check) bool {
	bound := q.bind(c)
	answer := q.run(c, bound)
	if answer == nil {
		return false
	}
	defer answer.Close()
	for answer.Next() {
		row := maps.Clone(bound)
		for i, value := range answer.Row() {
			if !value.IsZero() {
				row[answer.Vars()[i]] = value
			}
		}
		if row["failure"] == literalTrue {
			return c.abort(errors.New("it reports a failure"))
		}
		if c.shape.path == nil {
			row["value"] = cmp.Or(row["value"], c.focus)
		}
		if !c.failWith(q.result(row)) {
			return false
		}
	}
	return answer.Err() == nil || c.abort(answer.Err())
}

func (q *query) askEachValue(c *check) bool {
	return c.each(func(value triples.Term) bool {
		bound := q.bind(c)
		bound["value"] = value
		answer := q.run(c, bound)
		if answer == nil {
			return false
		}
		defer answer.Close()
		return answer.Boolean() || c.failWith(q.result(bound))
	})
}

var placeholder = regexp.MustCompile(`\{[$?][\pL\d_]+\}`)

func (q *query) result(row bindings) Result {
	r := Result{Component: q.component, Constraint: q.source, Value: row["value"]}
	if row["path"].IsIRI() {
		r.Path = row["path"]
	}
	if row["message"].IsLiteral() {
		r.Messages = []triples.Term{row["message"]}
		return r
	}
	for _, message := range q.messages {
		text := placeholder.ReplaceAllStringFunc(message.Value(), func(mark string) string {
			if value, bound := row[mark[2:len(mark)-1]]; bound {
				return value.Value()
			}
			return mark
		})
		r.Messages = append(r.Messages, triples.LangString(text, message.Lang()))
	}
	return r
}

// run returns nil after a failure.
func (q *query) run(c *check, bound bindings) *sparql.Result {
	snapshot, err := c.queryable()
	var answer *sparql.Result
	if err == nil {
		answer, err = q.Run(c.ctx, snapshot, sparql.Options{Bindings: bound, OwnDefaultGraph: c.scratch != nil})
	}
	if err != nil {
		c.abort(err)
	}
	return answer
}

func (c *check) abort(err error) bool {
	c.err = cmp.Or(c.err, fmt.Errorf("the query of %s: %w", shapeName(c.shape), err))
	return false
}

// queryable returns the data as a snapshot, copying it the first time if need be.
func (v *Validator) queryable() (_ *store.Snapshot, err error) {
	if snapshot, ok := v.data.(*store.Snapshot); ok && !v.set.readsShapes {
		return snapshot, nil
	}
	if v.scratch != nil {
		return v.snapshot, nil
	}
	v.scratch = store.OpenMemory(store.Options{})
	_, err = v.scratch.Update(v.ctx, func(tx *store.Tx) error {
		if err := addAll(tx, v.data, none); err != nil || !v.set.readsShapes {
			return err
		}
		return addAll(tx, v.set.graph, shapesGraphName)
	})
	if err == nil {
		v.snapshot, err = v.scratch.Snapshot(v.ctx, store.Public)
	}
	if err != nil {
		v.Close()
	}
	return v.snapshot, err
}

func addAll(tx *store.Tx, src triples.Source, graph triples.Term) error {
	for t := range src.Match(none, none, none) {
		if err := tx.Add(t.In(graph)); err != nil {
			return err
		}
	}
	return src.Err()
}
