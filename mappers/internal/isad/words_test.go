package isad

import (
	"strings"
	"testing"
)

func TestPeriods(t *testing.T) {
	for in, want := range map[string]string{
		"1918/1941": "1918/1941", "1900, 1905-1910.": "1900/1900 1905/1910", "March 3, 1900": "1900-03-03/1900-03-03",
		"[1984?]": "1984/1984", "circa 1900-ca. 1910": "1900/1910", "1940s": "1940/1949", "1940s-1950s": "1940/1959", "1940s-1972": "1940/1972",
		"1992 April 5-11": "1992-04-05/1992-04-11", "1991 November-December": "1991-11/1991-12", "1992 April 26-May 2": "1992-04-26/1992-05-02",
		"5-11 April 1992": "1992-04-05/1992-04-11", "June-August 1926": "1926-06/1926-08", "1 Dec. 1900": "1900-12-01/1900-12-01",
		"undated": "", "after 1955": "", "1900, undated": "", "01/02/1950": "", "19th century": "", "[19--]": "",
	} {
		var got []string
		for _, period := range Periods(in) {
			got = append(got, period.String())
		}
		if strings.Join(got, " ") != want {
			t.Errorf("%q: got %q, want %q", in, got, want)
		}
	}
}

func TestIsPlaceholder(t *testing.T) {
	for in, want := range map[string]bool{"": true, "0": true, "???": true, "XXXX": true, "N/A": true, "ead.xml": true, "XXX": false, "10": false, "MS 1": false, "甲": false} {
		if IsPlaceholder(in) != want {
			t.Errorf("%q: want %t", in, want)
		}
	}
}
