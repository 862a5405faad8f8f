// Works on a server through Comunica. Arguments: the endpoint, the token, the IRI of the sample thesis.

import assert from 'node:assert/strict';
import { QueryEngine } from '@comunica/query-sparql';

const [endpoint, token, thesis] = process.argv.slice(2);
const prefixes = 'PREFIX : <http://example.org/> PREFIX dc: <http://purl.org/dc/elements/1.1/> ';
const engine = new QueryEngine();

const requests = [];
function logged(input, init, rewrite = (url) => url) {
  const url = new URL(input.url ?? input);
  assert.equal(url.origin, new URL(endpoint).origin);
  requests.push(url.pathname + url.search + (init?.body ?? ''));
  return fetch(rewrite(url.href), init);
}
const from = (...sources) => ({ sources, fetch: logged });

async function column(query, context) {
  const rows = await (await engine.queryBindings(prefixes + query, context)).toArray();
  return rows.map((row) => row.get('o').value);
}

// Comunica would also guess from the /sparql in the address. Marking the
// description's sd:endpoint shows that it goes by the description.
async function marked(input, init) {
  const response = await logged(input, init, (url) => url.replace('/described', ''));
  const body = (await response.text()).replace(/(endpoint>? <[^>]*)>/, '$1/described>');
  const headers = { 'content-type': response.headers.get('content-type') };
  return Object.defineProperty(new Response(body, { status: response.status, headers }), 'url', { value: response.url });
}
const discovered = { sources: [endpoint], fetch: marked };
assert.deepEqual(await column('SELECT ?o { :a :p ?o } ORDER BY ?o', discovered), ['0', '1', '2']);
assert.match(requests.at(-1), /^\/sparql\/described.*SELECT/s);
await engine.invalidateHttpCache();

assert.deepEqual(await column('SELECT ?o { GRAPH ?o { :a :p 2 } }', from(endpoint)), ['http://example.org/g2']);
assert.equal(await engine.queryBoolean(prefixes + 'ASK { :a :p 9 }', from(endpoint)), false);
const quads = await (await engine.queryQuads(prefixes + 'CONSTRUCT WHERE { :a :p ?o }', from(endpoint))).toArray();
assert.deepEqual(quads.map((quad) => quad.object.value).sort(), ['0', '1', '2']);

// A record's IRI as a document, alone and joined with the endpoint.
const title = 'Eel migration past the tide mills of Wexmoor';
assert.deepEqual(await column(`SELECT ?o { <${thesis}> dc:title ?o }`, from(thesis)), [title]);
assert.deepEqual(await column('SELECT DISTINCT ?o { ?s dc:title ?o . :a :p 1 }', from(thesis, endpoint)), [title]);

await engine.queryVoid(prefixes + 'INSERT DATA { :b :q "Zoë文" }', { ...from(endpoint), httpAuth: `anyone:${token}` });

console.log('ok');
