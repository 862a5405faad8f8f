package web

import (
	"math"
	"regexp"
	"strconv"
	"strings"
	"testing"

	"github.com/lodestone-rdf/lodestone/api/registry"
)

func TestRewordings(t *testing.T) {
	for _, c := range []struct {
		reword     func(string) string
		text, want string
	}{
		{readableDates, "1851/1974", "1851–1974"},
		{readableDates, "1903-11-02/1904-02", "1903-11-02 to 1904-02"},
		{readableDates, "1990/", "from 1990"},
		{readableDates, "1990/1990", "1990"},
		{readableDates, "and/or", "and/or"},
		{readablePlace, "name=Bay; east=152.5; north=-33.5; projection=WGS84", "Bay (33.5° S, 152.5° E)"},
		{readablePlace, "northlimit=2; southlimit=-1; westlimit=-4; eastlimit=3", "1° S to 2° N, 4° W to 3° E"},
		{readablePlace, "east=50; north=60; units=m", "east=50; north=60; units=m"},
		{readablePlace, "North; East", "North; East"},
		{languageName, "fr", "French"},
		{languageName, "und-Latn", "Latin script"},
		{languageName, "Mostly in Welsh", "Mostly in Welsh"},
		{spaced, "isOutputOf", "is output of"},
		{spaced, "downloadURL", "download URL"},
		{withoutCode, "applied Applied research", "Applied research"},
		{withoutCode, "Wagga Wagga", "Wagga Wagga"},
		{outside, "doi:10.5072/a#b", "https://doi.org/10.5072/a%23b"},
		{outside, "mailto:a@example.org", "mailto:a@example.org"},
		{outside, "java\tscript:alert(1)", ""},
		{outside, "http:relative", ""},
	} {
		if got := c.reword(c.text); got != c.want {
			t.Errorf("%q became %q, want %q", c.text, got, c.want)
		}
	}
}

func TestChartSurvivesWildDates(t *testing.T) {
	decades := []registry.DecadeCount{{Start: -50, Count: 1}, {Start: 200, Count: 1}, {Start: 1900, Count: 4}, {Start: 1920, Count: 2}, {Start: 9990, Count: 1}}
	c := newChart(decades, func(from, until string) string { return from + ".." + until })
	var got []string
	for _, b := range c.Bars {
		got = append(got, b.Href+" "+b.Height)
	}
	if want := "1900..1909 100.00%, ,1920..1929 50.00%"; strings.Join(got, ",") != want || c.Earlier.Href != "..1899" {
		t.Errorf("got %q and %v, want %q", got, c.Earlier, want)
	}
}

// luminance is WCAG 2's relative luminance of a colour such as "0a5f6e".
func luminance(colour string) (sum float64) {
	for i, weight := range []float64{0.2126, 0.7152, 0.0722} {
		n, _ := strconv.ParseUint(colour[2*i:2*i+2], 16, 8)
		if c := float64(n) / 255; c <= 0.04045 {
			sum += weight * c / 12.92
		} else {
			sum += weight * math.Pow((c+0.055)/1.055, 2.4)
		}
	}
	return sum
}

func TestContrastMeetsAA(t *testing.T) {
	inks := map[string]string{
		"page": "ink soft link holding data agent", "band": "ink soft link holding data agent", "card": "ink soft link holding data agent",
		"link": "on-link", "deep": "on-deep on-deep-soft glow", "mark": "ink", "bad-ground": "ink bad", "good-ground": "ink link",
	}
	light, dark, _ := strings.Cut(string(styles), "prefers-color-scheme: dark")
	colours := map[string]string{}
	for _, scheme := range []string{light, dark} {
		for _, m := range regexp.MustCompile(`--([a-z-]+): #([0-9a-f]{6})`).FindAllStringSubmatch(scheme, -1) {
			colours[m[1]] = m[2]
		}
		for ground, names := range inks {
			for ink := range strings.FieldsSeq(names) {
				a, b := luminance(colours[ink])+0.05, luminance(colours[ground])+0.05
				if ratio := max(a, b) / min(a, b); ratio < 4.5 {
					t.Errorf("%s #%s on %s #%s has a contrast of %.2f", ink, colours[ink], ground, colours[ground], ratio)
				}
			}
		}
	}
}
