package registry

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/lodestone-rdf/lodestone/shapes"
	"github.com/lodestone-rdf/lodestone/triples"
	"github.com/lodestone-rdf/lodestone/triples/store"
)

// ValidateOptions say what to validate against. With neither Profile nor Shapes,
// that is each record's source's profile and the configured shapes.
type ValidateOptions struct {
	// Profile names a built-in profile.
	Profile string
	// Shapes are SHACL files, which together make one shapes graph.
	Shapes []string
}

// Validation is the outcome of validating files or a store.
type Validation struct {
	// Valid says that there is no violation, and that every file could be read.
	Valid bool `json:"valid"`
	// Checked counts the records that a shape applied to.
	Checked int `json:"checked"`
	// Violations, Cautions and Advice count the findings.
	Violations int `json:"violations"`
	Cautions   int `json:"warnings"`
	Advice     int `json:"infos"`
	// Levels counts the records at each quality level, from 0 (rejected) to 3, if any has one.
	Levels []int `json:"levels,omitempty"`
	// Records are those that have a finding or a level.
	Records []Verdict `json:"records"`
	// Failures are the first MaxListed files and records that could not be read.
	Failures []Problem `json:"failures"`
	// Notes say what was not checked.
	Notes []string `json:"notes,omitempty"`

	results []shapes.Result
}

// Validate checks the records in the snapshot.
func (s *Snapshot) Validate(ctx context.Context, options ValidateOptions) (*Validation, error) {
	chosen, err := s.registry.chooseProfiles(options)
	if err != nil {
		return nil, err
	}
	return s.validate(ctx, chosen, nil)
}

// ValidateFilesOptions say how to validate files.
type ValidateFilesOptions struct {
	ReadOptions
	ValidateOptions
}

// ValidateFiles checks files, private fields included. They are read together,
// so a record in one finds the agents described in another. It takes the
// registry's settings, but neither reads nor writes its store.
func (r *Registry) ValidateFiles(ctx context.Context, inputs []Input, options ValidateFilesOptions) (*Validation, error) {
	return r.validateFiles(ctx, inputs, options)
}

// ValidateUpload is ValidateFiles for files from anyone: they share Limits.ValidateMB to unpack into.
func (r *Registry) ValidateUpload(ctx context.Context, inputs []Input, options ValidateFilesOptions) (*Validation, error) {
	bounded := *r.settings
	bounded.distrust(len(inputs))
	return bounded.validateFiles(ctx, inputs, options)
}

func (s *settings) validateFiles(ctx context.Context, inputs []Input, options ValidateFilesOptions) (*Validation, error) {
	chosen, err := s.chooseProfiles(options.ValidateOptions)
	if err != nil {
		return nil, err
	}
	workspace, err := Open(ctx, Options{Base: s.base})
	if err != nil {
		return nil, err
	}
	defer workspace.Close()
	workspace.settings, workspace.scratch = s, true
	im := workspace.newImporter(ImportOptions{ReadOptions: options.ReadOptions})
	im.origins = map[triples.Term]origin{}
	if err := im.run(ctx, inputs); err != nil {
		return nil, err
	}
	snapshot, err := workspace.Snapshot(ctx, store.WithPrivate)
	if err != nil {
		return nil, err
	}
	defer snapshot.Close()
	v, err := snapshot.validate(ctx, chosen, im.origins)
	if err != nil {
		return nil, err
	}
	v.Valid, v.Failures = v.Valid && im.Failed == 0, im.Failures
	return v, nil
}

// chooseProfiles returns the profiles to apply. A nil one stands for each record's source's.
func (s *settings) chooseProfiles(options ValidateOptions) ([]*profile, error) {
	if options.Profile == "" && len(options.Shapes) == 0 {
		return append([]*profile{nil}, s.shapes...), nil
	}
	chosen, err := s.loadShapes(options.Shapes)
	if err != nil || options.Profile == "" {
		return chosen, err
	}
	p, err := namedProfile(options.Profile)
	return append([]*profile{p}, chosen...), err
}

// survey gathers a Validation.
type survey struct {
	*examiner
	*Validation
	read     map[triples.Term]origin
	verdicts map[triples.Term]*rankedVerdict
	checked  map[triples.Term]bool
	// unasked is set if a record's profile has private fields that the snapshot lacks.
	unasked bool
}

type rankedVerdict struct {
	Verdict
	order int
	part  int // 1 for what follows the record that describes it
}

func (s *Snapshot) validate(ctx context.Context, chosen []*profile, read map[triples.Term]origin) (*Validation, error) {
	v := &survey{
		examiner: s.newExaminer(ctx), Validation: &Validation{Records: []Verdict{}, Failures: []Problem{}},
		read: read, verdicts: map[triples.Term]*rankedVerdict{}, checked: map[triples.Term]bool{},
	}
	defer v.close()
	for _, p := range chosen {
		// The core targets every kind of record.
		enumerating := builtIn[coreProfile]()
		if p != nil && p.ofUser {
			enumerating = p
			if caveat := p.caveat(); caveat != "" {
				v.Notes = append(v.Notes, caveat)
			}
		}
		for _, node := range v.validator(enumerating, s.Snapshot).Targets() {
			v.examine(p, node)
			if err := v.err(); err != nil {
				return nil, err
			}
		}
	}
	v.finish()
	return v.Validation, v.err()
}

func (v *survey) examine(p *profile, node triples.Term) {
	from := v.originOf(node)
	// An agent that a record mentions is an object of its own only to a registry.
	if isPart := from.record != node; isPart && (p == nil || !p.ofUser && !p.hasLevels()) {
		return
	}
	if p == nil {
		p = profileOfSource(from.format)
	}
	if p.hasLevels() && !v.isObject(node) {
		return
	}
	// A user's shapes reach the parts by their own targets.
	results, applies := v.check(p, node, p.coversParts() && !p.ofUser)
	if !applies {
		return
	}
	if p.ofUser {
		node = from.record
	}
	v.checked[node] = true
	if !v.seesAll && !v.unasked {
		_, v.unasked = triples.First(p.Graph(), triples.Term{}, shapePrivate, triples.Term{})
	}
	if len(results) == 0 && !p.hasLevels() {
		return
	}
	verdict, findings := v.verdict(node, from), p.findings(v.Snapshot, node, from.format, results)
	verdict.Findings, v.results = append(verdict.Findings, findings...), append(v.results, results...)
	if p.hasLevels() {
		verdict.Level = new(levelOf(findings))
	}
}

func (v *survey) verdict(node triples.Term, from origin) *rankedVerdict {
	if v.verdicts[node] == nil {
		if read, ok := v.read[from.record]; ok {
			from.file, from.line, from.order = read.file, read.line, read.order
		}
		v.verdicts[node] = &rankedVerdict{order: cmp.Or(from.order, math.MaxInt), Verdict: Verdict{
			IRI: cmp.Or(iriText(node), node.String()), Title: titleOf(v.Snapshot, node),
			Format: from.format, File: from.file, Line: from.line, Findings: []Finding{},
		}}
		if from.record != node {
			v.verdicts[node].part = 1
		}
	}
	return v.verdicts[node]
}

func (v *survey) finish() {
	ranked := make([]*rankedVerdict, 0, len(v.verdicts))
	for _, verdict := range v.verdicts {
		ranked = append(ranked, verdict)
	}
	slices.SortFunc(ranked, func(a, b *rankedVerdict) int {
		return cmp.Or(cmp.Compare(a.order, b.order), cmp.Compare(a.File, b.File), cmp.Compare(a.part, b.part), cmp.Compare(a.IRI, b.IRI))
	})
	counts := map[Gravity]int{}
	for _, verdict := range ranked {
		sortFindings(verdict.Findings)
		v.Records = append(v.Records, verdict.Verdict)
		for _, f := range verdict.Findings {
			counts[f.Severity]++
		}
		if verdict.Level != nil {
			if v.Levels == nil {
				v.Levels = make([]int, topLevel+1)
			}
			v.Levels[*verdict.Level]++
		}
	}
	v.Checked, v.Violations, v.Cautions, v.Advice = len(v.checked), counts[Violation], counts[Caution], counts[Advice]
	v.Valid = v.Violations == 0
	if v.Checked == 0 {
		v.Notes = append(v.Notes, "Nothing was checked: no shape targets anything in the data.")
	}
	if v.unasked {
		v.Notes = append(v.Notes, "Mandatory fields that are private were not checked; --private includes them.")
	}
}
