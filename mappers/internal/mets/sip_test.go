package mets_test

import (
	"archive/zip"
	"bytes"
	"crypto/md5"
	"errors"
	"fmt"
	"io"
	"maps"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/lodestone-rdf/lodestone/mappers"
	"github.com/lodestone-rdf/lodestone/testdata/crosswalk"
	"github.com/lodestone-rdf/lodestone/testdata/rdftest"
	"github.com/lodestone-rdf/lodestone/testdata/testenv"
	"github.com/lodestone-rdf/lodestone/triples"
)

// sip is a package, unpacked.
type sip struct {
	crosswalk.Output
	entries  map[string]string
	manifest crosswalk.Node
}

func pack(t *testing.T, im *crosswalk.Import, options mappers.WriteOptions) sip {
	t.Helper()
	s := sip{Output: im.Write(t, "sip", options), entries: map[string]string{}}
	archive, err := zip.NewReader(bytes.NewReader(s.Bytes), int64(len(s.Bytes)))
	if err != nil {
		t.Fatal(err)
	}
	for _, f := range archive.File {
		r, err := f.Open()
		if err != nil {
			t.Fatal(err)
		}
		content, err := io.ReadAll(r)
		if _, twice := s.entries[f.Name]; err != nil || twice {
			t.Fatalf("entry %s: repeated %v, error %v", f.Name, twice, err)
		}
		s.entries[f.Name] = string(content)
	}
	s.manifest = crosswalk.Output{Bytes: []byte(s.entries["mets.xml"])}.XML(t)
	return s
}

func sample(t *testing.T) (*crosswalk.Import, mappers.WriteOptions) {
	t.Helper()
	im := crosswalk.ReadFile(t, testenv.Root(t, "testdata", "samples", "ddi-ferry-survey.xml"), mappers.ReadOptions{})
	return im, mappers.WriteOptions{Files: testenv.Root(t, "testdata", "files"), Institution: "Example Archive"}
}

// naming returns a study whose files have the names.
func naming(t *testing.T, names ...string) *crosswalk.Import {
	t.Helper()
	turtle := `:rec a dcmitype:Collection ; dc:title "T" `
	for i, name := range names {
		turtle += fmt.Sprintf("; dcat:distribution [ schema:position %d ; premis:originalName %s ]", i+1, triples.String(name))
	}
	return crosswalk.Turtle(t, turtle+".")
}

func folder(t *testing.T, files map[string]string) string {
	t.Helper()
	dir := t.TempDir()
	for name, content := range files {
		path := filepath.Join(dir, name)
		if err := errors.Join(os.MkdirAll(filepath.Dir(path), 0o700), os.WriteFile(path, []byte(content), 0o600)); err != nil {
			t.Fatal(err)
		}
	}
	return dir
}

const (
	files   = "fileSec/fileGrp/file"
	hrefs   = files + "/FLocat[LOCTYPE=URL]/@href"
	objects = "amdSec/techMD/mdWrap[MDTYPE=PREMIS]/xmlData/premis/object"
	mods    = "dmdSec/mdWrap[MDTYPE=MODS]/xmlData/mods"
)

func TestDSpaceRules(t *testing.T) {
	im, options := sample(t)
	s := pack(t, im, options)
	m, names := s.manifest, []string{"ferry-passengers.csv", "ferry-questionnaire.txt"}

	t.Run("mets.xml is at the root, in its namespace, with no DOCTYPE", func(t *testing.T) {
		if m.XMLName.Space != "http://www.loc.gov/METS/" || m.XMLName.Local != "mets" || strings.Contains(s.entries["mets.xml"], "DOCTYPE") {
			t.Error(s.entries["mets.xml"])
		}
	})
	t.Run("the root has an ID and the profile", func(t *testing.T) {
		if m.Attr("ID") == "" || m.Attr("PROFILE") != "DSpace METS SIP Profile 1.0" {
			t.Error(m.Attrs)
		}
	})
	t.Run("the first div names the dmdSec", func(t *testing.T) { m.Want(t, "structMap/div/@DMDID", m.All("dmdSec")[0].Attr("ID")) })
	t.Run("each file has a div, and none is primary", func(t *testing.T) {
		m.Want(t, "structMap/div/div/fptr/@FILEID", m.Texts(files+"/@ID")...)
		m.Want(t, "structMap/div/fptr")
	})
	t.Run("the dmdSec has one child: MODS with a title", func(t *testing.T) {
		m.Want(t, mods+"/titleInfo[type=]/title", "Exampleton Ferry Passenger Survey, 2019")
		if n := len(m.All("dmdSec")[0].Children); n != 1 {
			t.Errorf("%d children", n)
		}
	})
	t.Run("a name has one part and the role author", func(t *testing.T) {
		m.Want(t, mods+"/name/namePart", "Specimen, Zoë", "Placeholder, André", "Exampleton Harbour Office")
		m.Want(t, mods+"/name/role/roleTerm", "author", "author", "author")
	})
	t.Run("ADMID names the amdSec, which holds only PREMIS", func(t *testing.T) {
		m.Want(t, files+"/@ADMID", m.Texts("amdSec/@ID")...)
		m.Want(t, "amdSec/techMD/mdWrap/@MDTYPE", "PREMIS", "PREMIS")
		m.Want(t, objects+"/originalName", names...)
	})
	t.Run("PREMIS is 1.0 whatever is asked", func(t *testing.T) {
		options := options
		options.PREMIS = "3.0"
		asked := pack(t, im, options)
		if space := asked.manifest.All(objects)[0].XMLName.Space; space != "http://www.loc.gov/standards/premis" || len(asked.Warnings) != 1 {
			t.Errorf("namespace %s, warnings %q", space, asked.Warnings)
		}
	})
	t.Run("size and MD5 are real", func(t *testing.T) {
		for i, object := range m.All(objects) {
			content, err := os.ReadFile(filepath.Join(options.Files, names[i]))
			if err != nil || s.entries[names[i]] != string(content) {
				t.Fatalf("%s is not packed as it is: %v", names[i], err)
			}
			object.Want(t, "objectCharacteristics/size", strconv.Itoa(len(content)))
			object.Want(t, "objectCharacteristics/fixity/messageDigestAlgorithm", "MD5")
			object.Want(t, "objectCharacteristics/fixity/messageDigest", fmt.Sprintf("%x", md5.Sum(content)))
		}
	})
	t.Run("one flat fileGrp of CONTENT", func(t *testing.T) {
		m.Want(t, "fileSec/fileGrp/@USE", "CONTENT")
		m.Want(t, "fileSec/fileGrp/fileGrp")
	})
	t.Run("a file has a type and points to its entry, not its URL", func(t *testing.T) {
		m.Want(t, hrefs, names...)
		m.Want(t, files+"/@MIMETYPE", "text/csv", "text/plain")
		m.Want(t, files+"/FContent")
	})
	t.Run("it is valid", func(t *testing.T) { testenv.ValidXML(t, "mets/sip.xsd", []byte(s.entries["mets.xml"])) })
}

func TestMD5ComesBeforeTheUNF(t *testing.T) {
	im := crosswalk.Turtle(t, `:rec a dcmitype:Collection ; dc:title "T" ;
		dcat:distribution [ premis:originalName "a" ; premis:fixity [ dc:type "VDC:UNF" ; rdf:value "UNF:6:x" ] ] .`)
	s := pack(t, im, mappers.WriteOptions{Files: folder(t, map[string]string{"a": "abc"})})
	s.manifest.Want(t, objects+"/objectCharacteristics/fixity/messageDigest", "900150983cd24fb0d6963f7d28e17f72", "UNF:6:x")
}

func TestRolesAreThoseDSpaceHas(t *testing.T) {
	im := crosswalk.Turtle(t, `:rec a dcmitype:Collection ; dc:title "T" ; dc:creator "A" ; dc:contributor "B" ; swrc:supervisor "C" .`)
	pack(t, im, mappers.WriteOptions{}).manifest.Want(t, mods+"/name/role/roleTerm", "author", "other", "advisor")
}

func TestRefusalsWriteNothing(t *testing.T) {
	im, _ := sample(t)
	for _, c := range []struct {
		im      *crosswalk.Import
		options mappers.WriteOptions
		want    string
	}{
		{crosswalk.Turtle(t, `:rec a dcmitype:Collection ; dc:identifier "1" .`), mappers.WriteOptions{}, "no title"},
		{im, mappers.WriteOptions{Files: filepath.Join(t.TempDir(), "absent")}, "the folder of data files"},
		{im, mappers.WriteOptions{PREMIS: "2.2"}, "1.0 or 3.0"},
	} {
		for _, format := range []string{"sip", "mets"} {
			if out, err := c.im.TryWrite(format, c.options); err == nil || !strings.Contains(err.Error(), c.want) || len(out.Bytes) > 0 {
				t.Errorf("%s: %d bytes and error %v, want %q", format, len(out.Bytes), err, c.want)
			}
		}
	}
}

func TestAbsentFilesAreLeftOut(t *testing.T) {
	dir := folder(t, map[string]string{"empty": "", "sub/x": "x", "there": "x"})
	s := pack(t, naming(t, "absent", "empty", "sub", "there", "./there"), mappers.WriteOptions{Files: dir})
	s.manifest.Want(t, hrefs, "there")
	s.manifest.Want(t, objects+"/originalName", "there")
	for i, why := range []string{"not in the folder", "is empty", "not a regular file", "same name"} {
		if len(s.Warnings) != 4 || !strings.Contains(s.Warnings[i], why) {
			t.Fatalf("warning %d should say %q: %q", i, why, s.Warnings)
		}
	}

	im, _ := sample(t)
	s = pack(t, im, mappers.WriteOptions{})
	if s.manifest.Want(t, "fileSec"); len(s.entries) != 1 || len(s.Warnings) != 2 {
		t.Errorf("with no folder: %d entries, warnings %q", len(s.entries), s.Warnings)
	}
}

func TestNamesStayInTheFolder(t *testing.T) {
	outer := folder(t, map[string]string{"outside.txt": "OUTSIDE", "files/inside.txt": "inside"})
	dir, outside := filepath.Join(outer, "files"), filepath.Join(outer, "outside.txt")
	for link, target := range map[string]string{"absolute": outside, "relative": "../outside.txt", "up": "..", "alias": "inside.txt"} {
		if err := os.Symlink(target, filepath.Join(dir, link)); err != nil {
			t.Skipf("needs symbolic links: %v", err)
		}
	}
	names := []string{"../outside.txt", `..\outside.txt`, "x/../../outside.txt", outside, "absolute", "relative", "up/outside.txt", "..", "/", "a\x00b"}
	s := pack(t, naming(t, append(names, "alias")...), mappers.WriteOptions{Files: dir})
	if len(s.entries) != 2 || s.entries["alias"] != "inside" || len(s.Warnings) != len(names) {
		t.Errorf("entries %q, warnings %q", slices.Sorted(maps.Keys(s.entries)), s.Warnings)
	}
}

func TestEntryNamesAreSafeAndUnique(t *testing.T) {
	onDisk := map[string]string{
		"METS.xml": "METS.xml", "a b%20.csv": "a b%20.csv", "a_b_20.csv": "a_b_20.csv", `sub\x.csv`: "sub/x.csv",
		`C:\My data\x.csv`: "x.csv", "../../up.csv": "up.csv", "数据.csv": "数据.csv", "caf\u00e9.txt": "cafe\u0301.txt",
		"aux.txt": "aux.txt", ".hidden": ".hidden", strings.Repeat("n", 200): strings.Repeat("n", 200),
	}
	names, contents := slices.Sorted(maps.Keys(onDisk)), map[string]string{}
	for name, path := range onDisk {
		contents[path] = name
	}
	s := pack(t, naming(t, names...), mappers.WriteOptions{Files: folder(t, contents)})
	s.manifest.Want(t, objects+"/originalName", names...)
	safe := regexp.MustCompile(`^\w[\w.-]{0,110}$`)
	for i, href := range s.manifest.Texts(hrefs) {
		if !safe.MatchString(href) || strings.EqualFold(href, "mets.xml") || href == "aux.txt" || s.entries[href] != names[i] {
			t.Errorf("%q is the entry %q, which holds %q", names[i], href, s.entries[href])
		}
	}
}

func TestSameBytesEachTime(t *testing.T) {
	im, options := sample(t)
	copies := t.TempDir()
	if err := os.CopyFS(copies, os.DirFS(options.Files)); err != nil {
		t.Fatal(err)
	}
	first := pack(t, im, options)
	if options.Files = copies; !bytes.Equal(first.Bytes, pack(t, im, options).Bytes) {
		t.Error("newer copies of the files give another zip")
	}
	if manifest := im.Write(t, "mets", options); string(manifest.Bytes) != first.entries["mets.xml"] {
		t.Error("mets is not the zip's manifest")
	}
}

func TestManifestAlonePointsToURLs(t *testing.T) {
	im := crosswalk.Turtle(t, `:rec a dcmitype:Collection ; dc:title "T" ; dcat:distribution
		[ schema:position 1 ; premis:originalName "a" ], [ schema:position 2 ; dcat:downloadURL :b ] .
		:other a dcmitype:Collection ; dc:title "U" ; dcat:distribution :c .`)
	for _, options := range []mappers.WriteOptions{{}, {Files: t.TempDir(), Embedded: true}} {
		out := im.Write(t, "mets", options)
		out.XML(t).Want(t, hrefs, "http://example.org/b")
		out.XML(t).Want(t, objects+"/originalName", "a", "b")
		if len(out.Warnings) != 1 {
			t.Errorf("warnings: %q", out.Warnings)
		}
	}
	both := im.Write(t, "mets", mappers.WriteOptions{}, rdftest.Ex.Term("rec"), rdftest.Ex.Term("other"))
	ids := regexp.MustCompile(` ID="[^"]*"`).FindAllString(string(both.Bytes), -1)
	if slices.Sort(ids); len(slices.Compact(slices.Clone(ids))) != len(ids) {
		t.Errorf("two manifests share an ID: %q", ids)
	}
	testenv.ValidXML(t, "mets/sip.xsd", im.Write(t, "mets", mappers.WriteOptions{}).Bytes, im.Write(t, "mets", mappers.WriteOptions{PREMIS: "3.0"}).Bytes)
}

// BenchmarkPack shows that memory does not grow with a file's size.
func BenchmarkPack(b *testing.B) {
	dir, content := b.TempDir(), bytes.Repeat([]byte("1,work,12\n"), 3<<20)
	if err := os.WriteFile(filepath.Join(dir, "a"), content, 0o600); err != nil {
		b.Fatal(err)
	}
	im := crosswalk.Turtle(b, `:rec a dcmitype:Collection ; dc:title "T" ; dcat:distribution [ premis:originalName "a" ] .`)
	b.SetBytes(int64(len(content)))
	b.ReportAllocs()
	for b.Loop() {
		im.Write(b, "sip", mappers.WriteOptions{Files: dir})
	}
}
