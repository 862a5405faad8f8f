package registry

// Gravity is how much a Finding matters: one of SHACL's severities.
type Gravity string

// The gravities. Only a Violation makes a record invalid.
const (
	Violation Gravity = "violation"
	Caution   Gravity = "warning"
	Advice    Gravity = "info"
)

// Finding is one thing that a profile has to say about a record.
type Finding struct {
	Severity Gravity `json:"severity"`
	// Profile names the profile, or the file of shapes.
	Profile string `json:"profile"`
	// Message says what to add or change.
	Message string `json:"message"`
	// Field is where that goes, as the record's own format names it. It is
	// empty if Lodestone reads no such field from that format.
	Field string `json:"field,omitempty"`
	// Path is the IRI of the property, if the finding is about just one.
	Path string `json:"path,omitempty"`
	// Part names the service, agent or other part of the record that is meant, if any.
	Part string `json:"part,omitempty"`
	// Value is the value at fault, if there is one.
	Value string `json:"value,omitempty"`
	// Level is the quality level that the finding keeps the record from. A
	// rejection has level 1. It is 0 for any other finding.
	Level int `json:"level,omitempty"`
}

// String returns the finding as one sentence or two.
func (f Finding) String() string {
	text := f.Message
	if f.Part != "" {
		text = f.Part + ": " + text
	}
	if f.Value != "" {
		text += " Found: " + f.Value + "."
	}
	if f.Field != "" {
		text += " [" + f.Field + "]"
	}
	return text
}

// Readiness is how Research Data Australia would take a record's public data.
type Readiness struct {
	// Level is the quality level, from 1 to 3, or 0 if the record would be rejected.
	Level int `json:"level"`
	// Rejections are the reasons for level 0.
	Rejections []Finding `json:"rejections"`
	// ToRaise is what the higher levels need, the nearest level first.
	ToRaise []Finding `json:"toRaise"`
}

// Assessment is what one record's page can say of its quality.
type Assessment struct {
	// Profile names the profile of the record's source, and ProfileTitle is for people.
	Profile, ProfileTitle string
	// Findings are that profile's and those of the configured shapes, the gravest first.
	Findings []Finding
	// Readiness is nil for a resource that is not published as RIF-CS.
	Readiness *Readiness
}

// Verdict is what validation found in one record.
type Verdict struct {
	IRI   string `json:"iri"`
	Title string `json:"title,omitempty"`
	// Format, File and Line say where the record came from, as far as is known.
	Format string `json:"format,omitempty"`
	File   string `json:"file,omitempty"`
	Line   int    `json:"line,omitempty"`
	// Level is as in Readiness, and is set only by the profile rda.
	Level *int `json:"level,omitempty"`
	// Findings has the gravest first.
	Findings []Finding `json:"findings"`
}
