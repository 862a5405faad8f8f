package search_test

import (
	"fmt"
	"io/fs"
	"math/rand/v2"
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"testing"

	"github.com/lodestone-rdf/lodestone/api/registry"
)

const benchRecords = 20_000

// benchStore holds records with a title of 6 words, a description of 60, a creator, 2 subjects and a date.
func benchStore(b *testing.B) (dir string) {
	zipf := rand.NewZipf(rand.New(rand.NewPCG(1, 2)), 1.1, 2, 50_000)
	words := func(n int) string {
		list := make([]string, n)
		for i := range list {
			list[i] = "w" + strconv.FormatUint(zipf.Uint64(), 36)
		}
		return strings.Join(list, " ")
	}
	var file strings.Builder
	for i := range benchRecords {
		file.WriteString(dc(words(6), "description="+words(60), "creator="+words(2), "subject="+words(1), "subject="+words(1),
			fmt.Sprint("identifier=MS ", i), fmt.Sprint("date=", 1800+i%200), "language=en"))
	}
	dir = b.TempDir()
	check(open(b, dir, "<records>"+file.String()+"</records>").Close())
	return dir
}

func BenchmarkIndex(b *testing.B) {
	dir := benchStore(b)
	folder := filepath.Join(dir, "search")
	b.Run("build", func(b *testing.B) {
		for b.Loop() {
			check(os.RemoveAll(folder))
			r := open(b, dir)
			must(r.Update(b.Context(), `DELETE { ?s ?s ?s } WHERE { ?s lode:search "nothing" }`, registry.UpdateOptions{}))
			check(r.Close())
		}
		var size int64
		check(filepath.WalkDir(folder, func(_ string, entry fs.DirEntry, err error) error {
			size += must(must(entry, err).Info()).Size()
			return nil
		}))
		b.ReportMetric(float64(b.N*benchRecords)/b.Elapsed().Seconds(), "records/s")
		b.ReportMetric(float64(size)/benchRecords, "bytes/record")
	})
	r := open(b, dir)
	for name, text := range map[string]string{"all": "", "rare": "wzz", "common": "w1 w2", "phrase": `"w1 w2"`, "prefix": "wz*"} {
		b.Run(name, func(b *testing.B) {
			must(r.Search(b.Context(), query{}))
			for b.Loop() {
				must(r.Search(b.Context(), query{Q: text}))
			}
		})
	}
}
