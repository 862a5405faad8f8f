package input

import (
	"slices"
	"strings"
	"testing"
)

func parse(t *testing.T, document string) *Element {
	t.Helper()
	root, err := ParseXML(strings.NewReader(document), Options{})
	if err != nil {
		t.Fatal(err)
	}
	return root
}

func TestPaths(t *testing.T) {
	root := parse(t, `<r xmlns:p="u:p"><a><b>1</b><p:c>2</p:c></a><a><b>3</b><d><b>4<b>5</b></b></d></a><b/></r>`)
	for path, want := range map[string]string{"a/b": "1 3", "a/b|c": "1 2 3", "*/c": "2", "//b": "1 3 45", "a//b": "1 3 45", "//d/b": "45", "x/b": ""} {
		if got := strings.Join(root.Texts(path), " "); got != want {
			t.Errorf("%s: got %q, want %q", path, got, want)
		}
	}
	if absent := root.Find("x"); absent.Find("y").Text()+absent.Attr("z")+absent.OwnText()+absent.RawText() != "" {
		t.Error("a missing element has text")
	}
}

func TestElementText(t *testing.T) {
	root := parse(t, "<r xml:lang='fr'> a<i>b</i>\n c<p>d<br/>e</p><p xml:lang=''>f</p></r>")
	got := []string{root.Text(), root.Paragraphs(), root.OwnText(), root.RawText(), root.Find("i").Lang, root.All("p")[1].Lang}
	if want := []string{"ab c d e f", "ab c\n\nd\ne\n\nf", "a c", " ab\n cdef", "fr", ""}; !slices.Equal(got, want) {
		t.Errorf("got %q, want %q", got, want)
	}
}

func TestUnread(t *testing.T) {
	root := parse(t, `<r id="1" xml:lang="en"><a x="1" y="2">t<i z="3"/></a><b>loose<c>t</c><d>t</d></b><e><f>t</f></e><empty/><link href="u"/><s>t</s></r>`)
	root.Find("a").Text()
	root.Find("a").Attr("x")
	root.Find("b/c").Text()
	root.Find("s").Skip()
	if got, want := root.Unread("id"), []string{"a/@y", "b/text()", "b/d", "e", "link"}; !slices.Equal(got, want) {
		t.Errorf("got %q, want %q", got, want)
	}
}

func TestStream(t *testing.T) {
	root, err := Open(strings.NewReader(`<r><passed><x>1</x></passed><loaded><x>2</x></loaded><kept>3</kept><left><x>4</x><x>5</x></left><last/></r>`), Options{})
	if err != nil {
		t.Fatal(err)
	}
	var got []string
	for e, err := range root.Stream() {
		preview := e.Preview().Text()
		switch e.Name {
		case "loaded":
			err = e.Load()
		case "kept":
			err = e.Keep()
		case "left":
			for _, err = range e.Stream() {
				break
			}
		}
		if err != nil {
			t.Fatal(err)
		}
		got = append(got, e.Name+":"+preview+":"+e.Text())
	}
	if want := []string{"passed:1:", "loaded:2:2", "kept:3:3", "left:45:", "last::"}; !slices.Equal(got, want) || root.Text() != "3" {
		t.Errorf("got %q and %q, want %q and only what was kept", got, root.Text(), want)
	}
}

func TestPreviewLeavesAnErrorForTheReader(t *testing.T) {
	root, _ := Open(strings.NewReader("<r><a>\n</b></r>"), Options{})
	if root.Preview().Find("a") == nil {
		t.Error("the preview lacks what came before the fault")
	}
	if err := root.Load(); err == nil || !strings.HasPrefix(err.Error(), "line 2") {
		t.Errorf("got %v", err)
	}
}
