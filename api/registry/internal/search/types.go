package search

// Query says what to find. A hit meets every part that is not empty.
type Query struct {
	// Q is searched for in all fields, and the others in the index of their name.
	Q           string `json:"q,omitempty"`
	Title       string `json:"title,omitempty"`
	Description string `json:"description,omitempty"`
	Subject     string `json:"subject,omitempty"`
	AvailableBy string `json:"available_by,omitempty"`
	// Dewey is the start of a Dewey class.
	Dewey string `json:"dewey,omitempty"`
	// From and Until are years, months or days, both included. Either may be left open.
	From  string `json:"from,omitempty"`
	Until string `json:"until,omitempty"`
	// Filters holds, by a facet's name, values that a hit must all have.
	Filters map[string][]string `json:"filters,omitempty"`

	// Sort is "relevance" (the default), "title", "oldest" or "newest".
	Sort   string `json:"sort,omitempty"`
	Offset int    `json:"offset,omitempty"`
	// Limit is the most hits to return: 20 by default, 1,000 at most, none if negative.
	Limit int `json:"limit,omitempty"`
	// FacetLimit is the most values of each facet: 10 by default, 1,000 at most, none if negative.
	FacetLimit int `json:"facet_limit,omitempty"`
	// Decades asks for the Result's Decades.
	Decades bool `json:"decades,omitempty"`
}

// Result is one page of hits, with counts over all of them.
type Result struct {
	Total  int     `json:"total"`
	Offset int     `json:"offset"`
	Limit  int     `json:"limit"`
	Hits   []Hit   `json:"hits"`
	Facets []Facet `json:"facets"`
	// Decades are in order, and leave out those with no hits.
	Decades []Decade `json:"decades,omitempty"`
	// Indexing says that the index is behind the store, so hits may be missing.
	Indexing bool `json:"indexing"`
}

// Hit is a resource that was found.
type Hit struct {
	IRI string `json:"iri"`
	// Title is never empty: it falls back on an identifier, dates or the IRI.
	Title string `json:"title"`
	// Kind is a view.Kind, or "other".
	Kind  string  `json:"kind"`
	Score float64 `json:"score"`
	// TitleRuns is the whole Title.
	TitleRuns []Run `json:"title_runs"`
	// Fragments show matches outside the title or, with none, the description's start.
	Fragments []Fragment `json:"fragments,omitempty"`
}

// Fragment is a piece of a hit's text.
type Fragment struct {
	// Field is "title" (another title), "description", "subject" or "other".
	Field string `json:"field"`
	Runs  []Run  `json:"runs"`
}

// Run is plain text that matched the query, or did not.
type Run struct {
	Text  string `json:"text"`
	Match bool   `json:"match,omitempty"`
}

// Facet counts the hits by one of their properties.
type Facet struct {
	// Name is a key of Query.Filters.
	Name  string `json:"name"`
	Label string `json:"label"`
	// Values has the commonest first, and always those that the query filters on.
	Values []FacetValue `json:"values"`
	// More says that there are other values.
	More bool `json:"more,omitempty"`
}

// FacetValue is a value of a Facet, with how many hits have it.
type FacetValue struct {
	// Value is what to put in Query.Filters.
	Value    string `json:"value"`
	Label    string `json:"label"`
	Count    int    `json:"count"`
	Selected bool   `json:"selected,omitempty"`
}

// Decade is how many hits have contents from the ten years that begin with Start.
type Decade struct {
	Start int `json:"start"`
	Count int `json:"count"`
}
